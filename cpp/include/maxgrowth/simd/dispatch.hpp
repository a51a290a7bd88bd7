// The kernels over plain arrays, which are all that a law or a plugin needs.
//
// A program of many files can define MAXGROWTH_KERNELS_APART, and compile them once, in
// cpp/kernels.cpp.
#pragma once

#include <span>

#include "maxgrowth/simd/instruction_sets.hpp"

namespace maxgrowth::detail::simd {

// Eight SFC64 generators. Output 8 i + k is word i of generator k.
struct Generators {
    std::array<std::uint64_t, lanes> a{}, b{}, c{};
    std::uint64_t counter = 1;
};

// Arrays may have any length, but the generators' output is used up eight words at a time.
struct ArrayKernels {
    void (*bits)(Generators&, std::span<std::uint64_t>);
    void (*uniform)(Generators&, std::span<double>, double offset, double scale);
    void (*exponential)(Generators&, std::span<double>, double offset, double scale);
    void (*exponential_triples)(Generators&, std::span<double>, double offset, double scale);
    void (*dilute)(Generators&, std::span<double>, double p);
    void (*log)(std::span<double>);  // of positive normal numbers
    void (*exp)(std::span<double>);  // arguments are clamped to [-700, 700]
    bool (*all_within)(std::span<const double>, double low, double high);
};

}  // namespace maxgrowth::detail::simd

#if !defined(MAXGROWTH_KERNELS_APART) || defined(MAXGROWTH_KERNELS_HERE)
#include "maxgrowth/simd/vectors.hpp"
#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/simd/arrays.inl"
#include "maxgrowth/simd/each_set.inl"
#endif

// Hidden, so that plugins built against different releases never share these symbols.
#pragma GCC visibility push(hidden)
namespace maxgrowth::detail::simd {

#ifdef MAXGROWTH_KERNELS_APART
const ArrayKernels& array_kernels_of(InstructionSet set);
#else
inline const ArrayKernels& array_kernels_of(InstructionSet set) {
    return MAXGROWTH_KERNELS_OF(set, array_kernels);
}
#endif

inline const ArrayKernels& active() { return array_kernels_of(active_set()); }

}  // namespace maxgrowth::detail::simd
#pragma GCC visibility pop

// A law may call active().log and active().exp on its batches.
namespace maxgrowth::simd {
using detail::simd::active;  // NOLINT(misc-unused-using-decls): it is for users
}  // namespace maxgrowth::simd

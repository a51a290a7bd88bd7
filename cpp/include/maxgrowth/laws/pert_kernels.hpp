// The vector kernel that draws from a Pert law.
#pragma once

#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

// The density on [low, high] is that of x^(whole + fraction) (1 - x)^(4 - whole - fraction).
struct PertShape {
    int whole;        // 0 to 3
    double fraction;  // 0 to 1
    double low, high;
};

struct PertKernels {
    static constexpr std::size_t uniforms_per_try = 6;

    // `tries` is a multiple of `lanes`, and `out` has as many places. Returns how many succeed.
    std::size_t (*accept)(const PertShape&, const double* uniforms, std::size_t tries, double* out);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/laws/pert.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::PertKernels& pert_kernels(simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, pert_kernels);
}

}  // namespace maxgrowth::detail

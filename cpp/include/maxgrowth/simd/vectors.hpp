// What a kernel is written with: a vector type for each instruction set, and a few macros.
//
// A family of kernels is a struct of function pointers and an .inl file that fills one in.
// each_set.inl compiles that file for every set, and MAXGROWTH_KERNELS_OF picks one at run time.
// A family lives with the method that uses it, so a program compiles only those that it includes.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <numbers>
#include <span>

#include "maxgrowth/simd/instruction_sets.hpp"

#define MAXGROWTH_INLINE [[gnu::always_inline]] inline
#define MAXGROWTH_EACH(i, count) \
    _Pragma("GCC unroll 16") for (std::size_t i = 0; (i) < (count); ++(i))
#define MAXGROWTH_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define MAXGROWTH_PUSH_TARGET(features) \
    MAXGROWTH_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define MAXGROWTH_POP_TARGET MAXGROWTH_PRAGMA(clang attribute pop)
#else
#define MAXGROWTH_PUSH_TARGET(features) \
    MAXGROWTH_PRAGMA(GCC push_options) MAXGROWTH_PRAGMA(GCC target(features))
#define MAXGROWTH_POP_TARGET MAXGROWTH_PRAGMA(GCC pop_options)
#endif

#if MAXGROWTH_WIDE_SETS
#include <immintrin.h>
#define MAXGROWTH_INTRINSICS 1
#define MAXGROWTH_KERNELS_OF(set, table)                         \
    ((set) == simd::InstructionSet::avx512 ? simd::avx512::table \
     : (set) == simd::InstructionSet::avx2 ? simd::avx2::table   \
                                           : simd::baseline::table)
#else
#define MAXGROWTH_INTRINSICS 0
#define MAXGROWTH_KERNELS_OF(set, table) (static_cast<void>(set), simd::baseline::table)
#endif

namespace maxgrowth::detail::simd {

// The baseline processor has no instruction for this.
inline constexpr auto bit_counts = [] {
    std::array<std::uint8_t, 256> counts{};
    for (unsigned set = 0; set < counts.size(); ++set) {
        counts[set] = static_cast<std::uint8_t>(std::popcount(set));
    }
    return counts;
}();

// For each set of four lanes, the half-words that deal consecutive doubles to them.
inline constexpr auto spread_of_four = [] {
    std::array<std::array<std::int32_t, 8>, 16> table{};
    for (unsigned set = 0; set < table.size(); ++set) {
        for (unsigned half = 0; half < 8; ++half) {
            table[set][half] =
                2 * std::popcount(set & ((1U << (half / 2)) - 1)) + static_cast<int>(half % 2);
        }
    }
    return table;
}();

// For each set of lanes, its members in order.
inline constexpr auto nth_set_lane = [] {
    std::array<std::array<std::uint8_t, lanes>, 256> table{};
    for (unsigned set = 0; set < table.size(); ++set) {
        for (unsigned rest = set, n = 0; rest != 0; rest &= rest - 1, ++n) {
            table[set][n] = static_cast<std::uint8_t>(std::countr_zero(rest));
        }
    }
    return table;
}();

// The same for four lanes, in half-words.
inline constexpr auto packing_of_four = [] {
    std::array<std::array<std::int32_t, 8>, 16> table{};
    for (unsigned set = 0; set < table.size(); ++set) {
        for (unsigned half = 0; half < 8; ++half) {
            table[set][half] = 2 * nth_set_lane[set][half / 2] + static_cast<int>(half % 2);
        }
    }
    return table;
}();

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/simd/vector.inl"
#include "maxgrowth/simd/each_set.inl"

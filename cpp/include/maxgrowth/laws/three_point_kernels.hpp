// The vector kernels that draw from the laws of a three-point estimate.
#pragma once

#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

// The density on [low, high] is that of x^(whole + fraction) (1 - x)^(4 - whole - fraction).
struct PertShape {
    int whole;        // 0 to 3
    double fraction;  // 0 to 1
    double low, high;
};

struct ThreePointKernels {
    static constexpr std::size_t uniforms_per_try = 6;

    // `tries` is a multiple of `lanes`, and `out` has as many places. Returns how many succeed.
    std::size_t (*accept_pert)(const PertShape&, const double* uniforms, std::size_t tries,
                               double* out);
    // Makes each of `values` from one random word. `peak` places the mode, from 0 to 1.
    void (*make_triangular)(std::span<double> values, const std::uint64_t* words, double low,
                            double peak, double high);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/laws/three_point.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::ThreePointKernels& three_point_kernels(
    simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, three_point_kernels);
}

}  // namespace maxgrowth::detail

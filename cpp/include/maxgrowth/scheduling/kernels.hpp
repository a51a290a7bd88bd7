// The vector kernels of the critical path method, in which each lane is a scenario.
#pragma once

#include "maxgrowth/scheduling/strip.hpp"
#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

struct ScheduleKernels {
    // For the nodes from `first` up to `end`, once their lengths are drawn.
    void (*forward)(const Strip&, std::size_t first, std::size_t end);
    // After all of those. It adds to the sums, and gives the row of the project's ends.
    void (*backward)(const Strip&, double* times);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/scheduling/kernels.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::ScheduleKernels& schedule_kernels(
    simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, schedule_kernels);
}

}  // namespace maxgrowth::detail

// The vector kernels of the critical path method, in which each lane is a scenario.
#pragma once

#include "maxgrowth/scheduling/strip.hpp"
#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

struct ScheduleKernels {
    // Makes the durations of the nodes from `first` up to `end`. `draws` has a row for every node,
    // and may be the strip's own lengths.
    void (*apply_risks)(const Strip&, std::size_t first, std::size_t end, const double* draws);
    // For such nodes, once the lags and their durations are there.
    void (*forward)(const Strip&, std::size_t first, std::size_t end);
    // After all of those, with the row of the project's ends on the main calendar.
    void (*backward)(const Strip&, const double* times);
    // Of a row. `out` may be `in`.
    void (*convert)(const ConversionTable&, const double* in, double* out);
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

// The vector kernels of the critical path method, in which each lane is a scenario.
#pragma once

#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

// A link, as one of its two tasks sees it.
struct Neighbour {
    static constexpr std::uint32_t fixed = UINT32_MAX;

    std::uint32_t task;
    std::uint32_t lag_row;  // among the random lags, or `fixed`
    double lag;             // if it is fixed
};

// Those of task t are neighbours[starts[t]] up to neighbours[starts[t + 1]].
struct Adjacency {
    const std::size_t* starts;
    const Neighbour* neighbours;
};

// Some scenarios of a project whose tasks are in order. A row has a number for each scenario.
struct Strip {
    static constexpr std::size_t length = 64;  // of a row
    // What `sums` has for each task, in this order, and each of them in `lanes` parts.
    enum Sum : std::uint8_t { of_start, of_slack, of_criticality, sum_count };

    std::size_t tasks;
    Adjacency predecessors, successors;
    std::size_t target;         // or `tasks`, if any task may end the project
    double tie_tolerance;       // relative to the latest end
    std::size_t counted;        // the first so many scenarios enter the sums
    double* rows;               // room for one for each task
    const double* lags;         // a row for each random lag
    double *latest, *earliest;  // a row each, of the ends so far
    double* sums;
};

struct ScheduleKernels {
    // For the tasks from `first` up to `end`, whose durations these rows hold.
    void (*forward)(const Strip&, std::size_t first, std::size_t end, const double* durations);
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

// What the kernels work on: some scenarios of a project, whose nodes are numbered by their place in
// the order. A row has a number for each scenario.
#pragma once

#include <array>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail::simd {

inline constexpr std::uint32_t no_row = UINT32_MAX;

// The part of a link's wait that varies: a sum of rows of lengths, each times a weight.
struct Terms {
    static constexpr std::size_t most = 3;  // a random lag, and the durations at both ends

    std::array<double, most> weights;
    std::array<std::uint32_t, most> rows;
    std::uint32_t count;
};

// A link, as one of its two nodes sees it. The later starts no sooner than the earlier's end, plus
// the lag and the terms.
struct Neighbour {
    std::uint32_t node;
    std::uint32_t terms;  // its place among them, or `no_row`
    double lag;
};

// Those of node t are neighbours[starts[t]] up to neighbours[starts[t + 1]].
struct Adjacency {
    const std::size_t* starts;
    const Neighbour* neighbours;
};

// A group has two rows in turn, for the least start and the least slack of its members.
struct Place {
    double not_before;
    std::uint32_t group_rows;  // those of the group of which it is a member
    std::uint32_t own_rows;    // its own, if it is a group
};

struct Strip {
    static constexpr std::size_t length = 64;  // of a row
    // What `sums` has for each node, in this order, and each of them in `lanes` parts.
    enum Sum : std::uint8_t { of_start, of_end, of_slack, of_criticality, sum_count };

    std::size_t nodes;
    const Place* places;
    Adjacency predecessors, successors;
    const Terms* terms;
    std::size_t target;    // or `nodes`, if any may end the project
    double tie_tolerance;  // relative to the latest end
    std::size_t counted;   // the first so many scenarios enter the sums
    double* rows;          // room for one for each node
    double* lengths;       // a row for each node's duration, and then for each random lag
    double* group_rows;
    double *latest, *earliest;  // a row each, of the ends so far
    double* sums;
};

}  // namespace maxgrowth::detail::simd

// What the kernels work on: some scenarios of a project, whose nodes are numbered by their place in
// the order. A row has a number for each scenario.
#pragma once

#include <array>

#include "maxgrowth/scheduling/conversion_table.hpp"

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

// A node's neighbours on one side. Most links have neither a lag nor terms, and need only a row.
struct Span {
    std::uint32_t first_plain, first_other;
};

// Those of node t run from spans[t] up to spans[t + 1].
struct Adjacency {
    const Span* spans;
    const std::uint32_t* plain;
    const Neighbour* others;
};

struct Place {
    // A group has so many rows in turn, with the least of its members' values.
    enum GroupRow : std::uint8_t { start, minus_end, slack, minus_criticality, group_row_count };

    double not_before;
    double planned;                   // its duration in the plan; sums are of the excess over that
    std::uint32_t group_rows;         // those of the group of which it is a member
    std::uint32_t own_rows;           // its own, if it is a group
    std::uint32_t off_main = no_row;  // its place among those, if it is one
    bool is_hidden = false;           // no result is about it
};

// A converter, or a task whose times are not those of the main calendar.
struct OffMain {
    enum Kind : std::uint8_t { converter, task, milestone };  // the last is on the clock

    Kind kind;
    const ConversionTable *forward, *backward;  // of a converter
    double rounding, step_back;                 // of its own calendar, and of the one before it
    const ConversionTable *start_to_main, *end_to_main;
    const ConversionTable* to_work;  // of a milestone, on the calendar `works_on`
    std::size_t works_on;
    std::size_t sums;  // that of its start on the main calendar; the next is of its end
};

// Of a node in some scenario of a strip. It is possible once a successor's is found.
enum class Criticality : std::uint8_t { none, possible, found };

// What turns a node's draws into its durations: a scale, then factors, and then delays. The last
// two are rows of the risks, listed in Strip::effects from `first`.
struct Exposure {
    double scale;
    std::uint32_t first, factors, delays;
};

struct Strip {
    static constexpr std::size_t length = 64;  // of a row
    // What `sums` has for each node, in this order, and each of them in `lanes` parts. An excess is
    // a duration less the plan's, and its product is with the project's end less the plan's.
    enum Sum : std::uint8_t {
        of_start,
        of_slack,
        of_criticality,
        of_excess,
        of_square,
        of_product,
        sum_count
    };

    std::size_t nodes;
    const Place* places;
    Adjacency predecessors, successors;
    const Terms* terms;
    const Exposure* exposures;
    const std::uint32_t* effects;
    std::size_t target;  // or `nodes`, if any may end the project
    double planned_end;
    double tie_tolerance;  // relative to the latest end
    std::size_t counted;   // the first so many scenarios enter the sums
    double* rows;          // room for one for each node
    double* lengths;       // a row for each node's duration, and then for each random lag
    double* risk_rows;     // a factor and a delay for each risk
    double* group_rows;
    double* latest;  // a row, of the ends so far
    double* sums;

    // Where nodes have several calendars; otherwise there are none.
    const Calendars* calendars;
    const OffMain* off_main;
    bool is_critical_by_links;   // and not by its slack
    Criticality* criticalities;  // by node
    double* critical_starts;  // a row for each that is found: minus its start where it is critical
};

}  // namespace maxgrowth::detail::simd

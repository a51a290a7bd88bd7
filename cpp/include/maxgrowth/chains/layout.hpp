// Cuts a run into chains.
#pragma once

#include <algorithm>
#include <cmath>

#include "maxgrowth/chains/plan.hpp"
#include "maxgrowth/run/estimator.hpp"
#include "maxgrowth/run/limits.hpp"

namespace maxgrowth::detail {

// The bounds on a chain's length, in steps.
struct ChainLengths {
    double shortest;  // a shorter one wastes work; only a run too short for its chains goes below
    double longest;   // a longer one gains nothing, and makes a long block
};

// `least` is the method's own lower bound.
inline ChainLengths chain_lengths(const ChainPlan& plan, double step_cost, double start_cost,
                                  double least) {
    // A chain's length, in units of what its start costs.
    constexpr double least_starts = 8, ample_starts = 20;
    // A chain of fewer time scales has more variance a step.
    constexpr double least_time_scales = 64;
    constexpr double least_switches = 8;
    const double start = start_cost / step_cost;
    const double shortest =
        larger(least_starts * start + least_time_scales * plan.time_scale(), least);
    if (least_switches * plan.switching > shortest) {
        // The regimes seldom switch, so a new chain is the quicker way to meet another.
        return {shortest, shortest};
    }
    // A block of the usual cost, unless starts would be a large share of that.
    const double bundle_step_cost = static_cast<double>(plan.width()) * step_cost;
    const double worth_its_start =
        std::clamp(longest_block_cost / bundle_step_cost, start, ample_starts * start);
    return {shortest, larger(larger(usual_block_cost / bundle_step_cost, worth_its_start), least)};
}

// Cuts about n steps into chains of equal length. Each chain gives one independent value, so more
// of them make a steadier error bar, and fewer spend less on starts. A block is one bundle.
inline Layout lay_out(const ChainPlan& plan, std::uint64_t n, double step_cost, double start_cost,
                      bool starts_are_perfect, double least_length = 0) {
    // Even the shortest run has this many chains. A burn-in costs more than a perfect start.
    constexpr double fewest_burnt_in = 16, fewest_perfect = 32;
    // With more chains than this, the error bar gains nothing.
    constexpr double ample_chains = 1024;
    const auto [shortest, longest] = chain_lengths(plan, step_cost, start_cost, least_length);
    const auto steps = static_cast<double>(n);
    const double for_the_error_bar = std::clamp(
        steps / shortest, starts_are_perfect ? fewest_perfect : fewest_burnt_in, ample_chains);
    const double chains = larger(steps / longest, for_the_error_bar);
    const std::uint64_t blocks = to_count(std::ceil(chains / static_cast<double>(plan.width())));
    return {blocks * plan.width(), plan.width(), divide_up(n, blocks * plan.width())};
}

}  // namespace maxgrowth::detail

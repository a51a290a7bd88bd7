// How long a chain takes to forget its start.
#pragma once

#include <cmath>

#include "maxgrowth/chains/plan.hpp"

namespace maxgrowth::detail {

// Both are in steps.
struct Forgetting {
    double burn_in;
    double memory_span;  // steps this far apart are as good as independent
};

// A front relaxes in about log^2 of the steps that it takes to move, times those steps. The burn-in
// is of the order of the geodesics' merging time, and two to three times what the speed takes to
// settle to a thousandth; docs/sparse-graphs.md has the measurements.
inline Forgetting forgetting(const ChainPlan& plan, const MarkovChain& regimes, bool is_truncated) {
    constexpr double least_scales = 8, moves_per_squared_log = 0.45, lags_per_squared_log = 0.25;
    const auto squared_log = [](double steps) { return std::log(steps) * std::log(steps); };
    const double scale = plan.time_scale();
    const double move = larger(plan.gain.steps_per_move(), 1);
    const double burn_in =
        least_scales * (scale + move) + moves_per_squared_log * move * squared_log(move);
    const double memory = scale * (least_scales + lags_per_squared_log * squared_log(scale));
    const double kept = is_truncated ? plan.kept : 0;
    // Regimes start stationary, and need no burn-in. Their cycle is never forgotten, but cancels
    // over whole periods.
    const auto period = static_cast<double>(regimes.period());
    const double span = larger(larger(memory, kept), regimes.memory_span());
    return {std::ceil(larger(burn_in, kept)), period * std::ceil(span / period)};
}

}  // namespace maxgrowth::detail

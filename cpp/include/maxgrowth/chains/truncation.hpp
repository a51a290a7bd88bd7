// With unbounded edges any particle can win, so chains keep enough that the rest hardly matter.
#pragma once

#include <cmath>

#include "maxgrowth/chains/plan.hpp"
#include "maxgrowth/tails/heavy_tails.hpp"

namespace maxgrowth::detail {

inline void truncate(ChainPlan& plan, const HeavyTails& tails) {
    constexpr double least_time_scales = 16;
    constexpr double negligible_loss = 1e-13;  // of the speed, which is its rounding error
    constexpr double affordable = 32'768;  // particles; for a heavy tail, more would gain little
    constexpr double growth = 1.5;
    plan.kept = std::ceil(least_time_scales * plan.time_scale());
    const double most = larger(affordable, 4 * plan.kept);
    while (plan.kept < most && tails.loss_beyond(plan.kept) > negligible_loss * plan.gain.mean) {
        plan.kept = std::ceil(growth * plan.kept);
    }
    plan.window = {static_cast<std::uint64_t>(smaller(plan.kept, 1e18)), 0};
}

}  // namespace maxgrowth::detail

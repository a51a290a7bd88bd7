// Draws a chain's stationary state exactly, by coupling from the past.
#pragma once

#include <span>
#include <vector>

#include "maxgrowth/chains/plan.hpp"
#include "maxgrowth/perfect/sandwich.hpp"
#include "maxgrowth/perfect/with_past.hpp"

namespace maxgrowth::detail {

// Fills `state` with the window's particles, if all of them are above the horizon.
bool read_window(const System auto& system, auto horizon, Window window, ChainState& state) {
    state.positions.clear();
    state.cut = no_edge;
    const auto unknown = static_cast<double>(horizon - system.front());
    system.visit_from_front([&](double position, std::uint64_t count) {
        for (; count > 0 && position > unknown; --count) {
            if (state.positions.size() >= window.rank &&
                position <= state.positions[window.rank - 1] - window.gap) {
                state.cut = position;
                break;
            }
            state.positions.push_back(position);
        }
        return count == 0;
    });
    return state.cut > no_edge;
}

// Returns the mean depth.
template <Model M>
double draw_states(const M& model, const ChainPlan& plan, Context& context,
                   std::span<ChainState> states, std::uint64_t max_depth,
                   std::uint64_t most_steps = UINT64_MAX) {
    // A later start would seldom have filled the window by now.
    constexpr double windows = 1.25, scans = 8;
    const auto least_depth = static_cast<std::uint64_t>(windows * plan.kept + scans * plan.span);
    return with_past(model, [&]<Past P>(std::type_identity<P>) {
        P past(model, context);
        Sandwich sandwich(past, max_depth, most_steps);
        double depths = 0;
        for (ChainState& state : states) {
            depths += static_cast<double>(
                sandwich.draw_state(least_depth, [&](const auto& system, auto horizon) {
                    return read_window(system, horizon, plan.window, state);
                }));
            if constexpr (requires { past.present_regime(); }) {
                state.regime = past.present_regime();
            }
        }
        return depths / static_cast<double>(states.size());
    });
}

// Nominal nanoseconds. A row is scanned and its particle inserted, as in a step of one chain.
inline double start_row_cost(const ChainPlan& plan) {
    return cost::state_row + plan.single_step_cost;
}

// The mean depth of a perfect start, or 0 if that costs too much. The limit here is far below the
// one in a run, so that no start in the run meets that.
template <Model M>
double try_perfect_starts(const M& model, const ChainPlan& plan, Context& context) {
    // The most that one start may take: in nominal nanoseconds, and in rows of each kind of past.
    constexpr double dearest_start = 6e6;
    constexpr double remembered_rows = 80'000, level_rows = 400'000;
    constexpr std::size_t tries = 16;
    constexpr double longest_stay = 4;  // in times to switch; a run's depth limit is 25 times this
    const double affordable = model.on_levels()
                                  ? level_rows
                                  : smaller(remembered_rows, dearest_start / start_row_cost(plan));
    if (!model.bounded() || plan.kept > affordable / 4) {
        return 0;
    }
    // A few tries can miss a regime that is rare and lasts long, so each must do on its own.
    const auto is_deep = [&](const M& regime) {
        return try_perfect_starts(regime, plan, context) == 0;
    };
    if (model.is_modulated() && plan.switching > affordable / longest_stay &&
        std::ranges::any_of(model.regimes(), is_deep)) {
        return 0;
    }
    std::vector<ChainState> states(tries);
    try {
        // Where most charges tie, every start runs to the end before it fails.
        constexpr std::uint64_t steps_for_a_row = 8;
        const auto rows = static_cast<std::uint64_t>(affordable);
        return draw_states(model, plan, context, states, rows, steps_for_a_row * rows);
    } catch (const TooDeep&) {
        return 0;
    }
}

}  // namespace maxgrowth::detail

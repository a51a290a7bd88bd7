// Trims the quadrature to what a fitted front needs, and chooses how often to correct it.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/smoothed/pilot_states.hpp"
#include "maxgrowth/smoothed/observer.hpp"

namespace maxgrowth::detail {

// About the least count in (too_few, most] that is enough.
inline std::size_t least(std::size_t too_few, std::size_t most, auto is_enough) {
    while (most - too_few > 1 + most / 16) {
        const std::size_t middle = too_few + (most - too_few + 1) / 2;
        (is_enough(middle) ? most : too_few) = middle;
    }
    return most;
}

// The plan's quadrature is a generous one, which left the front this variance a state. Between two
// states the chain itself costs `chain_cost`.
inline void tune_quadrature(SmoothingPlan& plan, const Quadrature& generous, const CdfSource& law,
                            const PilotStates& sample, std::size_t groups, double variance,
                            double chain_cost) {
    // Of the variance: what each trim may leave to the exact form, which costs far more a state.
    constexpr double allowed_share = 1e-3;
    constexpr double least_share = 1e-4;  // for the rare states that a sample misses
    constexpr double longest_period = 4096;
    constexpr double exact_budget = 2e6;  // nominal nanoseconds, or that many for each 32 groups
    const FittedFront& front = plan.front;
    const auto quick = [&](Quadrature tried) { return sample.rises(tried, front, groups); };
    const QuadratureRule wide = generous.rule();
    // The states after events count in full, since an error there would be a rare, large
    // correction.
    const auto trimmed = [&](std::size_t nodes, std::size_t points) {
        Quadrature tried = generous.trimmed(nodes, points);
        return sample.rises(tried, front, groups, Form::quick, true);
    };
    const auto reference = trimmed(wide.nodes, wide.points);
    const auto is_close = [&](std::size_t nodes, std::size_t points) {
        return gap_variance(trimmed(nodes, points), reference) <= allowed_share * variance;
    };
    const std::size_t quads = least(
        0, wide.nodes / 4, [&](std::size_t count) { return is_close(4 * count, wide.points); });
    const std::size_t points =
        least(1, simd::exact_points(plan.degree()) + 1,
                      [&](std::size_t count) { return is_close(4 * quads, count); });
    const double length =
        wide.length * static_cast<double>(4 * quads) / static_cast<double>(wide.nodes);

    const std::size_t ranks = smaller(wide.ranks, 2 * sample.most_within(length));
    const auto finest = quick(Quadrature(law, {length, simd::CdfTable::most_nodes, ranks, points}));
    double best = infinity;
    for (const std::size_t nodes : {256, 192, 144, 96, 72, 48, 32, 24, 16, 8}) {
        if (nodes > 2 * wide.nodes) {
            continue;
        }
        Quadrature tried(law, {length, nodes, ranks, points});
        const double noise = gap_variance(sample.rises(tried, front, groups), finest);
        const double effort = (variance + noise) * (tried.cost(plan.degree()) + chain_cost);
        if (effort <= best) {
            best = effort;
            plan.cost = tried.cost(plan.degree());
            plan.quadrature.emplace(tried);
        } else if (noise > 4 * variance) {
            break;
        }
    }

    // Two-level Monte Carlo: each level's share of the readings goes as sqrt(variance / cost).
    Quadrature& final = plan.quadrature ? *plan.quadrature : plan.quadrature.emplace(generous);
    sample.rises(final, front, 1, Form::exact);
    plan.exact_cost = final.cost(plan.degree());
    const auto affordable = static_cast<std::size_t>(exact_budget * static_cast<double>(groups) /
                                                     32 / (lanes * plan.exact_cost));
    const double gap =
        gap_variance(sample.rises(final, front, larger(affordable, 2), Form::exact), quick(final));
    const double share = larger(gap / larger(best / (plan.cost + chain_cost), 1e-300), least_share);
    const double period = std::clamp(std::sqrt(plan.exact_cost / (plan.cost + chain_cost) / share),
                                     1.0, longest_period);
    plan.correction_period = static_cast<std::uint64_t>(period);
    plan.cost += plan.exact_cost / period;
}

}  // namespace maxgrowth::detail

// Trims the quadrature to what a fitted front needs, and chooses how often to correct it.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/smoothed/pilot_states.hpp"
#include "maxgrowth/smoothed/quadrature.hpp"

namespace maxgrowth::detail {

struct TunedQuadrature {
    Quadrature quadrature;
    std::uint64_t correction_period;
    double cost, exact_cost;  // nominal nanoseconds a state; the first includes the corrections
};

// Compares quadratures by the expected rises that they give one front on the same stored states.
// What it trims adds no bias, since the exact form corrects it. The arguments must outlive it.
class QuadratureTuner {
public:
    // The first `groups` ordinary groups are used. The front's value has this variance at a state,
    // and between two states the chain itself costs `chain_cost`.
    QuadratureTuner(const CdfSource& law, const PilotStates& states, std::size_t groups,
                    const FittedFront& front, int degree, double variance, double chain_cost)
        : law_(law),
          states_(states),
          groups_(groups),
          front_(front),
          degree_(degree),
          variance_(variance),
          chain_cost_(chain_cost) {}

    // From a quadrature that is longer and finer than any front needs.
    TunedQuadrature tune(const Quadrature& generous) const {
        return with_corrections(best_node_count(shortest_rule(generous), generous));
    }

private:
    struct Trial {
        std::vector<double> rises;
        double cost;
    };

    struct Choice {
        Quadrature quadrature;
        double cost, variance;  // of a state, with the nodes' own noise
    };

    // The least length and the fewest interpolation points that leave the rises as they were.
    QuadratureRule shortest_rule(const Quadrature& generous) const {
        // Of the variance: what each trim may leave to the exact form, which costs far more.
        constexpr double allowed_share = 1e-3;
        constexpr std::size_t node_step = 4;  // that the kernel takes together
        const QuadratureRule wide = generous.rule();
        // The states after rare events count in full, since an error there would be a rare, large
        // correction.
        const auto rises = [&](std::size_t nodes, std::size_t points) {
            return trial(generous.trimmed(nodes, points), groups_, Form::quick, true).rises;
        };
        const std::vector<double> reference = rises(wide.nodes, wide.points);
        const auto is_close = [&](std::size_t nodes, std::size_t points) {
            return variance_between(rises(nodes, points), reference) <= allowed_share * variance_;
        };
        const std::size_t nodes = node_step * least_that(0, wide.nodes / node_step, [&](auto n) {
                                      return is_close(node_step * n, wide.points);
                                  });
        const std::size_t points = least_that(1, simd::exact_points(degree_) + 1,
                                              [&](auto count) { return is_close(nodes, count); });
        const double length =
            wide.length * static_cast<double>(nodes) / static_cast<double>(wide.nodes);
        return {length, simd::CdfTable::most_nodes,
                smaller(wide.ranks, 2 * states_.most_within(length)), points};
    }

    // Fewer nodes are quicker and noisier. The best count has the least variance times cost.
    Choice best_node_count(QuadratureRule rule, const Quadrature& generous) const {
        constexpr double hopeless_noise = 4;  // times the variance; fewer nodes only add to it
        const std::vector<double> finest = trial(Quadrature(law_, rule), groups_).rises;
        const auto effort = [&](double cost, double variance) {
            return variance * (cost + chain_cost_);
        };
        Choice best{generous, trial(generous, 1).cost, infinity};
        for (const std::size_t nodes : {256, 192, 144, 96, 72, 48, 32, 24, 16, 8}) {
            if (nodes > 2 * generous.rule().nodes) {
                continue;
            }
            rule.nodes = nodes;
            const Quadrature tried(law_, rule);
            const auto [rises, cost] = trial(tried, groups_);
            const double noise = variance_between(rises, finest);
            if (effort(cost, variance_ + noise) <= effort(best.cost, best.variance)) {
                best = {tried, cost, variance_ + noise};
            } else if (noise > hopeless_noise * variance_) {
                break;
            }
        }
        return best;
    }

    // Two-level Monte Carlo: each level's share of the states goes as sqrt(variance / cost).
    TunedQuadrature with_corrections(const Choice& quick) const {
        constexpr double least_share = 1e-4;  // of the variance, for states that the pilot missed
        constexpr double longest_period = 4096;
        constexpr double budget_per_group = 62'500;  // nominal nanoseconds for the exact form
        const double exact_cost = trial(quick.quadrature, 1, Form::exact).cost;
        const std::size_t affordable =
            to_count(budget_per_group * static_cast<double>(groups_) / (lanes * exact_cost));
        const double of_corrections =
            variance_between(trial(quick.quadrature, larger(affordable, 2), Form::exact).rises,
                             trial(quick.quadrature, groups_).rises);
        const double share = larger(of_corrections / larger(quick.variance, 1e-300), least_share);
        const double period = std::clamp(std::sqrt(exact_cost / (quick.cost + chain_cost_) / share),
                                         1.0, longest_period);
        return {quick.quadrature, to_count(period), quick.cost + exact_cost / period, exact_cost};
    }

    // On the first ordinary groups, and perhaps on those after the rare events.
    Trial trial(Quadrature quadrature, std::size_t groups, Form form = Form::quick,
                bool with_events = false) const {
        Trial found{};
        for (std::size_t g = 0; g < states_.size(); ++g) {
            if (g < states_.ordinary() ? g < groups : with_events) {
                NextStep& step = states_.next_step(g, quadrature, front_.softmax,
                                                   front_.polynomial.degree, form);
                const simd::Lanes rises = step.mean_rise(front_.polynomial);
                found.rises.insert(found.rises.end(), rises.begin(), rises.end());
                found.cost = step.cost(degree_);
            }
        }
        return found;
    }

    // The variance of the differences, over the shorter list.
    static double variance_between(std::vector<double> some, const std::vector<double>& others) {
        some.resize(std::min(some.size(), others.size()));
        for (std::size_t i = 0; i < some.size(); ++i) {
            some[i] -= others[i];
        }
        return Moments::of(some).variance();
    }

    // By bisection, about the least count in (too_few, most] that is enough.
    static std::size_t least_that(std::size_t too_few, std::size_t most, auto is_enough) {
        while (most - too_few > 1 + most / 16) {
            const std::size_t middle = too_few + (most - too_few + 1) / 2;
            (is_enough(middle) ? most : too_few) = middle;
        }
        return most;
    }

    const CdfSource& law_;
    const PilotStates& states_;
    std::size_t groups_;
    const FittedFront& front_;
    int degree_;
    double variance_, chain_cost_;
};

}  // namespace maxgrowth::detail

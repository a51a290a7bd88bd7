// The allowance for steps of the front that a run may have missed. It is read from the laws, and
// never from a run. "The allowance for unseen steps" in docs/methods.md derives it.
//
// Only differences of charges enter, so it follows a law's spread and not its location.
#pragma once

#include <vector>

#include "maxgrowth/run/estimator.hpp"
#include "maxgrowth/tails/heavy_tails.hpp"

namespace maxgrowth::detail {

// The upper tail of the highest charge that a run meets, of the edges or of the vertices.
//
// A step gains more than x from the front's own edge with probability T(x) = P(w > x). The
// particles behind the front lie about `speed` apart, and their edges add the area under T from x
// up, over `speed`. So n steps meet such a gain with probability at most n (T(x) + area(x) /
// speed). A vertex charge has only one chance a step, which is the case of an infinite speed.
class HighestCharge {
public:
    // The tail falls like x^-index beyond the grid. A grid that is not exact came from a sample.
    HighestCharge(const TailGrid& grid, double supremum, double index, bool is_exact)
        : index_(index) {
        // A sample rules nothing out, so every run may have missed the supremum itself.
        if (grid.empty() || (!is_exact && supremum < infinity)) {
            points_ = {{0, supremum}};
            areas_ = {0};
            return;
        }
        points_ = grid;
        const double centre = median(grid);
        if (supremum < infinity) {
            points_.push_back({0, supremum});
        }
        while (points_.back().tail > never_met) {
            const TailPoint last = points_.back();
            points_.push_back(
                {last.tail / 2, centre + (last.charge - centre) * std::exp2(1 / index)});
        }
        const double area_beyond =
            points_.back().tail * (points_.back().charge - centre) / (index - 1);
        areas_.assign(points_.size(), area_beyond);
        for (std::size_t i = points_.size() - 1; i-- > 0;) {
            areas_[i] =
                areas_[i + 1] + points_[i].tail * (points_[i + 1].charge - points_[i].charge);
        }
    }

    // About E[((highest - level)^+)^power], as the sum of P(highest > x) d(x - level)^power.
    double excess(double level, double n, double speed, double power) const {
        const auto size = [&](std::size_t i) {
            return std::pow(larger(points_[i].charge - level, 0), power);
        };
        const auto chance_above = [&](std::size_t i) {
            return smaller(n * (points_[i].tail + (areas_[i] > 0 ? areas_[i] / speed : 0)), 1);
        };
        const std::size_t last = points_.size() - 1;
        double total = size(0);
        for (std::size_t i = 0; i < last; ++i) {
            total += chance_above(i) * (size(i + 1) - size(i));
        }
        // The rest is the integral of a power law. The area falls more slowly than the tail by one
        // power, and a sample's index can be so low that the integral would not be finite.
        const double decay = larger(index_ - (speed < infinity ? 1 : 0) - power, slowest_decay);
        return total + chance_above(last) * size(last) * power / decay;
    }

    double mean(double n, double speed) const {
        return points_[0].charge + excess(points_[0].charge, n, speed, 1);
    }

private:
    static constexpr double never_met = 1e-20;  // no run has more than 2^62 steps
    static constexpr double slowest_decay = 0.01;

    TailGrid points_;
    std::vector<double> areas_;  // under the tail, from each point up
    double index_;
};

// The allowance of the methods whose values are the front's own steps: on each side, about the mean
// distance from the usual step to the most extreme of n.
class RareSteps {
public:
    RareSteps(const Model auto& model, const HeavyTails& tails)
        : RareSteps(model, tails.profile(), tails) {}

    // For an estimate of C, by n steps whose mean is `mean`. With regimes, a rare step can be
    // followed by a whole burst of its kind.
    Allowance of_speed(double mean, double n, double burst = 1) const {
        return {burst * lowest_below(mean, n / burst, 1),
                burst * highest_above(mean, n / burst, 1)};
    }

    // For an estimate of sigma^2, to which a step or a burst of either kind adds its square.
    Allowance of_variance(double n, double burst = 1) const {
        const double square = larger(lowest_below(typical_step_, n / burst, 2),
                                     highest_above(typical_step_, n / burst, 2));
        return {0, burst * burst * square};
    }

private:
    // A step gains less than `gain` with probability at most `chance`.
    struct LowStep {
        double chance, gain;
    };

    RareSteps(const Model auto& model, const TailProfile& profile, const HeavyTails& tails)
        : edges_(profile.edges, model.supremum(), tails.edge_index(), model.traits().has_quantile),
          vertices_(profile.vertices, model.vertex_supremum(), tails.vertex_index(),
                    model.vertex_traits().has_quantile),
          least_speed_(profile.gain.mean),
          low_steps_(low_steps(model)),
          typical_step_(profile.edges.empty()
                            ? 0
                            : model.edge_probability() *
                                  larger(median(profile.edges) + median(profile.vertices), 0)) {}

    // A step gains at least (w_1 + v)^+. That is below the sum of the two u-quantiles with
    // probability at most 2 u. Without quantile functions, all that is known is that it is not
    // negative.
    static std::vector<LowStep> low_steps(const Model auto& model) {
        std::vector<LowStep> steps;
        if (model.has_quantiles()) {
            std::vector<double> tails;
            for (double u = 0.25; u > finest_tail; u /= 4) {
                steps.push_back({2 * u, infinity});
                tails.push_back(1 - u);
            }
            std::vector<double> vertices = tails;
            model.vertex_upper_quantile(vertices);
            for (const auto& regime : model.regimes()) {
                std::vector<double> edges = tails;
                regime.upper_quantile(edges);
                for (std::size_t i = 0; i < steps.size(); ++i) {
                    steps[i].gain = smaller(steps[i].gain, larger(edges[i] + vertices[i], 0));
                }
            }
        }
        steps.push_back({0, 0});
        return steps;
    }

    // About E[((level - the lowest of n steps)^+)^power].
    double lowest_below(double level, double n, double power) const {
        double total = 0;
        double chance = 1;
        double size_so_far = 0;
        for (const LowStep& step : low_steps_) {
            const double size = std::pow(larger(level - step.gain, 0), power);
            total += smaller(n * chance, 1) * (size - std::exchange(size_so_far, size));
            chance = step.chance;
        }
        return total;
    }

    // About E[((the highest of n steps - level)^+)^power]. A step is an edge's charge plus a
    // vertex's, so each in turn is taken at the mean of its highest, while the other varies.
    double highest_above(double level, double n, double power) const {
        const double speed = larger(level, least_speed_);
        return larger(edges_.excess(level - vertices_.mean(n, infinity), n, speed, power),
                      vertices_.excess(level - edges_.mean(n, speed), n, infinity, power));
    }

    HighestCharge edges_, vertices_;
    double least_speed_;
    std::vector<LowStep> low_steps_;  // by falling chance
    double typical_step_;
};

}  // namespace maxgrowth::detail

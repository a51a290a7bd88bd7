// The hybrid estimator of C for a sparse law: the speed of a wave whose tip is in whole particles.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/hybrid/plan.hpp"
#include "maxgrowth/run/estimator.hpp"
#include "maxgrowth/run/limits.hpp"

namespace maxgrowth::detail {

// A unit is one wave, burnt in, and a step is a unit of its time. Its profile bounds its bias.
class Hybrid final : public Estimator {
public:
    // The goal is in the user's units. It picks the settings, unless they are given.
    Hybrid(const Model auto& model, std::uint64_t seed, const Goal& goal, Control& control,
           std::optional<WaveSettings> settings = std::nullopt)
        : plan_(model, goal, settings, control), seed_(seed) {
        constexpr double least_unit = 1e-290;
        constexpr double speed_margin = 1.1;  // the plan's speed is from a short trial
        profile_.unit = model.unit() / plan_.unit_steps();
        if (!(profile_.unit > least_unit)) {
            throw WorkLimitError("gains this rare are beyond the range of a float");
        }
        profile_.unbiased = false;
        profile_.step_cost = plan_.unit_cost();
        profile_.start_cost = plan_.burn_in() * profile_.step_cost;
        // Rare jumps carry the variance, so the pilot of a fine target must meet a dozen or so.
        constexpr double pilot_jumps = 16, ample_run = 16;
        const double value = plan_.speed() * profile_.unit, asked = goal.error_at(value) / value;
        profile_.least_pilot =
            larger(fewest_waves * plan_.burn_in(),
                   smaller(pilot_jumps / plan_.jump_rate(),
                           ample_run * plan_.relative_variance() / asked / asked));
        profile_.bias = speed_margin * plan_.speed() * plan_.bias();
        profile_.shortfall = plan_.shortfall();
        profile_.ceiling = (model.supremum() + model.vertex_supremum()) * plan_.unit_steps();
    }

    Layout layout(std::uint64_t n) const override {
        constexpr double ample_starts = 30, least_starts = 4, ample_waves = 512;
        const double burn_in = plan_.burn_in(), block = lanes * profile_.step_cost;
        const double longest = larger(
            std::clamp(longest_block_cost / block, least_starts * burn_in, ample_starts * burn_in),
            usual_block_cost / block);
        const auto steps = static_cast<double>(n);
        const double fewest =
            std::clamp(steps / (least_starts * burn_in), fewest_waves, ample_waves);
        const std::uint64_t waves =
            lanes * to_count(std::ceil(larger(steps / longest, fewest) / lanes));
        return {waves, lanes, divide_up(n, waves)};
    }

    // Checkpoints of releases 0.2.0 and 0.3.0 have one wave in a block.
    Summary run(const Layout& layout, std::uint64_t stage, std::uint64_t block,
                Control& control) const override {
        Context context({seed_, stage, block}, control);
        const auto [start, end] = plan_.is_adaptive() ? by_adaptive_leaps(layout.length, context)
                                                      : by_fixed_leaps(layout.length, context);
        WaveLanes speeds{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            speeds[lane] = (end[lane] - start[lane]) * plan_.lattice().spacing /
                           static_cast<double>(layout.length);
        }
        return {Moments::of(std::span(speeds).first(smaller(layout.per_block, lanes)))};
    }

    // For the longest jump of the tip that n units meet: by chance, or by one rare charge.
    Allowance allowance(double /*mean*/, double n) const override {
        const Walk& walk = plan_.walk();
        const double jumps = n * plan_.jump_rate(), unit = plan_.unit_steps();
        double longest = (std::log1p(jumps) + jumps * std::log1p(1 / jumps)) / walk.theta;
        const double lead = std::log(larger(walk.steps, 1)) / walk.usual_theta;
        for (const auto* law : {&plan_.lattice().edges, &plan_.lattice().vertices}) {
            double tail = 0;
            for (auto jump = law->rbegin(); jump != law->rend(); ++jump) {
                const double length = jump->levels * plan_.lattice().spacing;
                // An edge can come from any particle that is within its length of the front.
                const double tries =
                    law == &plan_.lattice().edges ? unit * length / plan_.speed() : 1;
                tail += jump->weight;
                if (length > lead) {
                    longest =
                        larger(longest, (length - lead) * smaller(n * (unit * tail) * tries, 1));
                }
            }
        }
        return {0, longest};
    }

private:
    static constexpr double fewest_waves = 16;

    // The levels of the fronts after the burn-in, and after so many units more.
    using Fronts = std::pair<WaveLanes, WaveLanes>;

    Fronts by_fixed_leaps(std::uint64_t units, Context& context) const {
        FixedWaves waves(plan_.walk(), plan_.lattice(), plan_.window(), context);
        const simd::FixedRule rule = plan_.fixed_rule();
        waves.run(rule, to_count(plan_.burn_in()) * plan_.leaps_per_unit());
        const WaveLanes start = waves.fronts();
        for (std::uint64_t unit = 0; unit < units; ++unit) {
            waves.run(rule, plan_.leaps_per_unit());
        }
        return {start, waves.fronts()};
    }

    Fronts by_adaptive_leaps(std::uint64_t units, Context& context) const {
        AdaptiveWaves waves(plan_.lattice(), plan_.window(), context);
        waves.run(plan_.adaptive_rule(), plan_.burn_in() * plan_.unit_steps());
        const WaveLanes start = waves.fronts();
        waves.run(plan_.adaptive_rule(), static_cast<double>(units) * plan_.unit_steps());
        return {start, waves.fronts()};
    }

    WavePlan plan_;
    std::uint64_t seed_;
};

}  // namespace maxgrowth::detail

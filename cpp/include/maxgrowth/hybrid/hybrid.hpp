// The hybrid estimator of C for a single positive charge. A step is a unit of the wave's time.
#pragma once

#include <cmath>
#include <numbers>

#include "maxgrowth/hybrid/wave.hpp"
#include "maxgrowth/run/estimator.hpp"
#include "maxgrowth/run/goal.hpp"
#include "maxgrowth/run/limits.hpp"

namespace maxgrowth::detail {

// About the most by which these settings move the speed, as a share of it. The first term is twice
// Runge and Kutta's error in the growth of a level. The second bounds what was measured for adding
// noise once a step and as Gaussians, and fades as the tip's part in the speed does;
// docs/sparse-graphs.md has the measurements.
inline double wave_bias(WaveSettings settings, double lambda) {
    constexpr double step_bias = 0.03, gaussian_bias = 0.002, measured_width = 9.2;
    const double step = 1.0 / settings.steps_per_unit;
    const double narrowness = measured_width / larger(-std::log(lambda), 1);
    const double noise = step_bias * step * step + gaussian_bias / settings.threshold;
    const double growth = std::numbers::e * step;
    return growth * growth * growth * growth / 60 + noise * narrowness * narrowness;
}

void require_single_charge(const Model auto& model) {
    if (!model.on_levels()) {
        throw LawError(
            "the hybrid method needs a single positive charge, such as BarakErdos(p), and cannot "
            "serve a vertex law or Modulated");
    }
}

// The speed of independent waves, each burnt in. It has a bias, which its profile bounds.
class Hybrid final : public Estimator {
public:
    // The goal is in the user's units. It picks the settings, unless they are given.
    Hybrid(const Model auto& model, std::uint64_t seed, const Goal& goal,
           std::optional<WaveSettings> settings = std::nullopt)
        : lambda_(smaller(-std::log1p(-model.edge_probability()), surest_edge)),
          width_(larger(-std::log(lambda_), 1)),
          seed_(seed) {
        require_single_charge(model);
        profile_.unit = model.unit() * lambda_;
        if (!(smaller(lambda_, profile_.unit) > least_unit)) {
            throw WorkLimitError("edges this rare are beyond the range of a float");
        }
        // The speed is a little under e, or 1 / lambda for a dense graph.
        const double speed = smaller(std::numbers::e, 1 / lambda_);
        const double asked = goal.error_at(speed * profile_.unit) / profile_.unit;
        settings_ = settings ? *settings : settings_for(goal, asked, speed);
        // The tip's leaps widen the wave by three times the logarithm of its width.
        const double full_width = width_ + 3 * std::log(width_);
        burn_in_ = std::ceil(least_burn_in + relaxations * full_width * full_width);
        profile_.unbiased = false;
        profile_.step_cost = step_cost(settings_);
        profile_.start_cost = burn_in_ * profile_.step_cost;
        // Rare leaps carry the variance, so the pilot of a fine target must meet a dozen or so.
        profile_.least_pilot =
            larger(fewest_chains * burn_in_,
                   smaller(pilot_leaps / leap_rate(), ample_run * diffusion() / asked / asked));
        profile_.bias = speed * wave_bias(settings_, lambda_);
        profile_.ceiling = 1 / lambda_;
    }

    Layout layout(std::uint64_t n) const override {
        constexpr double ample_starts = 30, least_starts = 4, ample_chains = 512;
        const double longest =
            larger(ample_starts * burn_in_, usual_block_cost / profile_.step_cost);
        const auto steps = static_cast<double>(n);
        const double fewest =
            std::clamp(steps / (least_starts * burn_in_), fewest_chains, ample_chains);
        const auto chains = static_cast<std::uint64_t>(std::ceil(larger(steps / longest, fewest)));
        return {chains, 1, divide_up(n, chains)};
    }

    Summary run(const Layout& layout, std::uint64_t stage, std::uint64_t block,
                Control& control) const override {
        Context context({seed_, stage, block}, control);
        Wave wave(lambda_, settings_, context);
        wave.run(static_cast<std::uint64_t>(burn_in_));
        const double start = wave.position();
        wave.run(layout.length);
        return {{1, (wave.position() - start) / static_cast<double>(layout.length), 0}};
    }

    Allowance allowance(double /*mean*/, double n) const override {
        const double leaps = n * leap_rate();
        return {0, std::log1p(leaps) + leaps * std::log1p(1 / leaps)};
    }

private:
    static constexpr double pi_squared = std::numbers::pi * std::numbers::pi;
    static constexpr double surest_edge = 40, least_unit = 1e-290;
    // A wave of width w relaxes in about w^2 / 40.
    static constexpr double least_burn_in = 20, relaxations = 0.2;
    static constexpr double births_per_threshold = 1.7, saturating_levels = 15;
    static constexpr double fewest_chains = 16, pilot_leaps = 16, ample_run = 16;

    // The tip leaps ahead by more than R levels at about this rate over e^R - 1, and so the front
    // diffuses, as Brunet, Derrida, Mueller and Munier's theory of noisy fronts has it.
    double leap_rate() const { return std::numbers::e * pi_squared / (width_ * width_ * width_); }
    double diffusion() const { return leap_rate() * pi_squared / 3; }

    double step_cost(WaveSettings settings) const {
        return cost::tip_birth * births_per_threshold * settings.threshold +
               cost::full_level * settings.steps_per_unit * (width_ + saturating_levels);
    }

    // The coarsest settings whose bias is a small part of the error that the run will have.
    WaveSettings settings_for(const Goal& goal, double asked, double speed) const {
        constexpr double allowed_share = 0.4;
        constexpr int coarsest = 12, finest = 2000;
        constexpr double counts_per_step = 3;
        for (int steps = coarsest;; steps += steps / 12) {
            const WaveSettings settings{counts_per_step * steps, steps};
            const double units = smaller(goal.steps, goal.cost / step_cost(settings));
            const double error =
                larger(asked < infinity ? asked : 0, std::sqrt(diffusion() / units));
            if (steps > finest || speed * wave_bias(settings, lambda_) <= allowed_share * error) {
                return settings;
            }
        }
    }

    double lambda_, width_;
    std::uint64_t seed_;
    WaveSettings settings_{};
    double burn_in_ = 0;
};

}  // namespace maxgrowth::detail

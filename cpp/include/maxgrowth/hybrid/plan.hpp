// Chooses the lattice and the leap of the waves, and bounds the bias that they leave.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>

#include "maxgrowth/hybrid/trial.hpp"
#include "maxgrowth/run/goal.hpp"

namespace maxgrowth::detail {

// Higher values give less bias, at more cost.
struct WaveSettings {
    int leaps_per_unit;
    int levels_per_scale;  // in 1 / theta, or 0 for the law's own lattice
};

// How waves run for one law. Time is in units of e time scales, which for a single positive charge
// is 1 / p steps. The goal is in the user's units. No seed enters the plan.
class WavePlan {
public:
    WavePlan(const Model auto& model, const Goal& goal, std::optional<WaveSettings> given,
             Control& control)
        : walk_(WalkFinder(model).find()), time_scale_(walk_.steps) {
        use(given.value_or(WaveSettings{fewest_leaps, first_levels()}));
        choose_the_leap(control);
        // A single charge keeps the unit of its stored runs: 1 / kappa, which is about 1 / p.
        const double kappa = smaller(-std::log1p(-model.edge_probability()), surest_edge);
        unit_steps_ = model.on_levels() ? 1 / kappa : std::numbers::e * time_scale_;
        walk_.unresolved += table_safety * walk_.theta *
                            (model.traits().error + model.vertex_traits().error) / model.unit();
        if (!given) {
            const double value = speed() * model.unit() / unit_steps_;
            refine_for(goal, goal.error_at(value) / value);
        }
    }

    const Walk& walk() const { return walk_; }
    const WaveLattice& lattice() const { return lattice_; }
    const WaveWindow& window() const { return window_; }
    const WaveTrial& trial() const { return trial_; }
    double unit_steps() const { return unit_steps_; }
    std::uint64_t leaps_per_unit() const {
        return static_cast<std::uint64_t>(settings_.leaps_per_unit);
    }
    bool is_adaptive() const { return is_adaptive_; }
    simd::FixedRule fixed_rule() const { return fixed_rule_for(leap_scales()); }
    simd::AdaptiveRule adaptive_rule() const { return adaptive_rule_for(leap_scales()); }

    // Roughly, in a unit.
    double speed() const { return trial_.speed * unit_steps_; }

    // In units. A wave of width L relaxes in about L^2 / 15 time scales, or sooner with a spread.
    double burn_in() const {
        constexpr double least = 50, per_squared_width = 0.3, plain_spread = 2;
        const double square =
            window_.width * window_.width / larger(walk_.usual_spread / plain_spread, 1);
        return std::ceil((least + per_squared_width * square) * time_scale_ / unit_steps_);
    }

    // The tip jumps ahead by more than R / theta at about this rate over e^R - 1, and so the front
    // diffuses, as Brunet, Derrida, Mueller and Munier's theory of noisy fronts has it.
    double jump_rate() const {
        return smaller(std::numbers::e * pi_squared * walk_.spread / std::pow(log_unit(), 3), 1);
    }

    // The variance of the front's advance in a unit, over its square.
    double relative_variance() const {
        constexpr double of_a_rare_move = 0.05;  // it is more where the front waits on one vertex
        if (time_scale_ > walk_.steps) {
            return of_a_rare_move / (trial_.moves * unit_steps_);
        }
        const double advance = std::numbers::e * (1 - deficit());
        return smaller(jump_rate() * pi_squared / 3 / (advance * advance), 1);
    }

    // Of one wave, in nominal nanoseconds.
    double unit_cost() const {
        const auto jumps = static_cast<double>(lattice_.edges.size() + lattice_.vertices.size());
        const double level_cost = cost::wave_level + cost::wave_jump * jumps;
        if (is_adaptive_) {
            constexpr double stages = 4;
            return unit_steps_ * trial_scales / leap_scales() *
                   (trial_.leaps * cost::adaptive_leap + trial_.levels * stages * level_cost);
        }
        const double occupied = window_.behind + lattice_.longest_jump() +
                                log_unit() / (walk_.usual_theta * lattice_.spacing);
        return settings_.leaps_per_unit *
               (cost::wave_tip + fixed_rule().generations * occupied * level_cost);
    }

    // About the most by which the speed is out, as a share of it. For most laws it is 2 to 10
    // times what was measured; docs/sparse-graphs.md has the measurements.
    double bias() const {
        constexpr double of_atoms = 2;
        return leap_bias() + lattice_bias() + of_atoms * lattice_.rounded_up + walk_.unresolved;
    }

    // The most by which rounding atoms down lowers the speed, in a unit. A path has at most one
    // edge in a step, and at most e in the N steps in which the walk's population grows e-fold.
    double shortfall() const {
        return lattice_.rounded_down / walk_.theta * smaller(std::numbers::e / walk_.steps, 1) *
               unit_steps_;
    }

private:
    static constexpr double pi_squared = std::numbers::pi * std::numbers::pi;
    static constexpr int fewest_leaps = 3;
    static constexpr double surest_edge = 40;
    static constexpr double trial_scales = 0.5;  // the h of a trial
    // For a law that is a table: paths favour high charges, whose errors are above the mean.
    static constexpr double table_safety = 10;

    double log_unit() const { return larger(1 + std::log(walk_.crowd), 1); }

    // h, the length of a fixed leap in time scales. Adaptive leaps shrink in proportion.
    double leap_scales() const { return unit_steps_ / settings_.leaps_per_unit / time_scale_; }

    // About the share by which the front is slower than the walk. It is what a finite population
    // costs, so it also measures how much the treatment of the tip matters.
    double deficit() const {
        const double leading_term = pi_squared * walk_.spread / (2 * log_unit() * log_unit());
        return time_scale_ > walk_.steps ? 0.9 : leading_term / (1 + leading_term);
    }

    // For a leap of h time scales: the share of its births that later generations would add.
    static double missed_births(double h, int generations) {
        return std::pow(h, generations) / std::tgamma(generations + 2) / std::exp(h);
    }

    double leap_bias() const {
        constexpr double of_the_leap = 0.012, of_dropped_means = 0.05;
        const double h = leap_scales(), of_either = of_the_leap * deficit() * h * h;
        return is_adaptive_ ? of_either
                            : of_either + of_dropped_means * h / walk_.crowd +
                                  missed_births(h, fixed_rule().generations);
    }

    double lattice_bias() const {
        constexpr double of_rounding = 0.25, of_moments = 1.5, of_crowds = 6, of_sharing = 1.0 / 6;
        // Phi is kept near theta only, and the usual theta may be far from there.
        const double away = walk_.usual_theta / walk_.theta - 1;
        const double rounding =
            of_rounding * deficit() * lattice_.fullest_share + of_sharing * away * away;
        return rounding * lattice_.coarseness + of_crowds * lattice_.crowd_error +
               of_moments * deficit() * lattice_.moment_error / walk_.spread;
    }

    simd::FixedRule fixed_rule_for(double h) const {
        constexpr double missed_share = 1e-3;  // of deficit h^2, so a tenth of the leap's own bias
        constexpr double least_bulk = 16, least_noisy_share = 1.0 / 64;
        int generations = 3;
        while (missed_births(h, generations) > missed_share * deficit() * h * h) {
            ++generations;
        }
        return {h * time_scale_, generations, least_bulk / smaller(h, 1),
                least_noisy_share * smaller(h, 1)};
    }

    // A leap ignores the noise of its own births, an error of about growth / bulk. So that falls
    // like h^2, as a fixed leap's error does.
    static simd::AdaptiveRule adaptive_rule_for(double h) {
        constexpr double growth = 0.75, bulk = 5;
        return {.growth = growth * h, .bulk = 1 + bulk / h};
    }

    // The law's own lattice serves unless it is much finer than this.
    int levels_or_own(double levels_per_scale) const {
        const OwnSpacing& own = walk_.own_spacing;
        const bool is_own = own.error == 0 && 2 * own.length * walk_.theta * levels_per_scale >= 1;
        return is_own ? 0 : static_cast<int>(levels_per_scale);
    }

    // A few atoms keep their own lattice, however fine, if rounding would move them for a crowd.
    int first_levels() const {
        constexpr double most_crowd_error = 2e-3, least_steps = 4, most_levels = 200;
        const int levels =
            levels_or_own(smaller(std::round(2 * walk_.usual_theta / walk_.theta), most_levels));
        const bool may_be_own = levels > 0 && walk_.has_few_atoms();
        return may_be_own && (walk_.steps < least_steps ||
                              rounded_lattice(walk_, levels).crowd_error > most_crowd_error)
                   ? 0
                   : levels;
    }

    void use(WaveSettings settings) {
        if (lattice_.edges.empty() || settings.levels_per_scale != settings_.levels_per_scale) {
            lattice_ = settings.levels_per_scale > 0
                           ? rounded_lattice(walk_, settings.levels_per_scale)
                           : own_lattice(walk_);
            window_ = WaveWindow(walk_, lattice_);
        }
        settings_ = settings;
    }

    // Fixed leaps suit a wave that grows at the walk's pace. They are far too long where the front
    // moves rarely, as under the floor of TwoPoint(p, -1), or where a few particles make the front.
    void choose_the_leap(Control& control) {
        constexpr double scales_per_move = 4, rare = std::numbers::sqrt2 * scales_per_move;
        constexpr double small_crowd = 16;
        require_quick_trial();
        trial_ = try_fixed_leaps(walk_, lattice_, window_, fixed_rule_for(trial_scales),
                                 1 / (rare * walk_.steps), control);
        const bool is_rare = trial_.moves < 1 / (rare * walk_.steps);
        is_adaptive_ = is_rare || walk_.crowd < smaller(walk_.steps, small_crowd);
        if (is_rare && settings_.levels_per_scale > 0) {
            if (!walk_.has_few_atoms()) {
                refuse_wave(
                    "needs a few atoms, or a lattice, where most edges land just behind the front");
            }
            use({settings_.leaps_per_unit, 0});
        }
        if (is_adaptive_) {
            require_quick_trial();
            trial_ = try_adaptive_leaps(walk_, lattice_, window_, adaptive_rule_for(trial_scales),
                                        control);
            time_scale_ = larger(walk_.steps, 1 / trial_.moves / scales_per_move);
        }
    }

    void require_quick_trial() const {
        constexpr double most_products = 4e6;  // of a count and a jump; a trial then takes a second
        const auto jumps = static_cast<double>(lattice_.edges.size() + lattice_.vertices.size());
        if (jumps * window_.levels() > most_products) {
            refuse_lattice();
        }
    }

    // Until the bias is a small part of the relative error that the run will have.
    void refine_for(const Goal& goal, double asked) {
        // Finer adaptive leaps cost less, since the tip's single births are much of their work.
        const double allowed_share = is_adaptive_ ? 0.3 : 0.6;
        constexpr double finer = 1.4;
        constexpr int most_leaps = 200, most_levels = 4096;
        while (true) {
            const double units = smaller(goal.steps, goal.cost / unit_cost());
            const double error =
                larger(asked < infinity ? asked : 0, std::sqrt(relative_variance() / units));
            const double of_leaps = settings_.leaps_per_unit < most_leaps ? leap_bias() : 0;
            const double of_levels = window_.levels() < most_levels ? lattice_bias() : 0;
            if (of_leaps + of_levels <=
                allowed_share *
                    larger(error, bias() + shortfall() / speed() - of_leaps - of_levels)) {
                return;
            }
            WaveSettings next = settings_;
            if (of_leaps > of_levels) {
                next.leaps_per_unit = static_cast<int>(std::lround(finer * next.leaps_per_unit));
            } else {
                next.levels_per_scale = levels_or_own(std::round(finer * next.levels_per_scale));
            }
            use(next);
        }
    }

    Walk walk_;
    double time_scale_;  // N, or a quarter of the steps between moves of the tip if that is more
    double unit_steps_ = 1;
    bool is_adaptive_ = false;
    WaveTrial trial_;
    WaveSettings settings_{};
    WaveLattice lattice_;
    WaveWindow window_;
};

}  // namespace maxgrowth::detail

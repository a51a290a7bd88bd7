// The infinite-bin model for a tiny edge probability p, as a wave with a random tip.
//
// With A_l particles at or above level l, and time running at one step a unit, A_(l+1) rises at the
// rate 1 - exp(-lambda A_l), where lambda = -log(1 - p). Time here is in units of 1 / lambda. Every
// birth in the tip is simulated. The full levels behind it move by Runge and Kutta's rule, and get
// their births' noise as Gaussians.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include "maxgrowth/model/model.hpp"
#include "maxgrowth/unbounded_laws.hpp"

namespace maxgrowth::detail {

// Higher values give less bias, at more cost.
struct WaveSettings {
    double threshold;  // the count from which a level is full
    int steps_per_unit;
};

// One run of the wave. The context must outlive it.
class Wave {
public:
    // It starts near its stationary shape, which is e^x sin(pi x / width) at x behind the front.
    Wave(double lambda, WaveSettings settings, Context& context)
        : lambda_(lambda),
          step_(1.0 / settings.steps_per_unit),
          threshold_(settings.threshold),
          first_rate_(-std::expm1(-lambda) / lambda),
          miss_(std::exp(-lambda)),
          control_(context.control),
          waits_([&context](auto out) { context.rng.fill_exponential_quickly(out); }),
          marks_([&context](auto out) { context.rng.fill_uniform(out); }),
          normals_([&context](auto out) { Normal().fill(context.rng, out); }) {
        const double width = larger(-std::log(lambda), 1);
        std::vector<double> counts{1};
        for (double x = 2, growth = 1;
             counts.back() < threshold_ || lambda * counts.back() < saturated; ++x) {
            const double hump = larger(x * (1 - x / width), 1);
            growth *= std::numbers::e;
            counts.push_back(
                std::ceil(smaller(growth * hump, counts.back() + 1 / (lambda * std::numbers::e))));
        }
        for (; !counts.empty(); counts.pop_back()) {
            if (counts.back() >= threshold_) {
                full_.push_back(lambda * counts.back());
            } else {
                tip_.push_back({counts.back(), -std::expm1(-lambda * counts.back()) / lambda});
            }
        }
        tip_.push_back({0, 0});
    }

    void run(std::uint64_t units) {
        for (; units > 0; --units) {
            control_.check();
            for (double time = step_ / 2; time < 1; time += step_) {
                step();
            }
        }
    }

    // In levels. It is read where the counts saturate, which is steadier than the front.
    double position() const {
        std::size_t level = 0;
        while (level + 2 < full_.size() && full_[level + 1] > 1) {
            ++level;
        }
        const bool crosses = level + 1 < full_.size() && full_[level] > 1 && full_[level + 1] <= 1;
        const double share = crosses ? (full_[level] - 1) / (full_[level] - full_[level + 1]) : 0;
        return forgotten_ + static_cast<double>(level) + share;
    }

private:
    // Of lambda A. A level this full is as good as hit by every row, and 15 levels behind what
    // matters.
    static constexpr double saturated = 6;
    // A count beyond this has too little noise to matter.
    static constexpr double noiseless = 1e6;

    struct TipLevel {
        double count, rate;  // the rate of births above it
    };

    void step() {
        const double before = full_.back();
        const double middle = move_full_levels();
        const double surplus = run_tip(rate(before), rate(middle), rate(full_.back()));
        add_noise(lambda_ * surplus);
        while (tip_.front().count >= threshold_) {
            full_.push_back(lambda_ * tip_.front().count);
            tip_.erase(tip_.begin());
        }
        for (; full_.size() > 1 && full_[1] > saturated; ++forgotten_) {
            full_.erase(full_.begin());
        }
    }

    // 1 - exp(-x), by the series of exp(x). That is precise for tiny x, and the levels where it is
    // not have next to no effect on the speed.
    static double hit_chance(double x) {
        const double square = x * x;
        const double low = (1 + x / 2) + square * (1.0 / 6 + x * (1.0 / 24));
        const double high =
            (1.0 / 120 + x * (1.0 / 720)) + square * (1.0 / 5040 + x * (1.0 / 40320));
        const double rest = x * (low + square * square * high);
        return rest / (1 + rest);
    }

    double rate(double scaled_count) const { return hit_chance(scaled_count) / lambda_; }

    // Returns the top full level halfway through the step. slopes_[l] is then the rate of births on
    // level l or above, near the end.
    double move_full_levels() {
        const std::size_t size = full_.size();
        start_ = stage_ = full_;
        slopes_.resize(size + 1, 1);
        double first_slope = 0;
        for (const auto& [weight, next_stage] :
             {std::pair(1.0, 0.5), {2.0, 0.5}, {2.0, 1.0}, {1.0, 0.0}}) {
            std::transform(stage_.begin(), stage_.end(), slopes_.begin() + 1,
                           [](double x) { return hit_chance(x); });
            first_slope = first_slope > 0 ? first_slope : slopes_[size - 1];
            const double share = weight * step_ / 6;
            const double ahead = next_stage * step_;
            for (std::size_t level = 0; level < size; ++level) {
                full_[level] += share * slopes_[level];
                stage_[level] = start_[level] + ahead * slopes_[level];
            }
        }
        return (start_.back() + full_.back()) / 2 + step_ * (first_slope - slopes_[size - 1]) / 8;
    }

    // Births above the full levels, whose rate is known at three times but for the part that they
    // add themselves. They are thinned from a bound, and a birth's mark also decides how high it
    // goes. Returns their number less its mean.
    double run_tip(double first, double middle, double last) {
        const double linear = (4 * middle - 3 * first - last) / step_;
        const double quadratic = 2 * (first - 2 * middle + last) / (step_ * step_);
        const double mean = (first + 4 * middle + last) / 6;
        const double feedback = 1 - lambda_ * middle;
        // The rate passes this only if it is near its end, and the births are four deviations up.
        const double bound = last + feedback * (4 * std::sqrt(mean * step_) + 3);
        const double wait = 1 / bound;
        double births = 0;
        for (double time = wait * waits_.take(); time < step_; time += wait * waits_.take()) {
            const double mark = marks_.take() * bound;
            const double surplus = births - time * (first + time * linear / 2);
            if (mark >= first + time * (linear + time * quadratic) + feedback * surplus) {
                continue;
            }
            ++births;
            TipLevel* level = tip_.data();
            for (bool higher = true; higher; ++level) {
                higher = mark < level->rate;
                ++level->count;
                level->rate = level->rate * miss_ + first_rate_;
            }
            if (tip_.back().count > 0) {
                tip_.push_back({0, 0});
            }
        }
        return births - step_ * mean;
    }

    // A birth counts on every level below its own. Noise that comes at the end of a step stands for
    // the half steps on either side.
    void add_noise(double noise) {
        for (std::size_t level = full_.size();
             level > 0 && full_[level - 1] < lambda_ * noiseless;) {
            --level;
            const double births = slopes_[level] - slopes_[level + 1];
            // The second term gives it the third cumulant of a Poisson count.
            const double z = normals_.take();
            noise += std::sqrt(larger(births, 0) * step_ * lambda_) * z + lambda_ * (z * z - 1) / 6;
            full_[level] += noise;
        }
    }

    double lambda_, step_, threshold_;
    double first_rate_, miss_;
    const Control& control_;
    Buffer waits_, marks_, normals_;
    std::vector<double> full_;   // lambda A, from the lowest level that is kept
    std::vector<TipLevel> tip_;  // upwards, and ending in an empty level
    std::vector<double> start_, stage_, slopes_;
    double forgotten_ = 0;
};

}  // namespace maxgrowth::detail

// The built-in laws with no upper bound.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include "maxgrowth/laws.hpp"

namespace maxgrowth {

// Of mean 1 / rate.
class Exponential {
public:
    explicit Exponential(double rate = 1) : rate_(detail::scale("rate", rate)) {}

    static double supremum() { return infinity; }
    static Traits traits() {
        return {.has_cdf = true,
                .has_quantile = true,
                .function_cost = detail::cost::exponential_function,
                .needs_checks = false};
    }
    void fill(Rng& rng, std::span<double> out) const {
        rng.fill_exponential_quickly(out, 0, 1 / rate_);
    }
    double cdf(double x) const { return x > 0 ? -std::expm1(-rate_ * x) : 0; }

    void upper_quantile(std::span<double> tails) const {
        simd::active().log(tails);
        for (double& x : tails) {
            x /= -rate_;
        }
    }

private:
    double rate_;
};

// loc - scale log E, with E exponential.
class Gumbel {
public:
    explicit Gumbel(double loc = 0, double scale = 1)
        : loc_(detail::finite("loc", loc)), scale_(detail::scale("scale", scale)) {}

    static double supremum() { return infinity; }
    static Traits traits() {
        return {.has_cdf = true,
                .has_quantile = true,
                .draw_cost = detail::cost::gumbel_draw,
                .function_cost = detail::cost::gumbel_function};
    }

    void fill(Rng& rng, std::span<double> out) const {
        rng.fill_exponential(out);
        from_exponentials(out);
    }

    void cdf(std::span<double> values) const {
        for (double& x : values) {
            x = (loc_ - x) / scale_;
        }
        simd::active().exp(values);
        for (double& x : values) {
            x = -x;
        }
        simd::active().exp(values);
    }

    void upper_quantile(std::span<double> tails) const {
        detail::minus_log_complement(tails);
        from_exponentials(tails);
    }

private:
    void from_exponentials(std::span<double> values) const {
        simd::active().log(values);
        for (double& x : values) {
            x = loc_ - scale_ * x;
        }
    }

    double loc_, scale_;
};

// Of this mean and standard deviation.
class Normal {
public:
    explicit Normal(double mean = 0, double sd = 1)
        : mean_(detail::finite("mean", mean)), sd_(detail::scale("sd", sd)) {}

    static double supremum() { return infinity; }
    static Traits traits() {
        return {.has_cdf = true, .has_quantile = true, .draw_cost = detail::cost::piecewise_draw};
    }
    double cdf(double x) const { return tail_at((mean_ - x) / sd_); }

    void fill(Rng& rng, std::span<double> out) const {
        rng.fill_uniform(out);
        upper_quantile(out);
    }

    // The quantile is nearly linear in t = sqrt(-2 log tail), so cubic pieces give 11 digits.
    void upper_quantile(std::span<double> tails) const {
        // Never destroyed, since a daemon's threads may still draw while the program ends.
        static const std::vector<Knot>& knots = *new std::vector<Knot>(make_knots());
        std::vector<double> logs(tails.size());
        std::transform(tails.begin(), tails.end(), logs.begin(),
                       [](double s) { return detail::larger(detail::smaller(s, 1 - s), 1e-300); });
        simd::active().log(logs);
        for (std::size_t i = 0; i < tails.size(); ++i) {
            const double place = (std::sqrt(-2 * logs[i]) - 1) * knots_per_unit;
            const auto piece = static_cast<std::size_t>(static_cast<std::int32_t>(place));
            const double u = place - static_cast<double>(piece);
            const Knot left = knots[piece];
            const Knot right = knots[piece + 1];
            const double rise = right.z - left.z;
            const double z =
                left.z +
                u * (rise + (1 - u) * ((1 - u) * (left.slope - rise) - u * (right.slope - rise)));
            tails[i] = mean_ + sd_ * std::copysign(z, 0.5 - tails[i]);
        }
    }

private:
    static constexpr int knots_per_unit = 256;

    struct Knot {
        double z, slope;
    };

    static double tail_at(double z) { return 0.5 * std::erfc(z / std::numbers::sqrt2); }

    // Newton's method on log tail_at(z) = -t^2 / 2, for t from 1 to 37.25.
    static std::vector<Knot> make_knots() {
        std::vector<Knot> knots;
        double z = -0.27;
        for (int i = knots_per_unit; 4 * i <= 149 * knots_per_unit; ++i) {
            const double t = static_cast<double>(i) / knots_per_unit;
            double hazard = 0;
            for (int round = 0; round < 3; ++round) {
                const double tail = tail_at(z);
                hazard =
                    std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2 / tail;
                z += (std::log(tail) + t * t / 2) / hazard;
            }
            knots.push_back({z, t / hazard / knots_per_unit});
            z += knots.back().slope;
        }
        return knots;
    }

    double mean_, sd_;
};

}  // namespace maxgrowth

// Skewed laws of positive values, which suit durations and their factors.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "maxgrowth/unbounded_laws.hpp"

namespace maxgrowth {

// Its logarithm is normal, with the mean mu and the standard deviation sigma.
class LogNormal {
public:
    explicit LogNormal(double mu = 0, double sigma = 1)
        : logarithm_(detail::finite("mu", mu), detail::scale("sigma", sigma)) {
        // The engine's exponential stops at 700, and the normal quantile before 38.
        detail::require(std::abs(mu) + 38 * sigma <= 700, "|mu| + 38 sigma", "at most 700",
                        std::abs(mu) + 38 * sigma);
    }

    static double supremum() { return infinity; }
    static Traits traits() { return Normal::traits(); }
    double cdf(double x) const { return x > 0 ? logarithm_.cdf(std::log(x)) : 0; }

    void fill(Rng& rng, std::span<double> out) const {
        logarithm_.fill(rng, out);
        simd::active().exp(out);
    }

    void upper_quantile(std::span<double> tails) const {
        logarithm_.upper_quantile(tails);
        simd::active().exp(tails);
    }

private:
    Normal logarithm_;
};

namespace detail {

// The gamma law of scale 1, in logarithms, so that neither tail underflows.
class GammaTails {
public:
    explicit GammaTails(double shape) : shape_(shape), log_peak_(log_peak_of(shape)) {}

    double cdf(double x) const { return std::exp(at(x, /*is_upper=*/false).log_tail); }

    // The logarithm of either tail is concave in log x, so Newton's method converges from any
    // start.
    double upper_quantile(double tail) const {
        constexpr int most_steps = 100;
        constexpr double longest_rise = 1;  // in log x, since the upper tail falls so steeply
        constexpr double least_log = -708;  // of a normal float
        const bool is_upper = tail < 0.5;
        const double goal = std::log(larger(is_upper ? tail : 1 - tail, 1e-300));
        double x = is_upper ? shape_ + std::sqrt(-goal * shape_) : shape_;
        for (int step = 0; step < most_steps; ++step) {
            const auto [log_tail, slope] = at(x, is_upper);
            const double move = smaller((goal - log_tail) / slope, longest_rise);
            if (std::log(x) + move < least_log && x <= std::exp(least_log)) {
                return 0;
            }
            x = larger(x * std::exp(move), std::exp(least_log));
            if (std::abs(move) * std::sqrt(1 + shape_) < 1e-8) {  // the error is about its square
                break;
            }
        }
        return x;
    }

private:
    struct Point {
        double log_tail, slope;  // the slope is against log x
    };

    // Of x^a e^-x / Gamma(a) at x = a. For a large a, Stirling's series avoids a cancellation.
    static double log_peak_of(double a) {
        constexpr double least_for_series = 100;
        if (a < least_for_series) {
            return a * std::log(a) - a - std::log(std::tgamma(a));
        }
        const double r = 1 / (a * a);
        return 0.5 * std::log(a / (2 * std::numbers::pi)) -
               (1 - r * (1.0 / 30 - r / 105)) / (12 * a);
    }

    Point at(double x, bool is_upper) const {
        const double a = shape_, rise = (x - a) / a;
        const double log_ratio =
            std::abs(rise) < 0.5 ? std::log1p(rise) : std::log(x) - std::log(a);
        const double log_front = log_peak_ + a * log_ratio - (x - a);  // x times the density
        const bool finds_upper = x > a + 1;
        const double found = log_front + std::log(finds_upper ? fraction(x) : series(x));
        const double log_tail =
            finds_upper == is_upper ? found : std::log(-std::expm1(smaller(found, -1e-300)));
        return {log_tail, (is_upper ? -1 : 1) * std::exp(log_front - log_tail)};
    }

    // The lower tail over the front.
    double series(double x) const {
        double sum = 1 / shape_;
        for (double term = sum, n = 1; term > 0x1p-54 * sum; ++n) {
            sum += term *= x / (shape_ + n);
        }
        return sum;
    }

    // The upper tail over the front: Legendre's continued fraction, by Lentz's method.
    double fraction(double x) const {
        double b = x + 1 - shape_, c = infinity, d = 1 / b, value = d;
        for (double n = 1, change = 2; std::abs(change - 1) > 0x1p-51; ++n) {
            const double numerator = -n * (n - shape_);
            b += 2;
            d = 1 / (b + numerator * d);
            c = b + numerator / c;
            value *= change = c * d;
        }
        return value;
    }

    double shape_, log_peak_;
};

}  // namespace detail

// Its density is proportional to x^(shape - 1) e^(-x / scale), and its mean is shape * scale.
class Gamma {
public:
    explicit Gamma(double shape, double scale = 1)
        : shape_(checked(shape)), scale_(detail::scale("scale", scale)), tails_(shape_) {}

    static double supremum() { return infinity; }
    static Traits traits() {
        return {.has_cdf = true,
                .has_quantile = true,
                .draw_cost = detail::cost::gamma_draw,
                .function_cost = detail::cost::gamma_quantile,
                .cdf_cost = detail::cost::gamma_cdf};
    }

    double cdf(double x) const {
        const double own = x / scale_;
        return own == infinity ? 1 : own > 0 ? tails_.cdf(own) : 0;
    }
    double upper_quantile(double tail) const { return scale_ * tails_.upper_quantile(tail); }

    void fill(Rng& rng, std::span<double> out) const {
        while (!out.empty()) {
            const std::size_t count = accept_some(rng, out.first(std::min(out.size(), most_tries)));
            if (shape_ < 1) {  // a draw of the next shape, times U^(1 / shape)
                std::array<double, most_tries> powers{};
                rng.fill_exponential({powers.data(), count}, 0, -1 / shape_);
                simd::active().exp({powers.data(), count});
                std::transform(out.begin(), out.begin() + static_cast<std::ptrdiff_t>(count),
                               powers.begin(), out.begin(), std::multiplies{});
            }
            out = out.subspan(count);
        }
    }

private:
    static constexpr std::size_t most_tries = 128;

    // Outside these, its functions would lose digits or take long.
    static double checked(double shape) {
        detail::require(shape >= 1e-6 && shape <= 1e8, "shape", "from 1e-6 to 1e8", shape);
        return shape;
    }

    // Marsaglia and Tsang's rejection from the cube of a normal draw. At least 95 tries in 100
    // succeed.
    std::size_t accept_some(Rng& rng, std::span<double> out) const {
        const double d = (shape_ < 1 ? shape_ + 1 : shape_) - 1.0 / 3, c = 1 / std::sqrt(9 * d);
        // NOLINTNEXTLINE(*-member-init): filled before they are read
        std::array<double, most_tries> normals, logs, thresholds;
        const std::size_t tries = std::min(out.size() + out.size() / 16 + 1, most_tries);
        Normal().fill(rng, {normals.data(), tries});
        rng.fill_exponential({thresholds.data(), tries});
        for (std::size_t i = 0; i < tries; ++i) {
            logs[i] = detail::larger(1 + c * normals[i], 1e-300);
        }
        simd::active().log({logs.data(), tries});
        std::size_t count = 0;
        for (std::size_t i = 0; i < tries && count < out.size(); ++i) {
            const double root = 1 + c * normals[i], cube = root * root * root;
            const double log_chance = normals[i] * normals[i] / 2 + d * (1 - cube + 3 * logs[i]);
            out[count] = scale_ * d * cube;
            count += root > 0 && -thresholds[i] < log_chance ? 1 : 0;
        }
        return count;
    }

    double shape_, scale_;
    detail::GammaTails tails_;
};

}  // namespace maxgrowth

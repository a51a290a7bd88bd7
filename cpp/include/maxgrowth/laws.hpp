// The built-in bounded laws.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "maxgrowth/sampler.hpp"

namespace maxgrowth {

namespace detail {

inline void require(bool holds, const char* name, const char* must_be, double value) {
    if (!holds) {
        throw std::invalid_argument(std::string(name) + " must be " + must_be + ", not " +
                                    to_text(value));
    }
}

inline double finite(const char* name, double value) {
    require(std::isfinite(value), name, "a finite number", value);
    return value;
}

// Sums of a few dozen such scales must not overflow, nor may their inverses.
inline double scale(const char* name, double value) {
    require(value >= 1e-305 && value <= 1e305, name, "positive (from 1e-305 to 1e305)", value);
    return value;
}

// Replaces each s in (0, 1] by -log(1 - s), precisely for tiny s too.
inline void minus_log_complement(std::span<double> values) {
    std::vector<double> logs(values.size());
    std::transform(values.begin(), values.end(), logs.begin(),
                   [](double s) { return larger(1 - s, 1e-300); });
    simd::active().log(logs);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double s = values[i];
        // The factor undoes the rounding of 1 - s.
        const double rounded = 1 - (1 - s);
        values[i] = rounded > 0 ? -logs[i] * (s / rounded) : s;
    }
}

}  // namespace detail

// Always this charge.
class Constant {
public:
    explicit Constant(double charge) : charge_(detail::finite("the charge", charge)) {}

    double supremum() const { return charge_; }
    void fill(Rng& /*rng*/, std::span<double> out) const {
        std::fill(out.begin(), out.end(), charge_);
    }
    double cdf(double x) const { return x >= charge_ ? 1 : 0; }
    double upper_quantile(double /*tail*/) const { return charge_; }
    static Traits traits() {
        return {.has_cdf = true,
                .has_quantile = true,
                .single_charge = true,
                .draw_cost = detail::cost::constant_draw,
                .function_cost = detail::cost::linear_function,
                .needs_checks = false};
    }

private:
    double charge_;
};

// Uniform between low and high.
class Uniform {
public:
    explicit Uniform(double low = 0, double high = 1)
        : low_(detail::finite("low", low)),
          high_(detail::finite("high", high)),
          width_(detail::scale("high - low", high - low)) {}

    double supremum() const { return high_; }
    // Measured from the top, so that rounding never lifts a charge above it.
    void fill(Rng& rng, std::span<double> out) const { rng.fill_uniform(out, high_, -width_); }
    double cdf(double x) const { return std::clamp((x - low_) / width_, 0.0, 1.0); }
    double upper_quantile(double tail) const { return high_ - width_ * tail; }
    static Traits traits() {
        return {.has_cdf = true,
                .has_quantile = true,
                .draw_cost = detail::cost::uniform_draw,
                .function_cost = detail::cost::linear_function,
                .needs_checks = false};
    }

private:
    double low_, high_, width_;
};

// supremum - E / rate, with E exponential. The defaults give the paper's example.
class ReflectedExponential {
public:
    explicit ReflectedExponential(double rate = 1, double supremum = 1)
        : rate_(detail::scale("rate", rate)), supremum_(detail::finite("supremum", supremum)) {}

    double supremum() const { return supremum_; }
    void fill(Rng& rng, std::span<double> out) const {
        rng.fill_exponential_quickly(out, supremum_, -1 / rate_);
    }
    static Traits traits() {
        return {.has_cdf = true, .has_quantile = true, .needs_checks = false};
    }

    void cdf(std::span<double> values) const {
        for (double& x : values) {
            x = detail::smaller(rate_ * (x - supremum_), 0);
        }
        simd::active().exp(values);
    }

    void upper_quantile(std::span<double> tails) const {
        detail::minus_log_complement(tails);
        for (double& x : tails) {
            x = supremum_ - x / rate_;
        }
    }

private:
    double rate_, supremum_;
};

// `law` with probability p, else no edge.
template <ChargeSampler Law>
class Diluted {
public:
    Diluted(Law law, double p) : law_(std::move(law)), p_(p) {
        detail::require(p > 0 && p <= 1, "p", "in (0, 1]", p);
    }

    double supremum() const { return law_.supremum(); }
    Traits traits() const { return law::traits(law_); }
    double edge_probability() const { return p_ * law::edge_probability(law_); }
    void fill_edges(Rng& rng, std::span<double> out) const { law::fill_edges(law_, rng, out); }
    void edge_cdf(std::span<double> values) const { law::edge_cdf(law_, values); }

    void fill(Rng& rng, std::span<double> out) const {
        law::fill(law_, rng, out);
        rng.dilute(out, p_);
    }

    void cdf(std::span<double> values) const {
        law::cdf(law_, values);
        for (double& below : values) {
            below = 1 - p_ * (1 - below);
        }
    }

    void upper_quantile(std::span<double> tails) const {
        std::vector<double> inner(tails.begin(), tails.end());
        for (double& tail : inner) {
            tail = detail::smaller(tail / p_, 1 - 0x1p-53);
        }
        law::upper_quantile(law_, inner);
        for (std::size_t i = 0; i < tails.size(); ++i) {
            tails[i] = tails[i] <= p_ ? inner[i] : no_edge;
        }
    }

private:
    Law law_;
    double p_;
};

// 1 with probability p, else no edge.
struct BarakErdos : Diluted<Constant> {
    explicit BarakErdos(double p) : Diluted(Constant(1), p) {}
};

}  // namespace maxgrowth

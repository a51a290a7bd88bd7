// The laws of a three-point estimate: the least, the most likely and the greatest value.
#pragma once

#include <array>
#include <cmath>

#include "maxgrowth/laws.hpp"
#include "maxgrowth/laws/three_point_kernels.hpp"

namespace maxgrowth {

namespace detail {

// Checks the three points. If low and high are equal, the law is that constant.
struct ThreePoints {
    ThreePoints(double least, double likeliest, double greatest)
        : low(finite("low", least)),
          high(finite("high", greatest)),
          width(finite("high - low", high - low)),
          peak(width > 0 ? (likeliest - low) / width : 0.5) {
        require(low <= likeliest && likeliest <= high, "mode", "from low to high", likeliest);
    }

    // Where x lies, from 0 to 1.
    double share(double x) const { return x >= high ? 1 : x <= low ? 0 : (x - low) / width; }

    double low, high, width;
    double peak;  // the share of the mode
};

// P(B <= x) for the beta law with the parameters a and 6 - a.
inline double pert_cdf(double a, double x) {
    const double b = 6 - a;
    if (x > 0.5) {  // where the series would be slow
        return 1 - pert_cdf(b, 1 - x);
    }
    double sum = 1;
    for (double term = 1, n = 0; term > 0x1p-54 * sum; ++n) {
        sum += term *= x * (6 + n) / (a + 1 + n);
    }
    constexpr double gamma_of_6 = 120;
    return sum * std::pow(x, a) * std::pow(1 - x, b) * gamma_of_6 /
           (std::tgamma(a + 1) * std::tgamma(b));
}

// Its inverse. The density is log-concave, and so is the cdf, so Newton's method on the logarithm
// rises to the root from any point below it.
inline double pert_quantile(double a, double u) {
    if (u > 0.5) {
        return 1 - pert_quantile(6 - a, 1 - u);
    }
    constexpr int most_steps = 50;
    const double beta = std::tgamma(a) * std::tgamma(6 - a) / 120;
    double x = std::pow(u * a * beta, 1 / a);  // the cdf is at most x^a / (a beta)
    for (int step = 0; step < most_steps && x > 0; ++step) {
        const double below = pert_cdf(a, x);
        const double density = std::pow(x, a - 1) * std::pow(1 - x, 5 - a) / beta;
        const double rise = std::log(u / below) * below / density;
        if (!(rise > 0x1p-52 * x)) {
            break;
        }
        x += rise;
    }
    return x;
}

}  // namespace detail

// Its density rises in a straight line from low to the mode, and falls in one to high.
class Triangular {
public:
    Triangular(double low, double mode, double high) : points_(low, mode, high) {}

    double supremum() const { return points_.high; }

    static Traits traits() {
        return {.has_cdf = true, .has_quantile = true, .needs_checks = false};
    }

    // A fixed mean of the lower and the higher of two uniforms has this law.
    void fill(Rng& rng, std::span<double> out) const {
        const auto [low, high, width, peak] = points_;
        // NOLINTNEXTLINE(*-member-init): filled before it is read
        alignas(64) std::array<std::uint64_t, 256> words;
        for (; !out.empty(); out = out.subspan(std::min(out.size(), words.size()))) {
            const std::size_t count = std::min(out.size(), words.size());
            rng.fill_bits({words.data(), count});
            detail::three_point_kernels().make_triangular(out.first(count), words.data(), low, peak,
                                                          high);
        }
    }

    double cdf(double x) const {
        const double s = points_.share(x), peak = points_.peak;
        return s == 1 ? 1 : s < peak ? s * s / peak : 1 - (1 - s) * (1 - s) / (1 - peak);
    }

    double upper_quantile(double tail) const {
        const auto [low, high, width, peak] = points_;
        return tail <= 1 - peak ? high - width * std::sqrt(tail * (1 - peak))
                                : detail::smaller(low + width * std::sqrt((1 - tail) * peak), high);
    }

private:
    detail::ThreePoints points_;
};

// A beta law on [low, high] with this mode, whose mean is (low + 4 mode + high) / 6.
class Pert {
public:
    Pert(double low, double mode, double high) : points_(low, mode, high) {}

    double supremum() const { return points_.high; }
    static Traits traits() {
        return {.has_cdf = true,
                .has_quantile = true,
                .draw_cost = detail::cost::pert_draw,
                .function_cost = detail::cost::pert_quantile,
                .cdf_cost = detail::cost::pert_cdf,
                .needs_checks = false};
    }

    void fill(Rng& rng, std::span<double> out) const {
        constexpr std::size_t most_tries = 128,
                              each = detail::simd::ThreePointKernels::uniforms_per_try;
        const int whole = std::min(static_cast<int>(4 * points_.peak), 3);
        const detail::simd::PertShape shape{whole, 4 * points_.peak - whole, points_.low,
                                            points_.high};
        // NOLINTBEGIN(*-member-init): filled before they are read
        alignas(64) std::array<double, each * most_tries> uniforms;
        std::array<double, most_tries> accepted;
        // NOLINTEND(*-member-init)
        while (!out.empty()) {
            // About nine tries in ten succeed.
            const std::size_t wanted =
                detail::divide_up(out.size() + out.size() / 8, detail::lanes);
            const std::size_t tries = std::min(wanted * detail::lanes, most_tries);
            rng.fill_uniform({uniforms.data(), each * tries});
            const std::size_t count =
                std::min(out.size(), detail::three_point_kernels().accept_pert(
                                         shape, uniforms.data(), tries, accepted.data()));
            std::copy_n(accepted.begin(), count, out.begin());
            out = out.subspan(count);
        }
    }

    double cdf(double x) const { return detail::pert_cdf(1 + 4 * points_.peak, points_.share(x)); }

    double upper_quantile(double tail) const {
        return points_.high - points_.width * detail::pert_quantile(5 - 4 * points_.peak, tail);
    }

private:
    detail::ThreePoints points_;
};

}  // namespace maxgrowth

// The one error bar of every simulation: the sample's own, and an allowance for unseen steps.
#pragma once

#include <cmath>

#include "maxgrowth/run/estimator.hpp"
#include "maxgrowth/run/student.hpp"

namespace maxgrowth {

// A value with its error bar, in the user's units.
struct Estimate {
    double value = 0;
    double standard_error = 0;
    std::uint64_t n = 0;       // draws or steps
    bool unbiased = true;      // false if the chains were burnt in
    double low = 0, high = 0;  // the interval; from the C++ entry points, at 95%
};

namespace detail {

// Rounding errors need not average out, so no simulation claims a smaller relative error.
inline constexpr double least_relative_error = 1e-13;

inline constexpr double z_of_95_percent = 1.959963984540054;

// The standard error of a mean over n steps, for an interval of z standard errors. As in Wilson's
// interval, the variance includes z^2 imagined steps, each of the size of the allowance. That
// covers a count of rare steps whatever its mean, and fades like 1 / n against the sample's own.
inline double standard_error(const Moments& values, double n, double allowance, double z) {
    const double unseen = std::hypot(z * allowance / n, least_relative_error * values.mean);
    return std::hypot(values.standard_error(), unseen);
}

// From the values of n steps, at the level of the normal quantile z.
inline Estimate with_error_bar(const Estimator& estimator, const Moments& values, std::uint64_t n,
                               double z = z_of_95_percent) {
    constexpr double finest_trim = 0.01;  // `raised` is too coarse to help a narrower interval
    const Profile& profile = estimator.profile();
    const auto steps = static_cast<double>(n);
    const double mean = values.mean;
    const Allowance allowance = estimator.allowance(mean, steps);
    const auto half_width = [&](double side) {
        return student_quantile(z, values.count) * standard_error(values, steps, side, z) +
               profile.bias;
    };
    double low = larger(mean - half_width(allowance.below), 0);
    // A large step that was met widens both sides, though only the upper one has cause.
    if (profile.ceiling > 2 * mean && low < (1 - finest_trim) * mean) {
        low = estimator.raised(low);
    }
    const double high =
        smaller(mean + half_width(allowance.above) + profile.shortfall, profile.ceiling);
    return {.value = mean * profile.unit,
            .standard_error = standard_error(values, steps, allowance.worst(), z) * profile.unit,
            .n = n,
            .unbiased = profile.unbiased,
            .low = smaller(low, mean) * profile.unit,
            .high = larger(high, mean) * profile.unit};
}

}  // namespace detail
}  // namespace maxgrowth

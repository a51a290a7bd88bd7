// Student's quantile, from the normal one.
#pragma once

#include <cmath>
#include <numbers>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// P(|T| < root(freedom) tan(angle)), by the finite series for a whole number of degrees.
inline double student_within(double angle, std::uint64_t freedom) {
    const double cosine = std::cos(angle);
    double term = freedom % 2 == 1 ? cosine : 1;
    double sum = 0;
    for (std::uint64_t power = freedom % 2; power + 2 <= freedom; power += 2) {
        sum += term;
        term *= cosine * cosine * static_cast<double>(power + 1) / static_cast<double>(power + 2);
    }
    sum *= std::sin(angle);
    return freedom % 2 == 1 ? (angle + sum) * 2 / std::numbers::pi : sum;
}

// The t that holds as much of Student's law as z does of the normal one, for this many values.
inline double student_quantile(double z, std::uint64_t values) {
    constexpr double series_holds = 3.5;  // times z^2 degrees, for four digits
    if (values < 2) {
        return infinity;
    }
    const auto freedom = static_cast<double>(values - 1);
    if (freedom >= series_holds * z * z) {
        const double w = z * z;
        const double third = (((3 * w + 19) * w + 17) * w - 15) / 384;
        const double second = ((5 * w + 16) * w + 3) / 96;
        return z * (1 + ((w + 1) / 4 + (second + third / freedom) / freedom) / freedom);
    }
    const double level = std::erf(z / std::numbers::sqrt2);
    double angle = 0;
    for (double step = std::numbers::pi / 4; angle + step > angle; step /= 2) {
        angle += student_within(angle + step, values - 1) < level ? step : 0;
    }
    return std::sqrt(freedom) * std::tan(angle);
}

}  // namespace maxgrowth::detail

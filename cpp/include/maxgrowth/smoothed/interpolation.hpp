// Chebyshev interpolation, which stands in for the polynomial between a few of its values.
#pragma once

#include <numbers>
#include <vector>

#include "maxgrowth/smoothed/kernel_data.hpp"

namespace maxgrowth::detail {

inline simd::Interpolation interpolation(std::size_t points, bool by_powers) {
    simd::Interpolation rule{.points = points, .by_powers = by_powers};
    const std::size_t last = points - 1;
    // cos(pi turns / last) by its series, since a library's differs between processors.
    const auto cosine = [&](std::size_t turns) {
        const auto folded =
            static_cast<double>(smaller(turns % (2 * last), 2 * last - turns % (2 * last)));
        const double x = std::numbers::pi * (0.5 - folded / static_cast<double>(last));
        double sine = 0;
        for (int power = 25; power > 0; power -= 2) {
            sine = x - sine * x * x / ((power + 1) * (power + 2));
        }
        return sine;
    };
    std::vector<double> cosines(2 * last);
    for (std::size_t turns = 0; turns < 2 * last; ++turns) {
        cosines[turns] = cosine(turns);
    }
    const auto end_weight = [&](std::size_t i) { return i == 0 || i == last ? 0.5 : 1.0; };
    for (std::size_t j = 0; j <= last; ++j) {
        rule.at[j] = (1 + cosines[j]) / 2;
        for (std::size_t m = 0; m <= last; ++m) {
            rule.to_series[j][m] = 2 * end_weight(j) * end_weight(m) * cosines[j * m % (2 * last)] /
                                   static_cast<double>(last);
        }
    }
    // T_(m+1) has the slope (m + 1) U_m, and U_m is x U_(m-1) - U_(m-2) in x = 2 t.
    simd::Interpolation::Matrix terms{};
    for (std::size_t m = 0; m < last; ++m) {
        terms[m][m] = 1;
        for (std::size_t k = 0; by_powers && k + 2 <= m; ++k) {
            terms[m][k] = (k > 0 ? terms[m - 1][k - 1] : 0) - terms[m - 2][k];
        }
        for (std::size_t j = 0; j <= last; ++j) {
            for (std::size_t k = 0; k <= m; ++k) {
                rule.slopes[j][k] +=
                    static_cast<double>(m + 1) * rule.to_series[j][m + 1] * terms[m][k];
            }
        }
    }
    return rule;
}

}  // namespace maxgrowth::detail

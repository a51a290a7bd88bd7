// The exact moments of |T*|, from the chain X_n; docs/methods.md derives the recursion.
#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth {

// Of |T*|, the number of steps that Algorithm 1 looks back. The last field is the chance that an
// endless triangular event starts at a given time.
struct Complexity {
    double mean = infinity;
    double second_moment = infinity;
    double renovation_probability = 0;
};

// p = P(w >= (1 - ell) L) and r = P(w >= ell L). Moments beyond the range of a double are +inf.
inline Complexity complexity(double p, double r) {
    constexpr double least_p = 2e-3;  // the mean grows like exp(pi^2 / 6 p), and overflows here
    constexpr double e_folds = 50;    // of q^i, after which states add nothing
    if (!(p > least_p && r > 0)) {
        return {};
    }
    const double log_miss = std::log1p(-p);
    // With a_i, b_i the moments of the time from i down to i - 1, these are the sums over the
    // states above the current one of q^(i-1) a_i, of q^(i-1) b_i, and of a_i times the first.
    double first = 0;
    double second = 0;
    double cross = 0;
    double renovation = r;
    for (auto state = static_cast<int>(e_folds / p) + 1; state >= 2; --state) {
        const double stay = std::exp((state - 1) * log_miss);
        const double descend = -std::expm1((state - 1) * log_miss);
        const double a = (1 + first) / descend;
        cross += a * first;
        first += stay * a;
        second += stay * (1 + 2 * first + second + 2 * cross) / descend;
        renovation *= descend;
    }
    const double climb = p < 1 ? (1 - detail::larger(p, r)) / (1 - p) : 0;
    const double a = (1 + climb * first) / r;
    const double b = (2 * a - 1 + climb * (second + 2 * a * first + 2 * cross)) / r;
    const auto or_infinity = [](double moment) { return std::isnan(moment) ? infinity : moment; };
    return {or_infinity(a + first), or_infinity(b + second + 2 * a * first + 2 * cross),
            renovation};
}

}  // namespace maxgrowth

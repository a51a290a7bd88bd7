// Finds the lattice that a law's atoms lie on.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// Each length is within `error` of a multiple of `length`. A length of 0 means that there is none.
struct OwnSpacing {
    double length = 0, error = 0;
};

// By Euclid's algorithm. It divides `top` too, and is not very much shorter.
inline OwnSpacing exact_spacing(double top, const std::vector<double>& lengths) {
    constexpr double most_levels = 2000, tolerance = 1e-9;  // both against the top
    double spacing = top;
    for (double length : lengths) {
        for (double rest = 0;
             (rest = std::abs(std::remainder(length, spacing))) > tolerance * top;) {
            length = std::exchange(spacing, rest);
        }
        if (spacing < top / most_levels) {
            return {};
        }
        spacing = top / std::round(top / spacing);
    }
    return {spacing};
}

// The coarsest that has at most this error, or else the one with the least.
inline OwnSpacing nearest_spacing(double top, const std::vector<double>& lengths, double error) {
    constexpr int most_levels = 500;
    OwnSpacing best{top, infinity};
    for (int levels = 1; levels <= most_levels && best.error > error; ++levels) {
        OwnSpacing tried{top / levels};
        for (const double length : lengths) {
            tried.error = larger(tried.error, std::abs(std::remainder(length, tried.length)));
        }
        best = tried.error < best.error ? tried : best;
    }
    return best;
}

}  // namespace maxgrowth::detail

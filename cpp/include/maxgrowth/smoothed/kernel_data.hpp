// The data of the smoothed estimator's kernels, which work on eight states at once.
#pragma once

#include <array>
#include <span>

#include "maxgrowth/chains/bundle.hpp"

namespace maxgrowth::detail::simd {

using Lanes = std::array<double, lanes>;

// Quadrature nodes x_i = top - (i + shift) spacing, seen from the front, for i below `nodes`.
struct Grid {
    double top = 1;
    double spacing = 1;
    std::size_t nodes = 0;
    double below_top = 1;  // F, or in a quadrature G, just under the top
};

// F(top - (i + phase / phases) spacing) is at values[phase * 2 nodes + nodes + i], for phases from
// 0 to `phases` inclusive. The first half of each row, for negative i, is 1. So one particle's
// factors at all nodes are consecutive. grid.nodes is a multiple of 8, and at most most_nodes.
struct CdfTable {
    static constexpr std::size_t phases = 32;
    static constexpr std::size_t most_nodes = 256;
    static constexpr std::size_t most_ranks = 64;  // that the kernel locates in one pass
    Grid grid;
    const double* values;
};

// With S_k the sum of exp(k beta nu_j) over the top `count` particles, the fitted front is
// h = log(S_1) / beta + P(r_2, .., r_6), where r_k = S_k / S_1^k.
struct Softmax {
    double beta = 1;
    std::size_t count = 3;  // at least 2
};

// Five ratios at degree 3 leave a tenth of what three leave at degree 5, from as many terms.
inline constexpr std::size_t ratios = 5;
inline constexpr int highest_degree = 4;

constexpr std::size_t terms_up_to(int degree) {
    std::size_t terms = 1;
    for (std::size_t k = 1; k <= ratios; ++k) {
        terms = terms * (static_cast<std::size_t>(degree) + k) / k;
    }
    return terms;
}

// A monomial is an earlier one times a variable, which is at least that one's own.
struct Monomial {
    std::size_t parent = 0, variable = 0;
};

// By their degree, so that a lower degree's are the first of a higher one's.
inline constexpr auto monomials = [] {
    std::array<Monomial, terms_up_to(highest_degree)> all{};
    for (std::size_t parent = 0, next = 1; next < all.size(); ++parent) {
        for (std::size_t variable = all[parent].variable; variable < ratios; ++variable) {
            all[next++] = {parent, variable};
        }
    }
    return all;
}();

// P, in variables that are the ratios less their centre, times a triangular matrix.
struct Polynomial {
    int degree = 0;
    std::array<double, ratios> centre{};
    std::array<std::array<double, ratios>, ratios> whitening{};
    std::array<double, monomials.size()> nested{};  // each monomial's, then its descendants'

    // From coefficients in the order of `monomials`.
    void nest(std::span<const double> coefficients) {
        std::size_t next = 0;
        const auto visit = [&](const auto& self, std::size_t term) -> void {
            nested[next++] = term == 0 ? 0 : coefficients[term];
            for (std::size_t child = term + 1; child < coefficients.size(); ++child) {
                if (monomials[child].parent == term) {
                    self(self, child);
                }
            }
        };
        visit(visit, 0);
    }
};

// With this many points, the interpolation of a polynomial along the share is exact.
constexpr std::size_t exact_points(int degree) {
    return larger((ratios + 1) * static_cast<std::size_t>(degree), 1) + 1;
}

// Sixth powers of its exponential stay out of the slow end of the range.
inline constexpr double least_exponent = -110;

// The top particles, seen from the front. The sums leave out the last of them, which a new
// particle would push out.
struct TopParticles {
    Lanes sum;  // their S_1
    std::array<Lanes, ratios> ratio;
    Lanes last;  // where the last of them is
};

// A particle at x joins them with the share z = exp(beta x) / (S_1 + exp(beta x)), which turns r_k
// into r_k (1 - z)^k + z^k. The expected rise of any P is the sum of weight times P at these
// shares. Both arrays hold [8 point + lane]. The first point is the last top particle, and the
// weights sum to 0.
struct Shares {
    double* share;
    double* weight;
    std::size_t points;
};

// Chebyshev's points from 1 down to 0.
struct Interpolation {
    using Matrix =
        std::array<std::array<double, exact_points(highest_degree)>, exact_points(highest_degree)>;

    std::size_t points = 0;
    // Moments are of powers, which are quicker, or else of Chebyshev's U_m, which lose no digits.
    bool by_powers = false;
    Matrix::value_type at{};
    Matrix to_series{};  // from the values at the points
    Matrix slopes{};     // of each point's Lagrange polynomial, in the terms of the moments
};

// One quadrature of eight states. `cdf` holds G(x_i), the cdf of the landing, at the slot
// 8 i + lane.
struct Nodes {
    Grid grid;
    const double* shifts;
    const double* cdf;

    double position(std::size_t slot) const {
        const std::size_t node = slot / lanes;
        return grid.top - (static_cast<double>(node) + shifts[slot % lanes]) * grid.spacing;
    }
};

}  // namespace maxgrowth::detail::simd

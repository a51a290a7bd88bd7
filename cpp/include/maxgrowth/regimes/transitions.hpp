// Checks and algebra for a transition matrix.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

using Matrix = std::vector<std::vector<double>>;

// A regime fits in a byte, and powers of the matrix take under a second.
inline constexpr std::size_t most_regimes = 256;

inline double sum_of(std::span<const double> row) {
    return std::accumulate(row.begin(), row.end(), 0.0);
}

inline void normalise(std::vector<double>& row) {
    for (const double total = sum_of(row); double& entry : row) {
        entry /= total;
    }
}

// Throws unless the matrix is square and each row is a law. Rounding in the sums is taken out.
inline Matrix stochastic(Matrix matrix) {
    constexpr double rounding = 1e-9;
    if (matrix.empty() || matrix.size() > most_regimes) {
        throw std::invalid_argument("there must be from 1 to " + std::to_string(most_regimes) +
                                    " regimes, not " + std::to_string(matrix.size()));
    }
    for (std::size_t i = 0; i < matrix.size(); ++i) {
        const std::string row = "row " + std::to_string(i);
        if (matrix[i].size() != matrix.size()) {
            throw std::invalid_argument("the transition matrix must be square, but it has " +
                                        std::to_string(matrix.size()) + " rows, and " + row +
                                        " has " + std::to_string(matrix[i].size()) + " entries");
        }
        for (const double entry : matrix[i]) {
            if (!(entry >= 0 && entry <= 1 + rounding)) {
                throw std::invalid_argument("the transition matrix is not stochastic: " + row +
                                            " holds " + to_text(entry) +
                                            ", which is not a probability");
            }
        }
        if (std::abs(sum_of(matrix[i]) - 1) > rounding) {
            throw std::invalid_argument("the transition matrix is not stochastic: " + row +
                                        " sums to " + to_text(sum_of(matrix[i])) +
                                        ", not 1. Entry [i][j] is the chance of j after i");
        }
        normalise(matrix[i]);
    }
    return matrix;
}

// The fewest steps between regime 0 and each regime. Throws if there is no way.
inline std::vector<std::size_t> steps_from_first(const Matrix& matrix, bool backwards) {
    std::vector<std::size_t> steps(matrix.size(), SIZE_MAX);
    std::vector<std::size_t> queue{0};
    steps[0] = 0;
    for (std::size_t next = 0; next < queue.size(); ++next) {
        for (std::size_t i = queue[next], j = 0; j < matrix.size(); ++j) {
            if (steps[j] == SIZE_MAX && (backwards ? matrix[j][i] : matrix[i][j]) > 0) {
                steps[j] = steps[i] + 1;
                queue.push_back(j);
            }
        }
    }
    if (const auto lost = std::find(steps.begin(), steps.end(), SIZE_MAX); lost != steps.end()) {
        const std::string other = std::to_string(lost - steps.begin());
        throw std::invalid_argument("the transition matrix is not irreducible: regime " +
                                    (backwards ? other : "0") + " never leads to regime " +
                                    (backwards ? "0" : other));
    }
    return steps;
}

// Each regime's place in the chain's cycle; all are 0 if it is aperiodic. Throws unless the chain
// is irreducible.
inline std::vector<std::size_t> cyclic_classes(const Matrix& matrix) {
    std::vector<std::size_t> steps = steps_from_first(matrix, false);
    steps_from_first(matrix, true);
    std::size_t period = 0;
    for (std::size_t i = 0; i < matrix.size(); ++i) {
        for (std::size_t j = 0; j < matrix.size(); ++j) {
            period = matrix[i][j] > 0 ? std::gcd(period, steps[i] + 1 - steps[j]) : period;
        }
    }
    for (std::size_t& step : steps) {
        step %= larger(period, 1);
    }
    return steps;
}

// By the elimination of Grassmann, Taksar and Heyman. It never subtracts, so a chain that seldom
// switches keeps its precision.
inline std::vector<double> stationary_law(Matrix matrix) {
    for (std::size_t last = matrix.size(); last-- > 1;) {
        const double leaving = sum_of(std::span(matrix[last]).first(last));
        for (std::size_t i = 0; i < last; ++i) {
            matrix[i][last] /= leaving;
            for (std::size_t j = 0; j < last; ++j) {
                matrix[i][j] += matrix[i][last] * matrix[last][j];
            }
        }
    }
    std::vector<double> shares{1};
    for (std::size_t j = 1; j < matrix.size(); ++j) {
        shares.push_back(0);
        for (std::size_t i = 0; i < j; ++i) {
            shares[j] += shares[i] * matrix[i][j];
        }
        normalise(shares);
    }
    if (!std::all_of(shares.begin(), shares.end(), [](double share) { return share > 0; })) {
        throw std::invalid_argument(
            "the transition matrix is all but reducible: a regime's share of the time is beyond "
            "the range of a float");
    }
    return shares;
}

// The same stationary chain, run backwards.
inline Matrix reversed(const Matrix& matrix, const std::vector<double>& shares) {
    Matrix back = matrix;
    for (std::size_t i = 0; i < matrix.size(); ++i) {
        for (std::size_t j = 0; j < matrix.size(); ++j) {
            back[i][j] = shares[j] * matrix[j][i] / shares[i];
        }
    }
    return back;
}

inline Matrix product(const Matrix& first, const Matrix& second) {
    Matrix both(first.size(), std::vector<double>(first.size()));
    for (std::size_t i = 0; i < first.size(); ++i) {
        for (std::size_t k = 0; k < first.size(); ++k) {
            for (std::size_t j = 0; j < first.size(); ++j) {
                both[i][j] += first[i][k] * second[k][j];
            }
        }
        normalise(both[i]);  // or rounding would double with each squaring
    }
    return both;
}

// The exponent is at least 1.
inline Matrix power(const Matrix& matrix, std::size_t exponent) {
    if (exponent == 1) {
        return matrix;
    }
    const Matrix half = power(matrix, exponent / 2);
    return exponent % 2 == 0 ? product(half, half) : product(product(half, half), matrix);
}

}  // namespace maxgrowth::detail

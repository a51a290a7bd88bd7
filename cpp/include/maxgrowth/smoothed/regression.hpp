// Least squares for the polynomial that makes a target as flat as it can be.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/smoothed/integrator.hpp"

namespace maxgrowth::detail {

// The weighted inner products of the columns: 1, the monomials' expected rises, and the target.
class Gram {
public:
    explicit Gram(int degree)
        : size_(simd::terms_up_to(degree) + 1), columns_(size_ * block), products_(size_ * size_) {}

    // Adds eight states.
    void add(NextStep& step, const simd::Polynomial& basis, const simd::Lanes& target,
             double weight) {
        double* entries = columns_.data() + filled_;
        step.monomial_rises(basis, entries, block);
        std::fill_n(entries, lanes, 1.0);
        std::copy(target.begin(), target.end(), entries + (size_ - 1) * block);
        if (weight != 1) {
            for (std::size_t i = 0; i < size_ * lanes; ++i) {
                entries[i / lanes * block + i % lanes] *= std::sqrt(weight);
            }
        }
        filled_ += lanes;
        if (filled_ == block) {
            flush();
        }
    }

    // Must follow the last add().
    void flush() {
        for (std::size_t i = 0; i < size_; ++i) {
            std::fill_n(columns_.data() + i * block + filled_, block - filled_, 0.0);
        }
        front_kernels().add_products(columns_.data(), size_, block, products_.data());
        filled_ = 0;
    }

    void merge(const Gram& other) {
        for (std::size_t i = 0; i < products_.size(); ++i) {
            products_[i] += other.products_[i];
        }
    }

    // The coefficients, of which the first is minus the target's mean, for each degree up to the
    // Gram's own. `ridge` is relative to each monomial's own size, so it has no unit.
    std::vector<std::vector<double>> solve(double ridge) const {
        const std::size_t terms = size_ - 1;
        // Cholesky's factor. Its last row is then the target's, substituted forwards.
        std::vector<double> factor = products_;
        for (std::size_t i = 0; i < size_; ++i) {
            for (std::size_t j = 0; j <= i && j < terms; ++j) {
                double rest = at(i, j) * (i == j && i > 0 ? 1 + ridge : 1);
                for (std::size_t k = 0; k < j; ++k) {
                    rest -= factor[i * size_ + k] * factor[j * size_ + k];
                }
                // A monomial that adds nothing gets an infinite pivot, and so no weight.
                const bool is_new =
                    rest > ridge / 2 * at(i, j) && rest > lost_in_rounding * at(0, 0);
                factor[i * size_ + j] = i > j    ? rest / factor[j * size_ + j]
                                        : is_new ? std::sqrt(rest)
                                                 : infinity;
            }
        }
        std::vector<std::vector<double>> solutions;
        for (int degree = 0; simd::terms_up_to(degree) <= terms; ++degree) {
            std::vector<double>& x = solutions.emplace_back(simd::terms_up_to(degree));
            for (std::size_t i = x.size(); i-- > 0;) {
                double rest = -factor[terms * size_ + i];
                for (std::size_t k = i + 1; k < x.size(); ++k) {
                    rest -= factor[k * size_ + i] * x[k];
                }
                x[i] = rest / factor[i * size_ + i];
            }
        }
        return solutions;
    }

    // The mean square of what these coefficients leave of the target.
    double residual(const std::vector<double>& x) const {
        const std::size_t target = size_ - 1;
        double total = at(target, target);
        double rounding = total;
        for (std::size_t i = 0; i < x.size(); ++i) {
            double row = 2 * at(target, i) + x[i] * at(i, i);
            for (std::size_t j = 0; j < i; ++j) {
                row += 2 * x[j] * at(i, j);
            }
            total += x[i] * row;
            rounding += x[i] * x[i] * at(i, i);
        }
        return (larger(total, 0) + 0x1p-50 * rounding) / at(0, 0);
    }

private:
    static constexpr std::size_t block = 8 * lanes;  // states, whose columns stay in the cache
    // A monomial is of order 1, so a mean square of its rise below this is only rounding error.
    static constexpr double lost_in_rounding = 1e-22;

    double at(std::size_t i, std::size_t j) const { return products_[i * size_ + j]; }

    std::size_t size_, filled_ = 0;
    std::vector<double> columns_, products_;
};

// The polynomial whose expected rise, added to the target, leaves the least variance. That rise has
// mean 0 in the stationary state, so it is a control variate.
struct Regression {
    simd::Polynomial polynomial;
    double mean = 0;             // of the target
    double variance = infinity;  // of what is left, on states that the fit did not see
};

// Picks the degree and the ridge by fitting each half and trying it on the other.
inline Regression cross_validate(const simd::Polynomial& basis, Gram first, Gram second) {
    constexpr double worthwhile = 0.85;  // a higher degree costs more, and extrapolates worse
    first.flush();
    second.flush();
    Regression fit{basis};
    double chosen_ridge = 1;
    fit.polynomial.degree = 0;
    std::vector<std::pair<double, double>> best(static_cast<std::size_t>(basis.degree) + 1,
                                                {infinity, 1});
    for (const double ridge : {1e-4, 1e-7, 1e-10, 1e-13}) {
        const auto from_first = first.solve(ridge);
        const auto from_second = second.solve(ridge);
        for (std::size_t degree = 0; degree < best.size(); ++degree) {
            const double left =
                (second.residual(from_first[degree]) + first.residual(from_second[degree])) / 2;
            best[degree] =
                left < worthwhile * best[degree].first ? std::pair(left, ridge) : best[degree];
        }
    }
    for (std::size_t degree = 0; degree < best.size(); ++degree) {
        if (best[degree].first < worthwhile * fit.variance) {
            std::tie(fit.variance, chosen_ridge) = best[degree];
            fit.polynomial.degree = static_cast<int>(degree);
        }
    }
    first.merge(second);
    const auto x = first.solve(chosen_ridge)[static_cast<std::size_t>(fit.polynomial.degree)];
    fit.polynomial.nest(x);
    fit.mean = -x[0];
    return fit;
}

// Centres the ratios and makes them uncorrelated, since their monomials are nearly dependent.
inline simd::Polynomial whitened_basis(const std::vector<simd::TopParticles>& sample, int degree) {
    constexpr double least_spread = 1e-6;  // keeps a state unlike any in the sample within range
    simd::Polynomial basis{.degree = degree};
    const auto mean_of = [&](auto value) {
        double total = 0;
        for (const simd::TopParticles& top : sample) {
            for (std::size_t k = 0; k < lanes; ++k) {
                total += value(top, k);
            }
        }
        return total / static_cast<double>(sample.size() * lanes);
    };
    for (std::size_t i = 0; i < simd::ratios; ++i) {
        basis.centre[i] = mean_of([&](const auto& top, std::size_t k) { return top.ratio[i][k]; });
    }
    const auto inner = [&](std::size_t i, std::size_t j) {
        return mean_of([&](const auto& top, std::size_t k) {
            double left = 0;
            double right = 0;
            for (std::size_t r = 0; r < simd::ratios; ++r) {
                left += basis.whitening[i][r] * (top.ratio[r][k] - basis.centre[r]);
                right += basis.whitening[j][r] * (top.ratio[r][k] - basis.centre[r]);
            }
            return left * right;
        });
    };
    for (std::size_t i = 0; i < simd::ratios; ++i) {  // Gram and Schmidt
        basis.whitening[i][i] = 1;
        for (std::size_t j = 0; j < i; ++j) {
            const double along = inner(i, j);
            for (std::size_t r = 0; r <= j; ++r) {
                basis.whitening[i][r] -= along * basis.whitening[j][r];
            }
        }
        const double spread = std::sqrt(inner(i, i)) + least_spread * basis.centre[i];
        for (double& entry : basis.whitening[i]) {
            entry /= spread;
        }
    }
    return basis;
}

}  // namespace maxgrowth::detail

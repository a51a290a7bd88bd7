// The summary of a block: count, mean and sum of squared deviations of independent values.
#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <span>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// An empty one has a count of 0.
struct Moments {
    std::uint64_t count = 0;
    double mean = 0;
    double squares = 0;

    static Moments of(std::span<const double> values) {
        Moments moments{.count = values.size()};
        if (!values.empty()) {
            const double first = values[0], count = static_cast<double>(values.size());
            const double mean = first + sum(values, [=](double x) { return x - first; }) / count;
            moments.mean = mean;
            moments.squares = sum(values, [=](double x) { return (x - mean) * (x - mean); });
        }
        return moments;
    }

    // of(a).merge(of(b)) equals of(a followed by b), to rounding. Merge in a fixed order for
    // repeatable bits.
    void merge(const Moments& other) {
        if (other.count == 0) {
            return;
        }
        const double share =
            static_cast<double>(other.count) / static_cast<double>(count + other.count);
        const double shift = other.mean - mean;
        squares += other.squares + shift * shift * static_cast<double>(count) * share;
        mean += shift * share;
        count += other.count;
    }

    double variance() const {
        return count > 1 ? squares / static_cast<double>(count - 1) : infinity;
    }
    double standard_error() const { return std::sqrt(variance() / static_cast<double>(count)); }

private:
    // In eight partial sums, since each addition to a single one would wait for the last.
    static double sum(std::span<const double> values, auto term) {
        std::array<double, lanes> sums{};
        std::size_t i = 0;
        for (; i + lanes <= values.size(); i += lanes) {
            for (std::size_t k = 0; k < lanes; ++k) {
                sums[k] += term(values[i + k]);
            }
        }
        double total = std::accumulate(sums.begin(), sums.end(), 0.0);
        for (; i < values.size(); ++i) {
            total += term(values[i]);
        }
        return total;
    }
};

}  // namespace maxgrowth::detail

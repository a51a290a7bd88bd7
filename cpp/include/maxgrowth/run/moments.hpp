// The summary of a block: count, mean and sum of squared deviations of independent values.
#pragma once

#include <cmath>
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
        for (const double value : values) {
            moments.mean += value - values[0];
        }
        if (!values.empty()) {
            moments.mean = values[0] + moments.mean / static_cast<double>(values.size());
        }
        for (const double value : values) {
            moments.squares += (value - moments.mean) * (value - moments.mean);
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
};

}  // namespace maxgrowth::detail

// Triangular events, the time T*, and the paper's Algorithm 1.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "maxgrowth/perfect/draw.hpp"
#include "maxgrowth/perfect/past.hpp"

namespace maxgrowth::detail {

// The two levels of a triangular event. `ell` is a fraction of the supremum.
struct Thresholds {
    Thresholds(double ell, double supremum) : start(ell * supremum), row((1 - ell) * supremum) {
        if (!(ell >= 0 && ell < 1)) {
            throw std::invalid_argument("ell must be in [0, 1), not " + to_text(ell));
        }
    }
    double start;  // w_1(T) must reach this
    double row;    // and one of the first j charges at time T + j must reach this
};

// |T*|. `needed` is the paper's X_n: how many more rows the triangle must extend back.
template <Past P>
std::uint64_t coupling_time(P& past, Thresholds levels, std::uint64_t max_depth) {
    past.clear();
    past.open(0);
    std::uint64_t needed = past.first_at_least(0, levels.row);
    for (std::uint64_t depth = 1; depth <= max_depth; ++depth) {
        const auto first = static_cast<double>(past.open(depth));
        if (needed == 1 && first >= levels.start) {
            return depth;
        }
        needed = std::max(needed - 1, past.first_at_least(depth, levels.row));
    }
    throw TooDeep(max_depth);
}

// Algorithm 1, on a past without vertex charges, which must outlive it. It throws TooDeep past
// max_depth.
template <Past P>
class AlgorithmOne {
public:
    AlgorithmOne(P& past, double ell, std::uint64_t max_depth)
        : past_(past), levels_(ell, past.supremum()), max_depth_(max_depth) {}

    // The forward half reuses every charge that the backward half drew.
    Draw draw() {
        const std::uint64_t depth = coupling_time(past_, levels_, max_depth_);
        system_.reset();
        for (std::uint64_t k = depth - 1; k > 0; --k) {
            system_.insert(past_.reach(k, system_));
        }
        return {static_cast<double>(past_.reach(0, system_) - system_.front()), depth};
    }

private:
    P& past_;
    Thresholds levels_;
    std::uint64_t max_depth_;
    typename P::Particles system_;
};

// For each k, whether the event that starts at time -k holds up to time 0. The layout is
// GivenPast's. Throws if the answer depends on columns that are not there.
inline std::vector<bool> triangular_events(std::span<const double> charges, std::size_t columns,
                                           Thresholds levels) {
    std::vector<bool> holds;
    std::size_t earliest = 0;  // the rows so far rule out every start before this one
    bool open_ended = false;
    for (std::size_t k = 0; k < charges.size() / columns; ++k) {
        const auto row = charges.subspan(k * columns, columns);
        holds.push_back(k >= earliest && row[0] >= levels.start);
        if (holds.back() && open_ended) {
            throw std::invalid_argument("the event at row " + std::to_string(k) +
                                        " depends on charges beyond the " +
                                        std::to_string(columns) + " columns; give more columns");
        }
        const auto hit =
            std::find_if(row.begin(), row.end(), [&](double w) { return w >= levels.row; });
        open_ended = open_ended || hit == row.end();
        earliest = std::max(earliest, k + 1 + static_cast<std::size_t>(hit - row.begin()));
    }
    return holds;
}

}  // namespace maxgrowth::detail

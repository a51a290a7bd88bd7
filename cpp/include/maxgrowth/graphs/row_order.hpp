// The partial order of a slab's rows.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "maxgrowth/run/control.hpp"

namespace maxgrowth {

// An edge may lead from a row to itself, and to every row that it precedes. Rows are numbered so
// that each comes after those that precede it.
class RowOrder {
public:
    using Pair = std::pair<std::size_t, std::size_t>;

    // A chain of this many rows.
    RowOrder(std::size_t count = 1) : size_(count) {  // NOLINT(*-explicit-*): a count is an order
        if (count == 0) {
            throw std::invalid_argument("rows must be at least 1");
        }
    }

    // Row i precedes row j for each pair (i, j), and so on by transitivity. The rows are 0 up to
    // the highest that is named.
    explicit RowOrder(std::vector<Pair> pairs, const Control& control = {})
        : size_(count_rows(pairs)) {
        std::sort(pairs.begin(), pairs.end());
        covers_.resize(size_);
        for (const auto& [lower, upper] : pairs) {
            covers_[lower].push_back(upper);
        }
        drop_implied_pairs(control);
        std::size_t linked = 0;
        while (linked + 1 < size_ && covers_[linked] == std::vector{linked + 1}) {
            ++linked;
        }
        if (linked + 1 == size_) {
            covers_.clear();
        }
    }

    std::size_t size() const { return size_; }
    bool is_chain() const { return covers_.empty(); }

    // Remembers which rows a climb has met.
    class Climber {
    public:
        explicit Climber(const RowOrder& order) : order_(order), met_(order.covers_.size()) {}

        // Calls enter(k) for the row and those above it, once each, but not through a row for
        // which that returned false.
        void climb(std::size_t row, auto enter) {
            if (order_.is_chain()) {
                for (const std::size_t size = order_.size_; row < size && enter(row); ++row) {
                }
                return;
            }
            ++climbs_;
            for (waiting_.assign(1, row); !waiting_.empty();) {
                row = waiting_.back();
                waiting_.pop_back();
                if (std::exchange(met_[row], climbs_) != climbs_ && enter(row)) {
                    for (const std::size_t cover : order_.covers_[row]) {
                        waiting_.push_back(cover);
                    }
                }
            }
        }

    private:
        const RowOrder& order_;
        std::vector<std::uint64_t> met_;
        std::vector<std::size_t> waiting_;
        std::uint64_t climbs_ = 0;
    };

private:
    static std::size_t count_rows(const std::vector<Pair>& pairs) {
        constexpr std::size_t most_rows = 1'000'000;  // each takes some kilobytes in a slab
        if (pairs.empty()) {
            throw std::invalid_argument("rows has no pairs; for a single row, give rows=1");
        }
        std::size_t highest = 0;
        for (const auto& [lower, upper] : pairs) {
            if (lower >= upper) {
                throw std::invalid_argument(
                    "rows is not an order: each pair (i, j) must have i < j, but one is (" +
                    std::to_string(lower) + ", " + std::to_string(upper) +
                    "). Number the rows so that each comes after those that precede it");
            }
            highest = detail::larger(highest, upper);
        }
        if (highest >= most_rows) {
            throw WorkLimitError("row " + std::to_string(highest) +
                                 " is named, and so many rows do not fit in memory");
        }
        return highest + 1;
    }

    // Leaves each row only those just above it, so that a climb takes no detours.
    void drop_implied_pairs(const Control& control) {
        Climber climber(*this);
        std::vector<std::size_t> reached_from(size_, size_);
        for (std::size_t row = size_; row-- > 0;) {
            const std::vector<std::size_t> named = std::exchange(covers_[row], {});
            for (const std::size_t upper : named) {
                control.check();
                if (reached_from[upper] != row) {
                    covers_[row].push_back(upper);
                    climber.climb(upper, [&](std::size_t k) {
                        return k <= named.back() && std::exchange(reached_from[k], row) != row;
                    });
                }
            }
        }
    }

    std::size_t size_;
    std::vector<std::vector<std::size_t>> covers_;  // none for a chain
};

}  // namespace maxgrowth

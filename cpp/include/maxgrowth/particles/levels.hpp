// Particles on whole levels, as a count for each: the infinite-bin model. With charges 1 or
// -inf only a row's first edge matters, so a step costs the same however sparse the graph is.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// A System for charges 1 or -inf. It keeps the top few hundred levels, and throws if an edge leads
// from below them.
class Levels {
public:
    using Position = std::int64_t;

    // Stands for -inf. Adding charges to it cannot overflow.
    static constexpr Position nowhere = -(Position{1} << 60);

    // `spread` is the ratio of the greatest edge probability to the least, where regimes differ.
    explicit Levels(double spread = 1)
        : deep_(std::bit_ceil(static_cast<std::size_t>(std::ceil(least_kept * spread)))),
          kept_(static_cast<Position>(deep_.size())) {
        reset();
    }

    // delta_0.
    void reset() {
        within_.fill(1);
        front_ = 0;
    }

    void assign(const Levels& other) {
        within_ = other.within_;
        front_ = other.front_;
        for (Position level = other.lowest_kept(); level <= front_ - near; ++level) {
            deep_[slot(level)] = other.deep_[slot(level)];
        }
    }

    // counts[k] particles on level k, none of them 0, and fewer levels than are kept.
    void assign(std::span<const std::uint64_t> counts) {
        front_ = static_cast<Position>(counts.size()) - 1;
        std::uint64_t total = 0;
        for (Position depth = 0; depth < near; ++depth) {
            total += depth <= front_ ? counts[static_cast<std::size_t>(front_ - depth)] : 0;
            within_[static_cast<std::size_t>(depth)] = total;
        }
        for (Position level = 0; level <= front_ - near; ++level) {
            deep_[slot(level)] = counts[static_cast<std::size_t>(level)];
        }
    }

    std::size_t bytes() const { return sizeof(*this) + deep_.size() * sizeof(deep_[0]); }
    Position front() const { return front_; }

    // m(nu, w), for a row whose first edge has this rank.
    Position reach(std::uint64_t rank) const {
        if (within_.back() < rank) {
            return reach_deep(rank);
        }
        // The level is close to a coin toss, so it is counted without a branch.
        Position position = front_ + 1;
        for (std::size_t depth = 0; depth + 1 < near; ++depth) {
            position -= within_[depth] < rank ? 1 : 0;
        }
        return position;
    }

    // Positions below every kept level are dropped.
    void insert(Position position) {
        const Position depth = front_ - position;
        if (depth < 0) {
            advance();
        } else if (position >= lowest_kept()) {
            // Both are updated, to save a coin toss: a near level's slot is set when it turns deep.
            const auto from = static_cast<std::size_t>(near - smaller(depth, near));
            for (std::size_t k = 0; k < near; ++k) {
                within_[k] += from_depth[from + k];
            }
            ++deep_[slot(position)];
        }
    }

    // The number of particles `depth` levels behind the front.
    std::uint64_t behind_front(Position depth) const {
        if (depth >= near) {
            return front_ - depth >= lowest_kept() ? deep_[slot(front_ - depth)] : 0;
        }
        const auto k = static_cast<std::size_t>(depth);
        return within_[k] - (k > 0 ? within_[k - 1] : 0);
    }

    // Calls visit(position, count) for each level, seen from the front, until that returns false.
    void visit_from_front(const auto& visit) const {
        for (Position depth = 0;
             behind_front(depth) > 0 && visit(static_cast<double>(-depth), behind_front(depth));
             ++depth) {
        }
    }

    // totals[k] becomes the number of particles at most k levels behind the front. There are at
    // least six of them.
    void set_within(std::span<const std::uint64_t> totals) {
        std::copy_n(totals.begin(), near, within_.begin());
        for (std::size_t k = near; k < totals.size(); ++k) {
            deep_[slot(front_ - static_cast<Position>(k))] = totals[k] - totals[k - 1];
        }
    }

private:
    static constexpr Position near = 6;
    // A level holds about 1 / C(p) > 1 / (3 p) particles, so a first edge passes so many levels
    // with probability below exp(-160).
    static constexpr double least_kept = 512;
    static constexpr auto from_depth = [] {
        std::array<std::uint64_t, 2 * near> steps{};
        for (std::size_t k = near; k < steps.size(); ++k) {
            steps[k] = 1;
        }
        return steps;
    }();

    std::size_t slot(Position level) const { return static_cast<std::size_t>(level & (kept_ - 1)); }
    Position lowest_kept() const { return larger(front_ + 1 - kept_, 0); }

    Position reach_deep(std::uint64_t rank) const {
        std::uint64_t seen = within_.back();
        for (Position level = front_ - near; level >= lowest_kept(); --level) {
            seen += deep_[slot(level)];
            if (seen >= rank) {
                return level + 1;
            }
        }
        if (lowest_kept() > 0) [[unlikely]] {
            throw WorkLimitError(
                "an edge reached behind the levels that are kept; run again with another seed");
        }
        return nowhere;
    }

    void advance() {
        ++front_;
        deep_[slot(front_ - near)] = within_[near - 1] - within_[near - 2];
        for (std::size_t k = near - 1; k > 0; --k) {
            within_[k] = within_[k - 1] + 1;
        }
        within_[0] = 1;
    }

    alignas(16) std::array<std::uint64_t, near> within_{};  // particles at most k behind the front
    Position front_ = 0;
    std::vector<std::uint64_t> deep_;  // counts of the other levels, in a ring
    Position kept_;                    // its size
};

}  // namespace maxgrowth::detail

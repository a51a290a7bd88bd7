// The states of the series, and their indices. docs/series.md derives the method.
#pragma once

#include <algorithm>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail::power_series {

// The number of particles on each of the top levels, from the top down. Each is at least 1. The
// length of a state is its number of levels.
using State = std::vector<std::uint32_t>;

// Numbers the states of each length from 0, with no gaps, so that a table needs no keys.
//
// The degree of a state is the lowest power of q at which it affects C. Only those of degree at
// most `order` are counted. They are sorted by degree, so those up to any degree come first.
class States {
public:
    States(std::size_t order, std::size_t most_levels) : order_(order) {
        while (degree_of_level(1, sizes_) <= order) {
            ++sizes_;
        }
        std::vector<std::size_t> exactly{1};  // the states of each degree, as far as there are any
        add_length(exactly);
        while (lengths() <= most_levels && lengths() * (lengths() + 1) / 2 <= order) {
            exactly = with_a_level_on_top(exactly);
            add_length(exactly);
        }
    }

    // The lengths are 0 up to this, not included.
    std::size_t lengths() const { return below_.size(); }

    std::size_t count(std::size_t length, std::size_t most_degree) const {
        return below_[length][most_degree + 1];
    }

    // Its degree must be at most `order`.
    std::size_t index_of(const State& state) const {
        const std::size_t length = state.size();
        std::size_t degree = length > 0 ? degree_of_level(1, state.back()) : 0, index = 0;
        for (std::size_t height = 2; height <= length; ++height) {
            const std::size_t size = state[length - height];
            degree += degree_of_level(height, size);
            index += smaller_tops_[entry(height, size, degree)];
        }
        return below_[length][degree] + index;
    }

    // The inverse: sets the levels of `state`, which keeps its length.
    void find(std::size_t index, State& state) const {
        const std::vector<std::size_t>& below = below_[state.size()];
        auto degree =
            static_cast<std::size_t>(std::ranges::upper_bound(below, index) - below.begin()) - 1;
        index -= below[degree];
        for (std::size_t height = state.size(); height > 0; --height) {
            std::uint32_t size = 1;
            if (height > 1) {
                while (smaller_tops_[entry(height, size + 1, degree)] <= index) {
                    ++size;
                }
                index -= smaller_tops_[entry(height, size, degree)];
            } else {
                while (degree_of_level(1, size) < degree) {
                    ++size;
                }
            }
            degree -= degree_of_level(height, size);
            state[state.size() - height] = size;
        }
    }

private:
    // The deepest level has height 1. Filling a level has the odds q^(1 + 2 + ... + (size - 1)),
    // and its particles count once for itself and once for each level under it.
    static std::size_t degree_of_level(std::size_t height, std::size_t size) {
        return size * height + size * (size - 1) / 2;
    }

    // Most levels are small, and this order keeps their entries together in the cache.
    std::size_t entry(std::size_t length, std::size_t top, std::size_t degree) const {
        return ((length - 2) * sizes_ + top - 1) * (order_ + 1) + degree;
    }

    std::vector<std::size_t> with_a_level_on_top(const std::vector<std::size_t>& exactly) {
        const std::size_t length = lengths();
        std::vector<std::size_t> longer(order_ + 1);
        for (std::size_t top = 1; top <= sizes_; ++top) {
            if (length > 1) {  // a single level is known by its degree
                smaller_tops_.insert(smaller_tops_.end(), longer.begin(), longer.end());
            }
            const std::size_t added = degree_of_level(length, top);
            for (std::size_t rest = 0; rest < exactly.size() && added + rest <= order_; ++rest) {
                longer[added + rest] += exactly[rest];
            }
        }
        return longer;
    }

    void add_length(const std::vector<std::size_t>& exactly) {
        std::vector<std::size_t>& below = below_.emplace_back(1, 0);
        for (const std::size_t count : exactly) {
            below.push_back(below.back() + count);
        }
        below.resize(order_ + 2, below.back());
    }

    std::size_t order_;
    std::size_t sizes_ = 1;                        // every level is smaller
    std::vector<std::vector<std::size_t>> below_;  // [length][degree]: the states of lower degree
    // By entry(): the states of this length and degree whose top level is smaller than `top`.
    std::vector<std::size_t> smaller_tops_;
};

}  // namespace maxgrowth::detail::power_series

// A short-lived particle configuration in one sorted array, for coupling from the past.
#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// A System that keeps every particle. An insertion is quick only near the front.
class SortedParticles {
public:
    using Position = double;

    static constexpr std::size_t padding = 8;

    SortedParticles() : store_(256, no_edge) { reset(); }

    // delta_0.
    void reset() {
        top_ = padding;
        store_[top_] = 0;
    }

    void assign(const SortedParticles& other) {
        // As a rule there are no more, and a fixed copy needs no call.
        constexpr std::size_t few = 8;
        if (other.size() <= few) [[likely]] {
            std::memcpy(&store_[padding], &other.store_[padding], few * sizeof(double));
        } else {
            store_.resize(std::max(store_.size(), other.store_.size()));
            std::copy_n(other.store_.begin(), other.top_ + 1, store_.begin());
        }
        top_ = other.top_;
    }

    std::size_t size() const { return top_ + 1 - padding; }
    double front() const { return store_[top_]; }

    // nu_rank, counted from 1, and -inf for up to `padding` ranks past the last particle.
    double near(std::size_t rank) const { return store_[top_ + 1 - rank]; }
    double at(std::size_t rank) const { return rank <= size() ? near(rank) : no_edge; }

    // Calls visit(position, 1) for each particle, seen from the front, until that returns false.
    void visit_from_front(auto visit) const {
        for (std::size_t rank = 1; rank <= size() && visit(near(rank) - front(), 1); ++rank) {
        }
    }

    // Most particles land among the first three, so those are placed without a branch.
    void insert(double position) {
        if (position == no_edge) {
            return;
        }
        if (top_ + 1 == store_.size()) [[unlikely]] {
            store_.resize(2 * store_.size());
        }
        double* slot = store_.data() + ++top_;
        for (int stage = 0; stage < 2; ++stage, --slot) {
            *slot = larger(slot[-1], position);
            position = smaller(slot[-1], position);
        }
        for (; slot[-1] > position; --slot) {
            *slot = slot[-1];
        }
        *slot = position;
    }

private:
    std::vector<double> store_;  // increasing, so that the front end grows
    std::size_t top_ = padding;
};

}  // namespace maxgrowth::detail

// A past whose charges the caller gives.
#pragma once

#include <span>

#include "maxgrowth/particles/sorted_particles.hpp"
#include "maxgrowth/run/control.hpp"

namespace maxgrowth::detail {

// A past given in full: charges[k * columns + j] is w_{j+1}(-k).
class GivenPast {
public:
    using Particles = SortedParticles;

    GivenPast(std::span<const double> charges, std::size_t columns, double supremum,
              const Control& control, std::span<const double> vertex_charges = {})
        : charges_(charges),
          vertex_charges_(vertex_charges),
          columns_(columns),
          supremum_(supremum),
          control_(control) {}

    double supremum(std::uint64_t /*k*/ = 0) const { return supremum_; }
    std::size_t rows() const { return charges_.size() / columns_; }
    void clear() {}
    double vertex_charge(std::uint64_t k) const {
        return vertex_charges_.empty() ? 0 : vertex_charges_[k];
    }

    double open(std::uint64_t k) const {
        if (k >= rows()) {
            throw std::invalid_argument(
                "the " + std::to_string(rows()) +
                " rows of charges do not determine the draw; give more rows");
        }
        return charge(k, 1);
    }

    // A row that holds no such charge needs more ranks than any triangle in the array has.
    std::uint64_t first_at_least(std::uint64_t k, double level) const {
        std::uint64_t rank = 1;
        while (rank + k < rows() && charge(k, rank) < level) {
            ++rank;
        }
        return rank;
    }

    double reach(std::uint64_t k, const SortedParticles& system) const {
        control_.check();
        double best = no_edge;
        for (std::uint64_t rank = 1; system.near(rank) + supremum_ > best; ++rank) {
            best = larger(best, system.near(rank) + charge(k, rank));
        }
        return best;
    }

private:
    double charge(std::uint64_t k, std::uint64_t rank) const {
        if (rank > columns_) {
            throw std::invalid_argument("row " + std::to_string(k) +
                                        " of the charges is needed beyond its " +
                                        std::to_string(columns_) + " columns; give more columns");
        }
        return charges_[k * columns_ + rank - 1];
    }

    std::span<const double> charges_, vertex_charges_;
    std::size_t columns_;
    double supremum_;
    const Control& control_;
};

}  // namespace maxgrowth::detail

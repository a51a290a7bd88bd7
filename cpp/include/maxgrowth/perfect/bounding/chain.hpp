// The bounding chain, for one draw. The vector kernel is tested against this definition, and
// docs/methods.md has the proof.
#pragma once

#include <span>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// A number lies between these.
struct Bounds {
    double low, high;
};

// Bounds on the particles of the ranks 0..K of an unknown state, seen from its own front. Deeper
// particles are at most as high as that of rank K. At first nothing is known.
class BoundingChain {
public:
    explicit BoundingChain(std::size_t ranks) : low_(ranks + 1, no_edge), high_(ranks + 1, 0.0) {
        low_[0] = 0;
    }

    // Takes the first charges of a row, at most K. Returns where the new particle lands, seen from
    // the old front.
    Bounds step(std::span<const double> charges, double supremum, double vertex_charge = 0) {
        Bounds landing{no_edge, high_[charges.size()] + supremum};
        for (std::size_t j = 0; j < charges.size(); ++j) {
            landing.low = larger(landing.low, low_[j] + charges[j]);
            landing.high = larger(landing.high, high_[j] + charges[j]);
        }
        const auto [low, high] = Bounds{landing.low + vertex_charge, landing.high + vertex_charge};
        // Of the old front and the new particle, one is the new front. The other is at -|landing|.
        fall_and_insert(low_, larger(high, 0), smaller(low, -high));
        fall_and_insert(high_, larger(low, 0), smaller(smaller(high, -low), 0));
        return {low, high};
    }

private:
    static void fall_and_insert(std::vector<double>& bounds, double fall, double carried) {
        for (std::size_t j = 1; j < bounds.size(); ++j) {
            const double fallen = bounds[j] - fall;
            bounds[j] = larger(fallen, carried);
            carried = smaller(fallen, carried);
        }
    }

    std::vector<double> low_, high_;
};

}  // namespace maxgrowth::detail

// How much of the past one run of the bounding chain reads.
#pragma once

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// The rows of the times 0, -1, .. -(rows - 1), each to this many ranks, which are at most as many.
// A draw that one stage finishes is finished by every larger one.
struct Stage {
    std::size_t rows = 0, ranks = 0;

    // After i steps only i + 1 particles have lower bounds, so early rows need fewer charges.
    std::size_t charges_in_row(std::size_t k) const { return smaller(rows - k, ranks); }
    std::size_t charges() const { return rows * ranks - ranks * (ranks - 1) / 2; }

    // Both must grow without bound, or some draws would never finish.
    Stage grown(std::size_t most_rows) const {
        const std::size_t deeper = smaller(2 * rows, most_rows);
        return {deeper, smaller(ranks + divide_up(ranks, 2), deeper)};
    }

    bool operator==(const Stage&) const = default;
};

}  // namespace maxgrowth::detail

// The bounding chain on charges that the caller gives.
#pragma once

#include <string>

#include "maxgrowth/perfect/bounding/chain.hpp"
#include "maxgrowth/perfect/bounding/stage.hpp"
#include "maxgrowth/perfect/draw.hpp"
#include "maxgrowth/run/control.hpp"

namespace maxgrowth::detail {

// charges[k * columns + j] is w_{j+1}(-k). The depth is the least that finishes the draw. It throws
// if the whole array does not.
inline Draw replay_bounding(std::span<const double> charges, std::size_t columns, double supremum,
                            const Control& control) {
    const std::size_t given = columns > 0 ? charges.size() / columns : 0;
    Bounds landing{};
    const auto finishes = [&](std::size_t rows) {
        const Stage stage{rows, smaller(rows, columns)};
        BoundingChain chain(stage.ranks);
        for (std::size_t k = rows; k-- > 0;) {
            control.check();
            landing = chain.step(charges.subspan(k * columns, stage.charges_in_row(k)), supremum);
        }
        return landing.low == landing.high;
    };
    std::size_t too_few = 0, enough = 1;
    while (enough > given || !finishes(enough)) {
        if (enough >= given) {
            throw std::invalid_argument(
                "the " + std::to_string(given) +
                " rows of charges do not determine the draw; give more rows" +
                (columns < given ? ", or more columns" : ""));
        }
        too_few = std::exchange(enough, smaller(2 * enough, given));
    }
    const double value = landing.low;
    while (enough - too_few > 1) {
        const std::size_t middle = (too_few + enough) / 2;
        (finishes(middle) ? enough : too_few) = middle;
    }
    return {value, enough - 1};
}

}  // namespace maxgrowth::detail

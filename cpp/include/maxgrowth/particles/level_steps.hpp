// Steps of the infinite-bin model, packed where that pays.
#pragma once

#include "maxgrowth/particles/packed_levels.hpp"

namespace maxgrowth::detail {

// Takes up to `steps` steps, and returns how many. The plain ones are step(the first edge's rank),
// which may end the run by returning false. The last is always plain.
std::uint64_t run_levels(Levels& levels, Buffer& gaps, double edge_probability, std::uint64_t steps,
                         auto step) {
    // Packing pays only if the front stays put for a few dozen steps.
    constexpr double packed_below = 0.03;
    constexpr std::uint64_t fewest_packed = 32, steps_between_tries = 256;
    for (std::uint64_t left = steps; left > 0;) {
        std::uint64_t plain = smaller(left, steps_between_tries);
        if (left > fewest_packed && edge_probability < packed_below) {
            if (PackedLevels packed(levels); packed.suits(edge_probability)) {
                left -= packed.run(gaps, smaller(left - 1, PackedLevels::most_steps), levels);
                plain = 1;
            }
        }
        for (; plain > 0; --plain, --left) {
            if (!step(take_gap(gaps))) {
                return steps - left;
            }
        }
    }
    return steps;
}

}  // namespace maxgrowth::detail

// Short runs that show how a law's waves go. No seed enters them.
#pragma once

#include <cmath>
#include <numeric>

#include "maxgrowth/hybrid/adaptive_waves.hpp"
#include "maxgrowth/hybrid/fixed_waves.hpp"
#include "maxgrowth/run/moments.hpp"

namespace maxgrowth::detail {

// For one step of one wave.
struct WaveTrial {
    double speed = 0;
    double moves = 0;              // of the highest particle
    double leaps = 0, levels = 0;  // the work of adaptive leaps
};

// It ends early once it finds fewer moves in a step than `fewest_moves`, since a leap of this
// length is then no good.
inline WaveTrial try_fixed_leaps(const Walk& walk, const WaveLattice& lattice,
                                 const WaveWindow& window, const simd::FixedRule& rule,
                                 double fewest_moves, Control& control) {
    constexpr int leaps = 48, rounds = 2;  // the first round lets the waves settle
    Context context({.stage = pilot_stage}, control);
    FixedWaves waves(walk, lattice, window, context);
    WaveTrial found{.moves = infinity};
    for (int round = 0; round < rounds && found.moves >= fewest_moves; ++round) {
        const double start = Moments::of(waves.tips()).mean, steps = leaps * rule.steps;
        double moves = 0;
        for (int leap = 0; leap < leaps; ++leap) {
            const WaveLanes before = waves.tips();
            waves.run(rule, 1);
            const WaveLanes after = waves.tips();
            moves += std::inner_product(before.begin(), before.end(), after.begin(), 0.0,
                                        std::plus{}, std::less{});
        }
        found = {.speed = (Moments::of(waves.tips()).mean - start) * lattice.spacing / steps,
                 .moves = moves / lanes / steps};
    }
    return found;
}

// The steps double until a run has enough moves. The runs before it let the waves settle.
inline WaveTrial try_adaptive_leaps(const Walk& walk, const WaveLattice& lattice,
                                    const WaveWindow& window, const simd::AdaptiveRule& rule,
                                    Control& control) {
    constexpr double enough_moves = 128, most_steps = 1e295;
    Context context({.stage = pilot_stage}, control);
    AdaptiveWaves waves(lattice, window, context);
    for (double steps = walk.steps; steps < most_steps; steps *= 2) {
        const AdaptiveWaves::Work before = waves.work();
        const double start = Moments::of(waves.fronts()).mean;
        waves.run(rule, steps);
        if (const AdaptiveWaves::Work after = waves.work();
            after.moves - before.moves >= enough_moves) {
            return {.speed = (Moments::of(waves.fronts()).mean - start) * lattice.spacing / steps,
                    .moves = (after.moves - before.moves) / lanes / steps,
                    .leaps = (after.leaps - before.leaps) / lanes / steps,
                    .levels = (after.levels - before.levels) / lanes / steps};
        }
    }
    throw WorkLimitError("gains this rare are beyond the range of a float");
}

}  // namespace maxgrowth::detail

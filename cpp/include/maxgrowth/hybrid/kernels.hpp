// The vector kernels of the hybrid method, in which each lane is a wave of its own.
#pragma once

#include "maxgrowth/simd/feed.hpp"
#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

struct Jump {
    int levels;
    double weight;
};

// What a run of either kind reads. Each array of a run holds `lanes` numbers for each level, has
// room for `strip` levels beyond both of its ends, and is 0 at first.
struct WaveInputs {
    static constexpr int strip = 4;  // levels whose sums take turns, to hide their latency

    std::span<const Jump> edges, vertices;  // with no vertex charges, the second is empty
    double* clocks;                         // for each lane, a standard exponential number
    Feed *uniforms, *exponentials;
};

// Smaller steps, more generations and a higher bulk give less bias, at more cost.
struct FixedRule {
    double steps;  // of the system, in one leap
    int generations;
    double bulk;               // from this count up, a level's births need not be whole numbers
    double least_noisy_share;  // births that are a smaller share of a count get no noise
};

// Waves that take fixed leaps, on the levels [0, levels).
struct FixedRun : WaveInputs {
    int levels;
    int top;  // no lane has a particle above it
    double* counts;
    double *landings, *births, *earlier_births;
    double* positions;  // for each lane, the level of its front at the start of the last leap
};

// Less growth and a higher bulk give less bias, at more cost.
struct AdaptiveRule {
    double growth;  // the most that a leap adds to the particles at or above a level, as a share
    double bulk;    // a level with fewer at or above it is in the tip, and has single births
};

// Waves that take adaptive leaps, on the levels [0, last].
struct AdaptiveRun : WaveInputs {
    int top;                 // every lane has its highest particle here
    int last;                // the highest that a birth can reach
    int low;                 // no lane has a particle below it
    double *counts, *above;  // on each level, and at or above it
    double *stage, *landings;
    double *at_start, *at_middle, *at_middle_again, *at_end;  // the births of a step
    // For each lane: the steps still to take, how many levels its top has risen, and the sum over
    // its steps of the rise that each was expected to give.
    double *left, *rises, *expected_rises;
    std::uint64_t moves;  // of the tops, in all lanes
};

struct WaveKernels {
    void (*fixed_leap)(FixedRun&, const FixedRule&);
    void (*adaptive_leap)(AdaptiveRun&, const AdaptiveRule&);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/hybrid/kernels.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::WaveKernels& wave_kernels(simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, wave_kernels);
}

}  // namespace maxgrowth::detail

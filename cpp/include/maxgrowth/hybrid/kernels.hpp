// The vector kernel of the hybrid method, in which each lane is a wave of its own.
#pragma once

#include "maxgrowth/simd/feed.hpp"
#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

struct Jump {
    int levels;
    double weight;
};

// Smaller steps, more generations and a higher bulk give less bias, at more cost.
struct LeapRule {
    double steps;  // of the system, in one leap
    int generations;
    double bulk;               // from this count up, a level's births need not be whole numbers
    double least_noisy_share;  // births that are a smaller share of a count get no noise
};

// An array holds `lanes` numbers for each level. Each has room for `strip` levels beyond both ends
// of [0, levels), and is 0 at first.
struct WaveRun {
    static constexpr int strip = 4;  // levels whose sums take turns, to hide their latency

    std::span<const Jump> edges, vertices;  // with no vertex charges, the second is empty
    int levels;
    int top;  // no lane has a particle above it
    double* counts;
    double *landings, *births, *earlier_births;
    double* clocks;     // for each lane, a standard exponential number
    double* positions;  // for each lane, the level of its front at the start of the last leap
    Feed *uniforms, *exponentials;
};

struct WaveKernels {
    void (*leap)(WaveRun&, const LeapRule&);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/hybrid/leap.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::WaveKernels& wave_kernels(simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, wave_kernels);
}

}  // namespace maxgrowth::detail

// The vector kernels that step eight chains at once.
#pragma once

#include "maxgrowth/simd/feed.hpp"
#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

// Eight Max Growth Systems, rank by rank. The particle of rank j + 1 in lane k is at
// top[k - 8 j]; every step adds one to each lane, so all lanes share `top`.
struct LaneState {
    double* top = nullptr;
    Feed* charges = nullptr;
    Feed* vertex_charges = nullptr;  // null if there are none
    double supremum = 0;
    std::size_t full_ranks = 1;    // every lane draws a charge for these; later, only lanes in need
    std::size_t eager_ranks = 1;   // these are visited without a branch; at least full_ranks
    std::size_t sifted_ranks = 1;  // an insertion passes these without a branch
    std::array<double, lanes> floor{};  // the least that a scan returns
    std::array<double, lanes> last{};   // the newest particles
    std::array<double, lanes> cut{};    // the highest particles that are forgotten
    bool passed_cut = false;            // one of those could have won a scan

    // With regimes, each lane has a feed for each, and these replace `charges` and `supremum`.
    const std::uint64_t* regimes = nullptr;  // eight for each step
    Feed* const* feeds = nullptr;            // [8 regime + lane]
    const double* suprema = nullptr;         // [regime]
};

// Both take `steps` steps in every lane.
struct LaneKernels {
    void (*advance)(LaneState&, std::size_t steps);
    void (*advance_modulated)(LaneState&, std::size_t steps);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/chains/lane_steps.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::LaneKernels& lane_kernels(simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, lane_kernels);
}

}  // namespace maxgrowth::detail

// The tuned step for sparse laws on levels. Levels::reach and Levels::insert are its definition.
//
// With N_k the number of particles at most k levels behind the front, a first edge of rank r adds
// one to every N_k for which r <= N_(k+1). That is one vector comparison, unless the front moves
// or r is beyond the packed levels, and in a sparse graph both are rare.
#pragma once

#include <array>

#include "maxgrowth/particles/levels.hpp"
#include "maxgrowth/rows/scanned_rows.hpp"

namespace maxgrowth::detail {

// A copy of a Levels' top counts, for a stretch of steps in which the front stays put.
class PackedLevels {
public:
    static constexpr std::uint64_t most_steps = 1 << 16;

    explicit PackedLevels(const Levels& levels) {
        std::uint64_t total = 0;
        for (std::size_t k = 0; k < within_.size(); ++k) {
            within_[k] = total += levels.behind_front(static_cast<Levels::Position>(k));
        }
    }

    // Whether the counts fit, and few enough edges reach past them.
    bool suits(double edge_probability) const {
        return within_.back() < 1 << 30 &&
               static_cast<double>(within_.back()) * edge_probability > least_edges;
    }

    // Takes up to `steps` (at most most_steps) steps, and returns how many. It stops before a
    // rare one.
    std::uint64_t run(Buffer& gaps, std::uint64_t steps, Levels& levels) {
        // N_k is in lane k / vectors of n[k % vectors], so N_(k+1) is mostly in the same lane.
        using Four = std::int32_t __attribute__((vector_size(16)));
        Four n[vectors];
        const auto at = [&](std::size_t k) { return static_cast<std::int32_t>(within_[k]); };
        for (std::size_t v = 0; v < vectors; ++v) {
            n[v] = Four{at(v), at(v + vectors), at(v + 2 * vectors), at(v + 3 * vectors)};
        }
        std::uint64_t taken = 0;
        for (; taken < steps; ++taken) {
            const auto rank = static_cast<std::int32_t>(smaller(*gaps.peek(1), 0x1p31 - 1));
            if (rank <= n[0][0] || rank > n[vectors - 1][3]) {
                break;
            }
            gaps.skip(1);
            const Four wrapped = n[0] > rank - 1;  // a true comparison is -1
#pragma GCC unroll 8
            for (std::size_t v = 0; v + 1 < vectors; ++v) {
                n[v] -= n[v + 1] > rank - 1;
            }
            n[vectors - 1] -= Four{wrapped[1], wrapped[2], wrapped[3], -1};
        }
#pragma GCC unroll 32
        for (std::size_t k = 0; k < 4 * vectors; ++k) {
            within_[k] = static_cast<std::uint64_t>(n[k % vectors][k / vectors]);
        }
        levels.set_within(within_);
        return taken;
    }

private:
    static constexpr double least_edges = 2.5;  // then under one step in ten is a rare one

    // The counts grow about e-fold a level until they near 1 / p, so 28 levels serve down to 1e-8.
    static constexpr std::size_t vectors = 7;

    std::array<std::uint64_t, 4 * vectors> within_{};
};

}  // namespace maxgrowth::detail

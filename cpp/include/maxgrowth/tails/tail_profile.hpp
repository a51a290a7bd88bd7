// The tails of a whole model, and the least that its front gains.
#pragma once

#include <algorithm>
#include <vector>

#include "maxgrowth/tails/tail_grid.hpp"

namespace maxgrowth::detail {

// A tenth of a second's draws.
inline constexpr std::uint64_t largest_tail_sample = 1 << 24;

// A short job should not wait for a long sample.
inline std::uint64_t tail_sample_for(double steps) {
    return static_cast<std::uint64_t>(smaller(steps, largest_tail_sample / 4.0));
}

// The upper tails of the laws, on coarse grids.
struct TailProfile {
    struct Regime {
        TailGrid edges;
        Gain gain;
    };

    TailGrid edges, vertices;  // of a stationary step
    Gain gain;                 // one that can be counted on, whichever regimes come
    std::vector<Regime> regimes;
};

inline TailGrid mixture(const std::vector<TailProfile::Regime>& regimes,
                        const std::vector<double>& shares) {
    TailGrid grid;
    for (std::size_t r = 0; r < regimes.size(); ++r) {
        for (std::size_t i = 0; i < regimes[r].edges.size(); ++i) {
            grid.push_back({shares[r] * mass_at(regimes[r].edges, i), regimes[r].edges[i].charge});
        }
    }
    std::stable_sort(grid.begin(), grid.end(),
                     [](const TailPoint& a, const TailPoint& b) { return a.charge < b.charge; });
    for (std::size_t i = grid.size(); i-- > 1;) {
        grid[i - 1].tail += grid[i].tail;
    }
    return grid;
}

// The front is never slower than in its slowest regime. Nor does it wait longer for the mean gain
// than the chain takes to switch.
inline Gain dependable_gain(const TailProfile& profile, double switching) {
    double slowest = infinity;
    double longest_move = 0;
    for (const auto& [edges, gain] : profile.regimes) {
        slowest = smaller(slowest, gain.mean);
        longest_move = larger(longest_move, gain.steps_per_move());
    }
    const Gain mixed = least_gain(profile.edges, profile.vertices);
    if (slowest > mixed.mean / switching) {
        return {slowest, longest_move * slowest * slowest};
    }
    return {mixed.mean / switching, mixed.second_moment / switching};
}

// A law without a quantile function is sampled, at most `most_draws` times.
template <Model M>
TailProfile profile_tails(const M& model, Context& context,
                          std::uint64_t most_draws = largest_tail_sample) {
    if (!model.bounded() && !model.traits().has_quantile) {
        throw LawError(model.is_modulated()
                           ? "with an unbounded regime, every regime needs a quantile function"
                           : "a law with unbounded edge charges needs a quantile function");
    }
    TailProfile profile;
    for (const M& regime : model.regimes()) {
        profile.regimes.push_back({edge_tails(regime, context, most_draws), {}});
    }
    profile.vertices = vertex_tails(model, context, most_draws);
    for (auto& [edges, gain] : profile.regimes) {
        gain = least_gain(edges, profile.vertices);
    }
    if (model.is_modulated()) {
        profile.edges = mixture(profile.regimes, model.chain().shares());
        profile.gain = dependable_gain(profile, model.chain().time_scale());
    } else {
        profile.edges = profile.regimes[0].edges;
        profile.gain = profile.regimes[0].gain;
    }
    return profile;
}

}  // namespace maxgrowth::detail

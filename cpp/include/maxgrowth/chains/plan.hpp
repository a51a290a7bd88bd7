// Chooses how to run forward chains for a law: the kind of chain, and which particles to keep.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/chains/window.hpp"
#include "maxgrowth/particles/scan_cost.hpp"
#include "maxgrowth/tails/tail_profile.hpp"

namespace maxgrowth::detail {

// Every particle above `cut`, in decreasing order.
struct ChainState {
    std::vector<double> positions{0.0};
    double cut = no_edge;
    std::size_t regime = unknown_regime;  // of the newest
};

enum class ChainKind : std::uint8_t {
    lanes,    // eight chains abreast; for short scans
    levels,   // counts on levels; for sparse charges 1 or -inf
    dense,    // one chain, reading every charge
    sparse,   // one chain, skipping missing edges
    records,  // one chain, jumping from record to record with the quantile function
};

// With the room that its container leaves around it.
inline constexpr double bytes_per_particle = 16;

// It follows from the law's tails and the nominal costs alone.
struct ChainPlan : TailProfile {
    ChainKind kind = ChainKind::dense;
    ChainKind single_kind = ChainKind::dense;  // the best for one chain alone
    Window window;
    double span = infinity;                      // about how many ranks a scan passes
    double kept = infinity;                      // about how many particles the window holds
    double step_cost = 0, single_step_cost = 0;  // nominal nanoseconds
    double least_edge_probability = 1;           // of any regime
    double spread = 1;                           // the greatest over that
    double switching = 1;                        // about how many steps the regimes remember

    std::size_t width() const { return kind == ChainKind::lanes ? lanes : 1; }

    // About how many bytes a running bundle takes.
    double memory() const {
        return kind == ChainKind::levels
                   ? 0
                   : bytes_per_particle * kept * (kind == ChainKind::lanes ? 2.0 * lanes : 1);
    }

    // About how many steps the state takes to renew itself.
    double time_scale() const {
        return larger(gain.steps_per_move(), std::isfinite(span) ? span : 1);
    }
};

// No chain keeps more particles than this (4 GB).
inline constexpr std::uint64_t most_particles = 250'000'000;

// The window must hold in every regime. `suprema` has one for each.
inline void choose_window(ChainPlan& plan, const std::vector<double>& suprema, double rows) {
    const Crowding crowding{plan.gain.mean, rows};
    plan.window = {0, 0};
    plan.span = 0;
    for (std::size_t r = 0; r < suprema.size(); ++r) {
        const auto& [edges, gain] = plan.regimes[r];
        const Window own = best_window(edges, suprema[r], crowding);
        plan.window = {larger(plan.window.rank, own.rank), larger(plan.window.gap, own.gap)};
        plan.span = larger(plan.span,
                           scan_span(edges, suprema[r], {larger(gain.mean, crowding.speed), rows}));
    }
    if (plan.window.rank < UINT64_MAX) {
        plan.kept = static_cast<double>(plan.window.rank) + crowding.within(plan.window.gap);
    }
}

// Lanes draw only where they need to, but a diluted law reads a few ranks further.
inline double lane_cost(double span, double draw_cost, bool is_diluted) {
    constexpr double share_drawn = 0.7, extra_ranks = 3;
    return (span + (is_diluted ? extra_ranks : 0)) *
           (share_drawn * draw_cost + (is_diluted ? cost::diluted_lane_rank : cost::lane_rank));
}

template <Model M>
void choose_kind(ChainPlan& plan, const M& model) {
    constexpr double longest_lane_scan = 200;  // lanes wait for the longest of eight scans
    constexpr double longest_costed = 1e6;  // stands in for the unknown length of an unbounded row
    constexpr double widest_level_spread = 16;  // or a sparse step walks down too many thin levels
    const Traits& traits = model.traits();
    const double p = plan.least_edge_probability;  // the sparsest regime has the longest scans
    const double regime_cost = model.is_modulated() ? cost::regime : 0;
    const double vertex_cost = model.vertex_traits().draw_cost + regime_cost;
    const double bookkeeping =
        cost::single_step + vertex_cost +
        (model.bounded() ? cost::insertion * std::sqrt(smaller(plan.span, 10 * longest_costed))
                         : 0);
    plan.kind = p < sparse_below ? ChainKind::sparse : ChainKind::dense;
    plan.step_cost = bookkeeping + lazy_scan_cost(traits, p, plan.span);
    const auto consider = [&](bool possible, ChainKind kind, double step_cost) {
        if (possible && step_cost < plan.step_cost) {
            plan.kind = kind;
            plan.step_cost = step_cost;
        }
    };
    consider(traits.has_quantile, ChainKind::records,
             bookkeeping + record_scan_cost(traits, p, smaller(2 * plan.kept, longest_costed)));
    consider(model.regimes()[0].on_levels() && plan.spread < widest_level_spread, ChainKind::levels,
             regime_cost + smaller(cost::packed_step + cost::unpacking * p, cost::level_step));
    plan.single_kind = plan.kind;
    plan.single_step_cost = plan.step_cost;
    consider(plan.span < longest_lane_scan && plan.gain.mean > 0, ChainKind::lanes,
             cost::lane_step + vertex_cost + lane_cost(plan.span, traits.draw_cost, p < 1));
}

// `rows` is above 1 for the systems of a slab.
template <Model M>
ChainPlan plan_chains(const M& model, Context& context,
                      std::uint64_t most_draws = largest_tail_sample, double rows = 1) {
    ChainPlan plan;
    static_cast<TailProfile&>(plan) = profile_tails(model, context, most_draws);
    plan.switching = model.chain().time_scale();
    const auto [sparsest, densest] =
        std::ranges::minmax_element(model.regimes(), {}, &M::edge_probability);
    plan.least_edge_probability = sparsest->edge_probability();
    plan.spread = densest->edge_probability() / plan.least_edge_probability;
    if (model.bounded()) {
        std::vector<double> suprema;
        for (const M& regime : model.regimes()) {
            suprema.push_back(regime.supremum());
        }
        choose_window(plan, suprema, rows);
    }
    choose_kind(plan, model);
    if (!model.bounded() && plan.gain.mean > 0) {
        plan.span = plan.time_scale();  // the ranks among which particles land
    }
    return plan;
}

inline void require_room(std::size_t particles) {
    if (particles > most_particles) {
        throw WorkLimitError(
            "the particles that can still matter do not fit in memory; use a smaller graph");
    }
}

}  // namespace maxgrowth::detail

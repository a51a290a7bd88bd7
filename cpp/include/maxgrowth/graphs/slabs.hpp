// Jobs of independent slabs.
#pragma once

#include <cmath>
#include <span>

#include "maxgrowth/graphs/graph_unit.hpp"
#include "maxgrowth/graphs/slab.hpp"
#include "maxgrowth/run/blocks.hpp"
#include "maxgrowth/run/limits.hpp"

namespace maxgrowth::detail {

// It throws if the particles of one slab would not fit in memory. It is immutable, so threads share
// it.
template <Model M>
class Slabs {
public:
    // Plans for `size` slabs on the columns 0..n.
    Slabs(M model, std::uint64_t n, RowOrder order, std::uint64_t size, std::uint64_t seed,
          Control& control)
        : model_(std::move(model)), n_(n), order_(std::move(order)), seed_(seed) {
        // The first column has no cuts yet, and costs the square of the rows.
        constexpr std::uint64_t tallest = 16;  // rows for each column
        if (order_.is_chain() && !model_.is_modulated() && order_.size() / tallest > n_) {
            n_ = std::exchange(order_, RowOrder(n_ + 1)).size() - 1;  // the same graph, transposed
        }
        const auto rows = static_cast<double>(order_.size());
        const double columns = static_cast<double>(n_) + 1;
        const double vertices = rows * columns;
        Context context({seed, pilot_stage, 0}, control);
        plan_ = plan_chains(model_, context, tail_sample_for(vertices * static_cast<double>(size)),
                            rows);
        if (!model_.bounded()) {
            choose_window(plan_, ceilings(vertices), rows);
        }
        change_to_graph_unit(model_, plan_);
        plan_.kept = smaller(plan_.kept, vertices);
        // A particle climbs until about `kept` others, from a triangle of vertices, lie above it.
        const double climbed =
            plan_.kept < vertices ? smaller(std::sqrt(2 * plan_.kept), rows) : rows;
        const bool on_levels = plan_.single_kind == ChainKind::levels;
        cost_ = vertices *
                (smaller(plan_.single_step_cost, cost::single_step + vertices) +
                 (climbed + rows / columns) *
                     (on_levels ? cost::slab_level_insertion
                                : cost::slab_insertion + cost::insertion * std::sqrt(plan_.kept)));
        constexpr double least_room = 256;  // particles, since a system forgets whole chunks
        memory_ = rows * (on_levels ? static_cast<double>(Levels(plan_.spread).bytes())
                                    : bytes_per_particle *
                                          larger(larger(plan_.kept, rows) / 2, least_room));
        require_room(static_cast<std::size_t>(smaller(memory_ / bytes_per_particle, 1e18)));
    }

    // Nominal nanoseconds a slab, and bytes a thread.
    double cost() const { return cost_; }
    double memory() const { return memory_; }

    // One value for each slab, in the user's units. It reports vertices.
    void fill(std::span<double> out, PathEnds ends, const Execution& execution = {}) const {
        const auto block_size = static_cast<std::size_t>(std::ceil(usual_block_cost / 2 / cost_));
        fill_blocks(out, block_size, execution,
                    [&](std::uint64_t block, std::span<double> part, Control& control) {
                        Context context({seed_, 0, block}, control);
                        switch (plan_.single_kind) {
                            case ChainKind::levels:
                                return run<SlabLevels>(part, ends, context);
                            case ChainKind::sparse:
                                return run<SlabParticles<SparseRows>>(part, ends, context);
                            case ChainKind::records:
                                return run<SlabParticles<RecordRows>>(part, ends, context);
                            default:
                                return run<SlabParticles<DenseRows>>(part, ends, context);
                        }
                    });
    }

private:
    // Keeping every particle in every row would take rows^2 n of them. But a vertex meets no charge
    // above these, except at the window's own odds, so they can stand in for the suprema.
    std::vector<double> ceilings(double vertices) const {
        std::vector<double> found;
        for (const M& regime : model_.regimes()) {
            std::array top{std::exp(-window_e_folds) / vertices};
            try {
                regime.upper_quantile(top);
            } catch (const LawError&) {  // the law cannot tell so far out
                top[0] = infinity;
            }
            const TailGrid& known = plan_.regimes[found.size()].edges;
            found.push_back(regime.bounded() || known.empty()
                                ? regime.supremum()
                                : larger(top[0], known.back().charge));
        }
        return found;
    }

    template <SlabSystem S>
    void run(std::span<double> out, PathEnds ends, Context& context) const {
        Slab<S> slab(model_, plan_, order_, context);
        for (double& time : out) {
            time = in_range(slab.run(n_, ends), model_.unit());
        }
    }

    M model_;
    std::uint64_t n_;
    RowOrder order_;
    std::uint64_t seed_;
    ChainPlan plan_;
    double cost_ = 0, memory_ = 0;
};

}  // namespace maxgrowth::detail

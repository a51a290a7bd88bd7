// Heaviest paths in finite graphs on the vertices 0..n, exact in law. The particle added at step
// t sits at W_t, so a graph costs n steps of a chain from delta_0.
#pragma once

#include <span>
#include <vector>

#include "maxgrowth/chains/make_bundle.hpp"
#include "maxgrowth/graphs/graph_unit.hpp"
#include "maxgrowth/graphs/path_ends.hpp"
#include "maxgrowth/run/blocks.hpp"
#include "maxgrowth/run/limits.hpp"

namespace maxgrowth::detail {

// A job of independent graphs on one row. It throws if their particles would not fit in memory. It
// is immutable, so threads share it.
template <Model M>
class FiniteGraphs {
public:
    // Plans for `size` graphs.
    FiniteGraphs(M model, std::uint64_t n, std::uint64_t size, std::uint64_t seed, Control& control)
        : model_(std::move(model)), n_(n), seed_(seed) {
        Context context({seed, pilot_stage, 0}, control);
        plan_ = plan_chains(model_, context,
                            tail_sample_for(static_cast<double>(n) * static_cast<double>(size)));
        change_to_graph_unit(model_, plan_);
        if (size < lanes / 2) {
            plan_.kind = plan_.single_kind;
        }
        plan_.kept = smaller(plan_.kept, static_cast<double>(n));
        // No scan is longer than the graph.
        plan_.step_cost = smaller(plan_.step_cost, longest_bookkeeping + static_cast<double>(n));
        require_room(static_cast<std::size_t>(plan_.memory() / bytes_per_particle));
        const double bundle_cost = static_cast<double>(plan_.width()) *
                                   (cost::graph_start + static_cast<double>(n) * plan_.step_cost);
        block_size_ =
            plan_.width() * static_cast<std::size_t>(std::ceil(usual_block_cost / 2 / bundle_cost));
    }

    // Nominal nanoseconds a graph, and bytes a thread.
    double cost() const { return static_cast<double>(n_) * plan_.step_cost; }
    double memory() const { return plan_.memory(); }

    // One value for each graph, in the user's units. An end that cannot be reached gives -inf.
    void fill(std::span<double> out, PathEnds ends, const Execution& execution = {}) const {
        fill_blocks(out, block_size_, execution,
                    [&](std::uint64_t block, std::span<double> part, Control& control) {
                        Context context({seed_, 0, block}, control);
                        run_graphs(*make_bundle(model_, plan_, context), part, ends, context);
                    });
    }

    // W_0 .. W_n of one graph; `out` has n + 1 places.
    void fill_trajectory(std::span<double> out, Control& control) const {
        Context context({seed_, 0, 0}, control);
        const auto bundle = make_bundle(model_, plan_, context);
        bundle->start(std::vector<ChainState>(bundle->width()), false);
        for (std::size_t t = 0; t < out.size(); ++t) {
            bundle->run(t > 0 ? 1 : 0);
            out[t] = in_range(bundle->last(0), model_.unit());
        }
    }

private:
    // Nominal nanoseconds a step, beside its scan.
    static constexpr double longest_bookkeeping = 500;

    void run_graphs(Bundle& bundle, std::span<double> out, PathEnds ends, Context& context) const {
        constexpr std::uint64_t steps_between_reports = 1 << 18;
        const bool free_start = ends == PathEnds::anywhere;
        std::vector<ChainState> states(bundle.width());
        Buffer first_vertices = model_.vertex_charges(context);
        for (std::size_t first = 0; first < out.size(); first += bundle.width()) {
            const std::size_t count = std::min(bundle.width(), out.size() - first);
            for (ChainState& state : states) {
                state.positions[0] = free_start ? first_vertices.take() : 0;
            }
            bundle.start(states, free_start);
            for (std::uint64_t left = n_; left > steps_between_reports;
                 left -= steps_between_reports) {
                bundle.run(steps_between_reports);
                context.control.report(count * steps_between_reports);
            }
            bundle.run(last_stretch(steps_between_reports));
            for (std::size_t k = 0; k < count; ++k) {
                out[first + k] = in_range(
                    ends == PathEnds::to_end ? bundle.last(k) : bundle.front(k), model_.unit());
            }
        }
        context.control.report(out.size() * last_stretch(steps_between_reports));
    }

    std::uint64_t last_stretch(std::uint64_t stretch) const {
        return n_ == 0 ? 0 : (n_ - 1) % stretch + 1;
    }

    M model_;
    std::uint64_t n_, seed_;
    ChainPlan plan_;
    std::size_t block_size_ = 1;
};

}  // namespace maxgrowth::detail

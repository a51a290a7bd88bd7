// The entry points for finite graphs on the vertices 0..n, in one row or several. They are exact in
// law.
#pragma once

#include <vector>

#include "maxgrowth/graphs/finite_graphs.hpp"
#include "maxgrowth/graphs/slabs.hpp"
#include "maxgrowth/vertex_charges.hpp"

namespace maxgrowth {

// Which paths count, and the shape of the graph.
struct PassageOptions {
    PathEnds ends = PathEnds::to_end;
    RowOrder rows = 1;  // a count, or RowOrder({{0, 1}, {0, 2}})
};

// The heaviest charge of a path in each of `size` independent graphs; no_edge if there is none.
template <GraphLaw Law>
std::vector<double> passage_times(Law law, std::uint64_t n, std::size_t size, std::uint64_t seed,
                                  const PassageOptions& options = {},
                                  const Execution& execution = {}) {
    std::vector<double> times(size);
    const auto fill = [&](auto plan) {
        detail::run_one(execution, plan).fill(times, options.ends, execution);
    };
    if (options.rows.size() == 1) {
        fill([&](Control& control) {
            return detail::FiniteGraphs(detail::to_model(law), n, size, seed, control);
        });
    } else {
        fill([&](Control& control) {
            return detail::Slabs(detail::to_model(law), n, options.rows, size, seed, control);
        });
    }
    return times;
}

// W_0 .. W_n in one graph.
template <GraphLaw Law>
std::vector<double> trajectory(Law law, std::size_t n, std::uint64_t seed,
                               const Execution& execution = {}) {
    detail::require(n < SIZE_MAX, "n", "less than the size of memory", static_cast<double>(n));
    return detail::run_one(execution, [&](Control& control) {
        std::vector<double> weights(n + 1);
        detail::FiniteGraphs(detail::to_model(law), n, 1, seed, control)
            .fill_trajectory(weights, control);
        return weights;
    });
}

}  // namespace maxgrowth

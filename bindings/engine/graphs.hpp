// Finite graphs, random and given.
#pragma once

#include "maxgrowth/graphs/digraph.hpp"
#include "maxgrowth/graphs/path.hpp"
#include "maxgrowth/graphs/path_ends.hpp"
#include "maxgrowth/graphs/row_order.hpp"
#include "model.hpp"

namespace maxgrowth::detail::compiled {

// A job of independent random graphs of any kind, as its plan has it.
struct Graphs {
    double cost, memory;  // nominal nanoseconds a graph, and bytes a thread
    std::function<void(std::span<double>, PathEnds, const Execution&)> fill;
};

Graphs plan_graphs(const AnyModel& model, std::uint64_t n, const RowOrder& rows, std::uint64_t size,
                   std::uint64_t seed, Control& control);
void fill_trajectory(const AnyModel& model, std::span<double> out, std::uint64_t seed,
                     Control& control);

RowOrder row_order(const std::vector<RowOrder::Pair>& pairs, const Control& control);
Digraph digraph(std::size_t size, std::span<const std::size_t> tails,
                std::span<const std::size_t> heads, std::span<const double> charges,
                const Control& control);
Path path_in_digraph(const Digraph& graph, const PathQuery& query, const Control& control);
Path path_in_matrix(std::span<const double> matrix, std::size_t size, const PathQuery& query,
                    const Control& control);

}  // namespace maxgrowth::detail::compiled

#include "graphs.hpp"

#include "maxgrowth/graphs/finite_graphs.hpp"
#include "maxgrowth/graphs/slabs.hpp"
#include "maxgrowth/heaviest_path.hpp"
#include "shared_chains.hpp"

namespace maxgrowth::detail::compiled {
namespace {

Graphs of_any_kind(const auto& graphs) {
    return {graphs.cost(), graphs.memory(),
            [graphs](std::span<double> out, PathEnds ends, const Execution& execution) {
                graphs.fill(out, ends, execution);
            }};
}

}  // namespace

Graphs plan_graphs(const AnyModel& model, std::uint64_t n, const RowOrder& rows, std::uint64_t size,
                   std::uint64_t seed, Control& control) {
    return rows.size() == 1 ? of_any_kind(FiniteGraphs(model, n, size, seed, control))
                            : of_any_kind(Slabs(model, n, rows, size, seed, control));
}

void fill_trajectory(const AnyModel& model, std::span<double> out, std::uint64_t seed,
                     Control& control) {
    FiniteGraphs(model, out.size() - 1, 1, seed, control).fill_trajectory(out, control);
}

RowOrder row_order(const std::vector<RowOrder::Pair>& pairs, const Control& control) {
    return RowOrder(pairs, control);
}

Digraph digraph(std::size_t size, std::span<const std::size_t> tails,
                std::span<const std::size_t> heads, std::span<const double> charges,
                const Control& control) {
    return {size, tails, heads, charges, control};
}

Path path_in_digraph(const Digraph& graph, const PathQuery& query, const Control& control) {
    return heaviest_path(graph, query, control);
}

Path path_in_matrix(std::span<const double> matrix, std::size_t size, const PathQuery& query,
                    const Control& control) {
    return heaviest_path(matrix, size, control, query);
}

}  // namespace maxgrowth::detail::compiled

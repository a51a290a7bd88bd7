// The heaviest path of one given graph, in time linear in its edges.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "maxgrowth/graphs/digraph.hpp"
#include "maxgrowth/graphs/path.hpp"
#include "maxgrowth/run/blocks.hpp"

namespace maxgrowth {

namespace detail {

// The edges i < j of a square matrix.
class UpperTriangle {
public:
    UpperTriangle(std::span<const double> matrix, std::size_t size) : matrix_(matrix), size_(size) {
        if (size == 0 || matrix.size() / size < size) {
            throw std::invalid_argument(
                "a graph of " + std::to_string(size) +
                " vertices needs at least one, and their square of charges, "
                "but the matrix holds " +
                std::to_string(matrix.size()));
        }
    }

    std::size_t size() const { return size_; }
    static std::size_t vertex_at(std::size_t step) { return step; }

    void each_edge(std::size_t tail, auto visit) const {
        for (std::size_t head = tail + 1; head < size_; ++head) {
            require_charge(matrix_[tail * size_ + head], tail, head);
            visit(head, matrix_[tail * size_ + head]);
        }
    }

private:
    std::span<const double> matrix_;
    std::size_t size_;
};

// With every charge times `scale`. There is no result if any sum overflows.
std::optional<Path> scaled_path(const auto& graph, const PathQuery& query, double scale,
                                const Control& control) {
    constexpr std::size_t none = SIZE_MAX;
    std::vector<double> best(graph.size(), query.source ? no_edge : 0);
    std::vector<std::size_t> previous(graph.size(), none);
    bool overflowed = false;
    const auto plus = [&](double sum, double charge) {
        const double total = sum + scale * charge;
        overflowed |= std::isinf(total) && sum > no_edge && charge > no_edge;
        return total;
    };
    for (std::size_t step = 0; step < graph.size() && !overflowed; ++step) {
        control.check();
        const std::size_t tail = graph.vertex_at(step);
        const double own = query.vertex_charges.empty() ? 0 : query.vertex_charges[tail];
        const double reached = best[tail] = tail == query.source ? 0 : plus(best[tail], own);
        graph.each_edge(tail, [&](std::size_t head, double charge) {
            if (const double total = plus(reached, charge); total > best[head]) {
                best[head] = total;
                previous[head] = tail;
            }
        });
    }
    if (overflowed) {
        return std::nullopt;
    }
    const auto highest = std::max_element(best.begin(), best.end()) - best.begin();
    std::size_t vertex = query.target.value_or(static_cast<std::size_t>(highest));
    Path path{best[vertex], {}};
    for (; path.charge > no_edge && vertex != none; vertex = previous[vertex]) {
        path.vertices.push_back(vertex);
    }
    std::reverse(path.vertices.begin(), path.vertices.end());
    return path;
}

Path heaviest_path_of(const auto& graph, const PathQuery& query, const Control& control) {
    const std::span<const double> own = query.vertex_charges;
    if (larger(query.source.value_or(0), query.target.value_or(0)) >= graph.size() ||
        (!own.empty() && own.size() != graph.size()) ||
        !std::all_of(own.begin(), own.end(), [](double charge) { return std::isfinite(charge); })) {
        throw std::invalid_argument(
            "the ends of a path must be vertices, and vertex charges finite and one for each");
    }
    if (std::optional<Path> path = scaled_path(graph, query, 1, control)) {
        return *path;
    }
    // Only the answer has to be in range, since -1e308 is often written for no edge.
    constexpr double safe_scale = 0x1p-48;  // no path has so many charges
    Path path = scaled_path(graph, query, safe_scale, control).value_or(Path{infinity, {}});
    path.charge = in_range(path.charge, 1 / safe_scale);
    return path;
}

}  // namespace detail

// matrix[i * size + j] is the charge of the edge i < j; the rest of the matrix is not read.
inline Path heaviest_path(std::span<const double> matrix, std::size_t size, const Control& control,
                          const PathQuery& query) {
    return detail::heaviest_path_of(detail::UpperTriangle(matrix, size), query, control);
}

// From the first vertex to the last.
inline Path heaviest_path(std::span<const double> matrix, std::size_t size,
                          const Control& control = {}) {
    return heaviest_path(matrix, size, control, {0, size - 1});
}

inline Path heaviest_path(const Digraph& graph, const PathQuery& query = {},
                          const Control& control = {}) {
    if (!graph.cycle().empty()) {
        throw std::invalid_argument("the graph has a cycle through vertex " +
                                    std::to_string(graph.cycle().front()));
    }
    return detail::heaviest_path_of(graph, query, control);
}

}  // namespace maxgrowth

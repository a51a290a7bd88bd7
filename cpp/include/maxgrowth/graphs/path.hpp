// A path of a given graph, and the question that it answers.
#pragma once

#include <optional>
#include <span>
#include <vector>

namespace maxgrowth {

// The heaviest path that a PathQuery allows.
struct Path {
    double charge;
    std::vector<std::size_t> vertices;  // empty if the target cannot be reached
};

// An end that is not set is free. The first vertex's charge counts only if the source is free.
struct PathQuery {
    std::optional<std::size_t> source = std::nullopt, target = std::nullopt;
    std::span<const double> vertex_charges = {};  // none, or a finite one for each vertex
};

}  // namespace maxgrowth

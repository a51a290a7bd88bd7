// Which tasks a project's uncertainty and risks reach.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "maxgrowth/scheduling/network.hpp"

namespace maxgrowth::detail {

// By task, which of the project's uncertainties it has. The nearest wins: the task's own, then that
// of the closest group above it, and then the whole project's.
template <ChargeSampler Law>
std::vector<std::optional<std::size_t>> uncertainty_by_task(const Project<Law>& project,
                                                            const Network& network) {
    std::vector<std::optional<std::size_t>> found(network.tasks);
    std::optional<std::size_t> general;
    for (std::size_t index = 0; index < project.uncertainty.size(); ++index) {
        const std::optional<std::size_t> task = project.uncertainty[index].task;
        if (task.value_or(0) >= network.tasks) {
            throw std::invalid_argument("an uncertainty is of no task");
        }
        (task ? found[*task] : general) = index;
    }
    for (const std::size_t node : network.order) {
        if (node < network.tasks && !found[node]) {
            const std::size_t group = network.nodes[node].group;
            found[node] = group == absent ? general : found[group];
        }
    }
    return found;
}

// The tasks that a risk strikes, each once. No group is among them, and no finished task.
template <ChargeSampler Law>
std::vector<std::size_t> tasks_of(const Risk<Law>& risk, const Network& network) {
    std::vector<bool> is_named(network.tasks, !risk.tasks);
    for (const std::size_t task : risk.tasks.value_or(std::vector<std::size_t>())) {
        if (task >= network.tasks) {
            throw std::invalid_argument(name_of(risk) + " strikes what is no task");
        }
        is_named[task] = true;
    }
    std::vector<std::size_t> found;
    for (const std::size_t node : network.order) {
        const Node& own = network.nodes[node];
        if (node < network.tasks) {
            is_named[node] = is_named[node] || (own.group != absent && is_named[own.group]);
            if (is_named[node] && own.remaining > 0) {
                found.push_back(node);
            }
        }
    }
    return found;
}

// By risk, the FNV-1a hash of its name. Risks that share a name are told apart by their order.
template <ChargeSampler Law>
std::vector<std::uint64_t> hashed_names_of(const std::vector<Risk<Law>>& risks) {
    constexpr std::uint64_t basis = 0xcbf29ce484222325, prime = 0x100000001b3;
    std::map<std::string, std::size_t> seen;
    std::vector<std::uint64_t> found;
    for (const Risk<Law>& risk : risks) {
        std::uint64_t hash = basis;
        for (const char letter : risk.name + ':' + std::to_string(seen[risk.name]++)) {
            hash = (hash ^ static_cast<unsigned char>(letter)) * prime;
        }
        found.push_back(hash);
    }
    return found;
}

}  // namespace maxgrowth::detail

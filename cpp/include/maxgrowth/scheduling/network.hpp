// A project's nodes, sorted once for all of its scenarios.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "maxgrowth/graphs/digraph.hpp"
#include "maxgrowth/scheduling/inequalities.hpp"

namespace maxgrowth::detail {

// The numbers from 0 up to a count, in a list for each key. It is a counting sort.
class Lists {
public:
    Lists(std::size_t keys, std::size_t count, auto key_of) : starts_(keys + 1), items_(count) {
        for (std::size_t item = 0; item < count; ++item) {
            ++starts_[key_of(item)];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (std::size_t item = count; item-- > 0;) {
            items_[--starts_[key_of(item)]] = item;
        }
    }

    std::span<const std::size_t> operator[](std::size_t key) const {
        return std::span(items_).subspan(starts_[key], starts_[key + 1] - starts_[key]);
    }

private:
    std::vector<std::size_t> starts_, items_;
};

// Inequalities that are all settled, with an order of the nodes in which each leads to a later
// one. It throws CycleError if there is no such order.
class Network : public Inequalities {
public:
    template <ChargeSampler Law>
    Network(const Project<Law>& project, const Lengths& plan, const Control& control)
        : Inequalities(project),
          target(project.target ? nodes[*project.target].exit : absent),
          order(sorted(project, control)),
          into(nodes.size(), all.size(), [&](std::size_t k) { return all[k].to; }) {
        if (!unsettled.empty()) {
            settle(plan);
        }
    }

    double duration(std::size_t node, const Lengths& lengths) const {
        return nodes[node].remaining * lengths.durations[nodes[node].task];
    }

    // The least that s[to] - s[from] may be.
    double gap(const Inequality& own, const Lengths& lengths) const {
        const double lag = own.lag + (own.link == absent ? 0 : lengths.lags[own.link]);
        return own.alpha * duration(own.from, lengths) + lag - own.beta * duration(own.to, lengths);
    }

    // `starts` must have those of the earlier nodes.
    double earliest_start(std::size_t node, std::span<const double> starts,
                          const Lengths& lengths) const {
        double start = nodes[node].not_before;
        for (const std::size_t k : into[node]) {
            start = larger(start, starts[all[k].from] + gap(all[k], lengths));
        }
        return start;
    }

    // Relative to the latest end. Two paths that tie can differ by a few roundings for each link.
    double tie_tolerance() const {
        std::vector<std::size_t> roundings(nodes.size(), 1);
        for (const std::size_t node : order) {
            for (const std::size_t k : into[node]) {
                const std::size_t own = all[k].alpha == 1 && all[k].beta == 0 ? 1 : 3;
                roundings[node] = larger(roundings[node], roundings[all[k].from] + own);
            }
        }
        return 4 * 0x1p-53 * static_cast<double>(std::ranges::max(roundings) + 1);
    }

    std::size_t target;  // the node that ends the project, or `absent` if any may
    std::vector<std::size_t> order;
    Lists into;  // by node, the inequalities that hold it

private:
    template <ChargeSampler Law>
    std::vector<std::size_t> sorted(const Project<Law>& project, const Control& control) const {
        std::vector<std::size_t> found(nodes.size());
        // The user's own order is kept if it serves, since their laws then lie in order in memory.
        if (std::ranges::all_of(all, [](const Inequality& own) { return own.from < own.to; })) {
            std::iota(found.begin(), found.end(), 0);
            return found;
        }
        std::vector<std::size_t> tails, heads;
        for (const Inequality& own : all) {
            tails.push_back(own.from);
            heads.push_back(own.to);
        }
        const Digraph graph(nodes.size(), tails, heads, std::vector<double>(all.size()), control);
        if (!graph.cycle().empty()) {
            const std::vector<std::size_t> cycle = tasks_of(graph.cycle());
            throw CycleError("the project has a cycle through " + name_of(project, cycle[0]),
                             cycle);
        }
        for (std::size_t step = 0; step < found.size(); ++step) {
            found[step] = graph.vertex_at(step);
        }
        return found;
    }

    std::vector<std::size_t> tasks_of(std::span<const std::size_t> cycle) const {
        std::vector<std::size_t> found;
        for (const std::size_t node : cycle) {
            if (found.empty() || found.back() != nodes[node].task) {
                found.push_back(nodes[node].task);
            }
        }
        if (found.size() > 1 && found.back() == found.front()) {
            found.pop_back();
        }
        return found;
    }

    // A forward pass through the plan. By the exit of a group, all of its members have started.
    void settle(const Lengths& plan) {
        const Lists leaving(tasks, unsettled.size(),
                            [&](std::size_t k) { return unsettled[k].predecessor; });
        std::vector<double> starts(nodes.size());
        std::vector<std::size_t> firsts(tasks, absent);  // the node with which each task starts
        for (const std::size_t node : order) {
            starts[node] = earliest_start(node, starts, plan);
            const std::size_t task = nodes[node].task;
            if (node != nodes[task].exit) {
                continue;
            }
            if (!is_group(task)) {
                firsts[task] = nodes[task].started == absent ? task : nodes[task].started;
            }
            const std::size_t first = firsts[task];
            const double length =
                is_group(task) ? starts[node] - starts[first] : plan.durations[task];
            for (const std::size_t k : leaving[task]) {
                Inequality& own = all[unsettled[k].inequality];
                own.lag = unsettled[k].share * length;
                if (unsettled[k].leaves_start) {
                    own.from = first;
                    own.alpha = 0;
                }
            }
            if (const std::size_t group = nodes[task].group; group != absent) {
                std::size_t& best = firsts[group];
                if (best == absent ||
                    std::pair(starts[first], first) < std::pair(starts[best], best)) {
                    best = first;
                }
            }
        }
        unsettled.clear();
    }
};

}  // namespace maxgrowth::detail

// A project's nodes, sorted once for all of its scenarios.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "maxgrowth/graphs/digraph.hpp"
#include "maxgrowth/scheduling/routing.hpp"

namespace maxgrowth::detail {

// Inequalities that are all settled, with an order of the nodes in which each leads to a later
// one. It throws CycleError if there is no such order.
class Network : public Inequalities {
public:
    // A task whose stored start, an instant, is later than its links explain is held there. That
    // needs calendars.
    template <ChargeSampler Law>
    Network(const Project<Law>& project, const Lengths& plan, const Control& control,
            std::span<const double> stored_starts = {})
        : Inequalities(project),
          target(project.target ? nodes[*project.target].exit : absent),
          order(sorted(project, control)),
          into(by_head()) {
        if (!calendars.empty()) {
            auto routed = Router(*this, project, plan, stored_starts).route(order, into);
            order = std::move(routed.order);
            held = std::move(routed.held);
            target = project.target ? target : routed.end;
            into = by_head();
        } else if (!unsettled.empty()) {
            Settler settler(*this, plan);
            std::vector<double> starts(nodes.size());
            for (const std::size_t node : order) {
                starts[node] = earliest_start(node, starts, plan);
                settler.visit(node, starts);
            }
        }
        unsettled.clear();
        for (const std::size_t task : project.milestones) {
            milestones.push_back(nodes[task].exit);
        }
    }

    // Whether any node's times are not those of the main calendar.
    bool converts() const {
        return std::ranges::any_of(nodes, [](const Node& node) {
            return node.calendar != Calendars::main_calendar || node.converts_from != absent;
        });
    }

    // The project's end on a calendar, from that of the node which ends it.
    double project_end_on(std::size_t calendar, double end) const {
        return target == absent
                   ? calendars.converted(end, Calendars::main_calendar, Event::finish, calendar)
                   : end_on(calendar, target, end);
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
        constexpr double of_conversions = 1e-10;
        return larger(4 * 0x1p-53 * static_cast<double>(std::ranges::max(roundings) + 1),
                      converts() ? of_conversions : 0);
    }

    std::size_t target;  // the node that ends the project, or `absent` if any may
    std::vector<std::size_t> order;
    Lists into;  // by node, the inequalities that hold it
    std::vector<std::size_t> held;
    std::vector<std::size_t> milestones;  // the nodes at whose ends the project's milestones end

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

    Lists by_head() const {
        return {nodes.size(), all.size(), [&](std::size_t k) { return all[k].to; }};
    }
};

}  // namespace maxgrowth::detail

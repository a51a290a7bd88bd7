// Settles the links that leave a group or a started task, in a forward pass through the plan.
#pragma once

#include <span>
#include <vector>

#include "maxgrowth/scheduling/inequalities.hpp"
#include "maxgrowth/scheduling/lists.hpp"

namespace maxgrowth::detail {

// Its arguments must outlive it.
class Settler {
public:
    Settler(Inequalities& system, const Lengths& plan)
        : system_(system),
          plan_(plan),
          leaving_(system.tasks, system.unsettled.size(),
                   [&](std::size_t k) { return system.unsettled[k].predecessor; }),
          firsts_(system.tasks, absent) {}

    // For each node in order, once it has its start. By the exit of a group, all of its members
    // have started.
    void visit(std::size_t node, std::span<const double> starts) {
        const std::vector<Node>& nodes = system_.nodes;
        const std::size_t task = nodes[node].task;
        if (node != nodes[task].exit) {
            return;
        }
        if (!system_.is_group(task)) {
            firsts_[task] = nodes[task].started == absent ? task : nodes[task].started;
        }
        const auto start_on = [&](std::size_t calendar, std::size_t of) {
            return system_.start_on(calendar, of, starts[of]);
        };
        const std::size_t first = firsts_[task], clock = system_.calendars.clock();
        for (const std::size_t k : leaving_[task]) {
            const Inequalities::Unsettled& link = system_.unsettled[k];
            Inequality& inequality = system_.all[link.inequality];
            inequality.lag =
                link.share * (system_.is_group(task) ? start_on(Calendars::main_calendar, node) -
                                                           start_on(Calendars::main_calendar, first)
                                                     : plan_.durations[task]);
            if (link.leaves_start) {
                inequality.from = first;
                inequality.alpha = 0;
            }
        }
        if (const std::size_t group = nodes[task].group; group != absent) {
            std::size_t& best = firsts_[group];
            if (best == absent ||
                std::pair(start_on(clock, first), first) < std::pair(start_on(clock, best), best)) {
                best = first;
            }
        }
    }

private:
    Inequalities& system_;
    const Lengths& plan_;
    Lists leaving_;
    std::vector<std::size_t> firsts_;  // the node with which each task starts
};

}  // namespace maxgrowth::detail

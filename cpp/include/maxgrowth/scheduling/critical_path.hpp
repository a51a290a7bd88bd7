// The critical path method on one scenario, in plain scalar code. It is the definition that the
// kernels are tested against, and it gives the plan.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/scheduling/network.hpp"

namespace maxgrowth::detail {

// `starts` and `ends` are by task, in the times of each one's node.
inline void add_instants(Schedule& found, const Network& network, std::span<const double> starts,
                         std::span<const double> ends) {
    const Calendars& calendars = network.calendars;
    found.start_instant.assign(network.tasks, 0);
    found.end_instant.assign(network.tasks, 0);
    for (std::size_t task = 0; task < network.tasks; ++task) {
        double &start = found.start_instant[task], &end = found.end_instant[task];
        if (network.is_group(task)) {
            start = calendars.instant_at(found.start[task], Calendars::main_calendar, Event::start);
            end = calendars.instant_at(found.end[task], Calendars::main_calendar, Event::finish);
        } else {
            const std::size_t started = network.nodes[task].started;
            end = network.end_on(calendars.clock(), task, ends[task]);
            start = started != absent
                        ? network.nodes[started].instant
                        : smaller(network.start_on(calendars.clock(), task, starts[task]), end);
        }
    }
    // Members may work while the main calendar does not.
    for (std::size_t step = network.order.size(); step-- > 0;) {
        const std::size_t node = network.order[step];
        if (const std::size_t group = network.nodes[node].group; group != absent) {
            double &start = found.start_instant[group], &end = found.end_instant[group];
            start = smaller(start, found.start_instant[node]);
            end = larger(end, found.end_instant[node]);
        }
    }
}

// The network and the lengths must outlive it.
class CriticalPathMethod {
public:
    CriticalPathMethod(const Network& network, const Lengths& lengths)
        : network_(network),
          lengths_(lengths),
          readies_(network.nodes.size()),
          starts_(readies_),
          ends_(readies_),
          slacks_(readies_),
          is_critical_(readies_.size()) {
        pass_forward();
        pass_backward();
    }

    // It has one time.
    Schedule schedule() const {
        constexpr std::size_t main_calendar = Calendars::main_calendar;
        Schedule found{.times = {network_.project_end_on(main_calendar, end_)},
                       .criticality = {},
                       .start = {},
                       .slack = {},
                       .critical_path = critical_path(),
                       .sensitivity = std::vector<double>(network_.tasks)};
        for (std::size_t task = 0; task < network_.tasks; ++task) {
            const Node& own = network_.nodes[task];
            const bool is_group = network_.is_group(task);
            const std::size_t first = own.started == absent ? task : own.started;
            found.start.push_back(
                is_group ? infinity : network_.start_on(main_calendar, first, readies_[first]));
            found.end.push_back(network_.end_on(main_calendar, own.exit, ends_[own.exit]));
            found.slack.push_back(is_group ? infinity : working_slack(task));
            found.criticality.push_back(!is_group && is_critical(task) ? 1 : 0);
        }
        // Members come after their group in the order.
        for (std::size_t step = network_.order.size(); step-- > 0;) {
            const std::size_t node = network_.order[step];
            if (const std::size_t group = network_.nodes[node].group; group != absent) {
                found.start[group] = smaller(found.start[group], found.start[node]);
                found.end[group] = larger(found.end[group], found.end[node]);
                found.slack[group] = smaller(found.slack[group], found.slack[node]);
                found.criticality[group] =
                    larger(found.criticality[group], found.criticality[node]);
            }
        }
        for (const std::size_t node : network_.milestones) {
            found.milestones.push_back({{network_.end_on(main_calendar, node, ends_[node])}, {}});
            if (!network_.calendars.empty()) {
                found.milestones.back().instants = {
                    network_.end_on(network_.calendars.clock(), node, ends_[node])};
            }
        }
        if (!network_.calendars.empty()) {
            found.instants = {network_.project_end_on(network_.calendars.clock(), end_)};
            add_instants(found, network_, readies_, ends_);
        }
        return found;
    }

private:
    void pass_forward() {
        double scale = 0;
        for (const std::size_t node : network_.order) {
            readies_[node] = network_.earliest_start(node, starts_, lengths_);
            starts_[node] = network_.passed_on(node, readies_[node], lengths_);
            ends_[node] = in_range(starts_[node] + network_.duration(node, lengths_), 1);
            scale = larger(scale, std::abs(ends_[node]));
        }
        end_ = network_.target == absent ? std::ranges::max(ends_) : ends_[network_.target];
        tolerance_ = network_.tie_tolerance() * scale;
    }

    // A node can slip by what the next node can, plus what the inequality between them has to
    // spare.
    void pass_backward() {
        for (std::size_t node = 0; node < slacks_.size(); ++node) {
            const bool may_end_it = network_.target == absent || node == network_.target;
            slacks_[node] = may_end_it ? end_ - ends_[node] : infinity;
            is_critical_[node] = slacks_[node] <= tolerance_;
        }
        for (std::size_t step = network_.order.size(); step-- > 0;) {
            const std::size_t node = network_.order[step];
            double slack = slacks_[node] = slacks_[node] <= tolerance_ ? 0 : slacks_[node];
            if (const Node& own = network_.nodes[node];
                own.converts_from != absent || own.works_on != absent) {
                slack =
                    network_.latest_ready(node, starts_[node] + slack, lengths_) - readies_[node];
            }
            for (const std::size_t k : network_.into[node]) {
                const Inequality& own = network_.all[k];
                slacks_[own.from] = smaller(slacks_[own.from], slack + spare(own));
                if (is_critical_[node] && spare(own) <= tolerance_) {
                    is_critical_[own.from] = true;
                }
            }
        }
    }

    double spare(const Inequality& own) const {
        return readies_[own.to] - (starts_[own.from] + network_.gap(own, lengths_));
    }

    // In working time, also for a node on the clock.
    double working(std::size_t node, double earlier, double later) const {
        const Node& own = network_.nodes[node];
        const bool is_on_the_clock =
            own.calendar == network_.calendars.clock() && own.converts_from == absent;
        const std::size_t calendar = own.works_on != absent ? own.works_on
                                     : is_on_the_clock && !network_.has_several_calendars
                                         ? Calendars::main_calendar
                                         : absent;
        if (calendar == absent || network_.calendars.empty()) {
            return later - earlier;
        }
        return network_.calendars.work_at(later, calendar) -
               network_.calendars.work_at(earlier, calendar);
    }

    double working_slack(std::size_t task) const {
        if (network_.nodes[task].works_on == absent) {
            return slacks_[task];
        }
        const double slack = working(task, ends_[task], ends_[task] + slacks_[task]);
        return slack <= tolerance_ ? 0 : slack;
    }

    bool is_critical(std::size_t task) const {
        return network_.has_several_calendars ? is_critical_[task] : working_slack(task) == 0;
    }

    // On one calendar, a weekend before a milestone is no time to spare.
    bool is_tight(const Inequality& own) const {
        const double ready = readies_[own.to];
        return spare(own) <= tolerance_ ||
               (!network_.has_several_calendars &&
                working(own.to, ready - spare(own), ready) <= tolerance_);
    }

    // It follows links with no time to spare as far as they go, and so takes in a user's
    // milestones. Of chains that tie it takes the one that starts first, and not a held task's.
    std::vector<std::size_t> critical_path() const {
        std::vector<std::size_t> before(slacks_.size(), absent);
        std::vector<bool> leads_on(slacks_.size());
        std::vector<double> origins(slacks_.size());  // where the chain to each node starts
        for (const std::size_t node : network_.order) {
            std::size_t& best = before[node];
            for (const std::size_t k : network_.into[node]) {
                const Inequality& own = network_.all[k];
                const bool has_no_slack = slacks_[own.from] == 0 && slacks_[node] == 0;
                if ((has_no_slack || network_.target != absent) && is_tight(own)) {
                    const double gain =
                        best == absent ? infinity : origins[best] - origins[own.from];
                    if (gain > tolerance_ || (gain >= -tolerance_ && own.from > best)) {
                        best = own.from;
                    }
                    leads_on[own.from] = true;
                }
            }
            origins[node] = best != absent
                                ? origins[best]
                                : network_.start_on(Calendars::main_calendar, node, starts_[node]);
        }
        std::size_t last = network_.target;
        for (std::size_t node = 0; network_.target == absent && node < slacks_.size(); ++node) {
            if (slacks_[node] == 0 && !leads_on[node] &&
                (last == absent || ends_[node] > ends_[last])) {
                last = node;
            }
        }
        std::vector<std::size_t> path;
        for (std::size_t node = last; node != absent; node = before[node]) {
            if (!network_.is_milestone(node)) {
                path.push_back(node);
            }
        }
        std::ranges::reverse(path);
        return path;
    }

    const Network& network_;
    const Lengths& lengths_;
    // By node. It is ready when its inequalities allow, and its start is what it passes on.
    std::vector<double> readies_, starts_, ends_, slacks_;
    std::vector<bool> is_critical_;  // links with nothing to spare lead from it to the end
    double end_ = 0, tolerance_ = 0;
};

}  // namespace maxgrowth::detail

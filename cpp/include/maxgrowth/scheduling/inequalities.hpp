// A project as inequalities between the starts of nodes. A node is a task, or a hidden milestone.
//
// Milestones keep the count of inequalities linear. A group has one that its members wait for, and
// one that waits for them. A started task has one at its start, and a not-before time that holds a
// finish is one too. With calendars, a converter is a node that passes a time on to another
// calendar.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/scheduling/project.hpp"

namespace maxgrowth::detail {

inline constexpr std::size_t absent = SIZE_MAX;

// s[to] >= s[from] + alpha d[from] + lag - beta d[to], for starts s and durations d.
struct Inequality {
    std::size_t from, to;
    double alpha, beta;
    double lag = 0;
    std::size_t link = absent;  // the project's link, whose lag is added to `lag`
};

// Node t is task t. For a group, that is the milestone which its members wait for.
struct Node {
    std::size_t task;      // which it serves
    std::size_t exit;      // the node at whose end the task ends
    double remaining = 0;  // the share of the task's duration that it takes
    double not_before = 0;
    std::size_t group = absent;    // of which it is a member
    std::size_t started = absent;  // the milestone at its start, if it has begun

    // With calendars:
    std::size_t calendar = Calendars::main_calendar;  // in whose working time its times are
    Event start_event = Event::start, end_event = Event::finish;
    std::size_t converts_from = absent;  // of a converter: the calendar of what it waits for
    std::size_t works_on = absent;       // of a user's milestone on the clock: its own calendar
    double instant = 0;                  // of the milestone at which a task began
};

// It throws if the project is not sound, but does not look for a cycle.
//
// Links that leave a group or a started task are listed in `unsettled`. They leave from its exit
// until `Network` has found in the plan where it starts, and how long it is. With calendars,
// not-before times are instants until then.
class Inequalities {
public:
    struct Unsettled {
        std::size_t inequality, predecessor;
        bool leaves_start;
        double share;
    };

    template <ChargeSampler Law>
    explicit Inequalities(const Project<Law>& project)
        : tasks(project.durations.size()), calendars(project.calendars, project.start_hour) {
        require_sound(project);
        for (std::size_t task = 0; task < tasks; ++task) {
            nodes.push_back({.task = task,
                             .exit = task,
                             .remaining = 1,
                             .calendar = calendar_of(project, task)});
            has_several_calendars |= nodes.back().calendar != Calendars::main_calendar;
        }
        for (const std::size_t task : project.ending_at_a_start) {
            nodes[task].end_event = Event::start;
        }
        for (const TaskGroup& group : project.groups) {
            add_group(project, group);
        }
        for (const Progress& progress : project.progress) {
            add_progress(project, progress);
        }
        for (std::size_t link = 0; link < project.links.size(); ++link) {
            add_link(project.links[link], link);
            const double* lag = std::get_if<double>(&project.links[link].lag);
            has_several_calendars |=
                lag_calendar(project, project.links[link]) != Calendars::main_calendar &&
                (lag == nullptr || *lag != 0);
        }
        for (const NotBefore& bound : project.not_before) {
            add_not_before(bound);
        }
        join_members();
    }

    bool is_group(std::size_t node) const { return nodes[node].exit != node; }
    bool is_milestone(std::size_t node) const { return node >= tasks || is_group(node); }

    // A milestone on the clock has none. A risk's delay is added by `passed_on`.
    double duration(std::size_t node, const Lengths& lengths) const {
        return nodes[node].works_on == absent ? work(node, lengths) : 0;
    }

    // The least that s[to] - s[from] may be.
    double gap(const Inequality& own, const Lengths& lengths) const {
        const double lag = own.lag + (own.link == absent ? 0 : lengths.lags[own.link]);
        return own.alpha * duration(own.from, lengths) + lag - own.beta * duration(own.to, lengths);
    }

    // The start that later nodes see, if the node's inequalities let it start at `ready`.
    double passed_on(std::size_t node, double ready, const Lengths& lengths) const {
        const Node& own = nodes[node];
        if (own.converts_from != absent) {
            return calendars.converted(ready, own.converts_from, own.end_event, own.calendar);
        }
        return own.works_on == absent ? ready
                                      : calendars.moved(ready, work(node, lengths), own.works_on);
    }

    // The latest `ready` for which that is no later than `start`.
    double latest_ready(std::size_t node, double start, const Lengths& lengths) const {
        const Node& own = nodes[node];
        if (own.converts_from != absent) {
            return calendars.converted_back(start, own.converts_from, own.end_event, own.calendar);
        }
        return own.works_on == absent
                   ? start
                   : calendars.moved_back(start, work(node, lengths), own.works_on);
    }

    // A node's start and its end, on another calendar.
    double start_on(std::size_t calendar, std::size_t node, double start) const {
        return calendars.converted(start, nodes[node].calendar, nodes[node].start_event, calendar);
    }
    double end_on(std::size_t calendar, std::size_t node, double end) const {
        return calendars.converted(end, nodes[node].calendar, nodes[node].end_event, calendar);
    }

    template <ChargeSampler Law>
    std::size_t lag_calendar(const Project<Law>& project, const Link<Law>& link) const {
        return link.calendar ? calendars.place_of(*link.calendar) : calendar_of(project, link.task);
    }

    std::size_t tasks;
    Calendars calendars;
    bool has_several_calendars = false;  // among its tasks and lags
    std::vector<Node> nodes;
    std::vector<Inequality> all;
    std::vector<Unsettled> unsettled;

private:
    double work(std::size_t node, const Lengths& lengths) const {
        return nodes[node].remaining * lengths.durations[nodes[node].task];
    }

    template <ChargeSampler Law>
    std::size_t calendar_of(const Project<Law>& project, std::size_t task) const {
        return calendars.place_of(project.task_calendars.empty() ? 0
                                                                 : project.task_calendars[task]);
    }

    double instant_at(double time, std::size_t calendar, Event event) const {
        return calendars.instant_at(time, calendars.place_of(calendar), event);
    }

    template <ChargeSampler Law>
    void require_sound(const Project<Law>& project) const {
        const auto require = [](bool holds, const char* message) {
            if (!holds) {
                throw std::invalid_argument(message);
            }
        };
        require(tasks > 0, "a project needs a task");
        require(project.target.value_or(0) < tasks, "the target is no task of the project");
        require(project.task_calendars.empty() || project.task_calendars.size() == tasks,
                "every task needs a calendar, if any has one");
        for (const std::size_t task : project.ending_at_a_start) {
            require(task < tasks, "one of those ending at a start is no task");
        }
        for (const std::size_t task : project.milestones) {
            require(task < tasks, "a milestone is no task of the project");
        }
        for (const auto& link : project.links) {
            require(larger(link.predecessor, link.task) < tasks, "an end of a link is no task");
            require(std::isfinite(link.share), "the share of a link must be finite");
        }
        for (const auto& [task, members] : project.groups) {
            require(task < tasks && !members.empty(), "a group must be a task, and have members");
            for (const std::size_t member : members) {
                require(member < tasks, "a member of a group is no task");
            }
        }
        for (const NotBefore& bound : project.not_before) {
            require(bound.task < tasks && std::isfinite(bound.time),
                    "a not-before time must be finite, and of a task");
        }
        for (const auto& [task, start, remaining, calendar] : project.progress) {
            require(
                task < tasks && start >= 0 && start < infinity && remaining >= 0 && remaining <= 1,
                "progress needs a task, a start from time 0, and a share from 0 to 1");
        }
    }

    std::size_t add_milestone(std::size_t task, double not_before = 0) {
        nodes.push_back({.task = task, .exit = nodes.size(), .not_before = larger(not_before, 0)});
        return nodes.size() - 1;
    }

    template <ChargeSampler Law>
    void add_group(const Project<Law>& project, const TaskGroup& group) {
        const double* duration = std::get_if<double>(&project.durations[group.task]);
        if (duration == nullptr || *duration != 0 || is_group(group.task)) {
            throw std::invalid_argument("the group " + name_of(project, group.task) +
                                        " must be listed once, and have the duration 0");
        }
        const std::size_t exit = add_milestone(group.task);
        nodes[group.task].exit = exit;
        nodes[group.task].remaining = 0;
        for (const std::size_t member : group.members) {
            if (nodes[member].group != absent && nodes[member].group != group.task) {
                throw std::invalid_argument(name_of(project, member) + " is in two groups, " +
                                            name_of(project, nodes[member].group) + " and " +
                                            name_of(project, group.task));
            }
            nodes[member].group = group.task;
        }
    }

    template <ChargeSampler Law>
    void add_progress(const Project<Law>& project, const Progress& progress) {
        if (is_group(progress.task) || nodes[progress.task].started != absent) {
            throw std::invalid_argument("the progress of " + name_of(project, progress.task) +
                                        " must be listed once, and not be a group's");
        }
        const std::size_t start = add_milestone(
            progress.task, instant_at(progress.start, progress.calendar, Event::start));
        nodes[progress.task].started = start;
        nodes[progress.task].remaining = progress.remaining;
        all.push_back({start, progress.task, 1, 0});
    }

    template <ChargeSampler Law>
    void add_link(const Link<Law>& link, std::size_t index) {
        using enum LinkKind;
        const bool leaves_start = link.kind == SS || link.kind == SF;
        const bool holds_finish = link.kind == FF || link.kind == SF;
        double alpha = (leaves_start ? 0 : 1) + link.share;
        if (alpha != 1 || leaves_start) {
            const bool is_from_the_rest = leaves_start && link.from_remaining;
            if (is_group(link.predecessor) ||
                (nodes[link.predecessor].started != absent && !is_from_the_rest)) {
                unsettled.push_back({all.size(), link.predecessor, leaves_start, link.share});
                alpha = 1;
            }
        }
        const std::size_t to = holds_finish ? finish_of(link.task) : link.task;
        all.push_back(
            {nodes[link.predecessor].exit, to, alpha, holds_finish ? 1.0 : 0.0, 0, index});
    }

    void add_not_before(const NotBefore& bound) {
        const double time = instant_at(bound.time, bound.calendar,
                                       bound.holds_finish ? Event::finish : Event::start);
        if (bound.holds_finish) {
            all.push_back({add_milestone(bound.task, time), finish_of(bound.task), 1, 1});
        } else {
            nodes[bound.task].not_before = larger(nodes[bound.task].not_before, time);
        }
    }

    // The node to hold, so that the task's finish is held. Few groups need a milestone for that.
    std::size_t finish_of(std::size_t task) {
        if (!is_group(task)) {
            return task;
        }
        finishes_.resize(tasks, absent);
        if (finishes_[task] == absent) {
            finishes_[task] = add_milestone(task);
            held_groups_.push_back(task);
        }
        return finishes_[task];
    }

    void join_members() {
        std::vector<std::vector<std::size_t>> members(held_groups_.empty() ? 0 : tasks);
        for (std::size_t task = 0; task < tasks; ++task) {
            if (const std::size_t group = nodes[task].group; group != absent) {
                // This holds no started task, but still puts it after its group in the order.
                const double lag = nodes[task].started == absent ? 0 : no_edge;
                all.push_back({group, task, 1, 0, lag});
                all.push_back({nodes[task].exit, nodes[group].exit, 1, 0});
                if (!members.empty() && nodes[task].started == absent) {
                    members[group].push_back(task);
                }
            }
        }
        while (!held_groups_.empty()) {
            const std::size_t group = held_groups_.back();
            held_groups_.pop_back();
            for (const std::size_t member : members[group]) {
                all.push_back({finishes_[group], finish_of(member), 1, 1});
            }
        }
    }

    std::vector<std::size_t> finishes_;     // by group
    std::vector<std::size_t> held_groups_;  // whose members do not yet wait for that milestone
};

}  // namespace maxgrowth::detail

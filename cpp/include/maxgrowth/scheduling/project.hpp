// A graph of tasks with random durations, and what is found out about it.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "maxgrowth/sampler.hpp"
#include "maxgrowth/scheduling/calendar.hpp"

namespace maxgrowth {

// A fixed length of time, or the law of a random one.
template <ChargeSampler Law>
using Duration = std::variant<double, Law>;

// From the predecessor's finish or start, to the task's start or finish.
enum class LinkKind : std::uint8_t { FS, SS, FF, SF };

// One end of the task waits for one end of the predecessor, then for the lag, and then for a share
// of the predecessor's duration. Two tasks may have several links.
template <ChargeSampler Law>
struct Link {
    // A default for the member itself would crash GCC 12.
    Link(std::size_t earlier, std::size_t later, Duration<Law> wait = 0.0,
         LinkKind ends = LinkKind::FS, double fraction = 0)
        : predecessor(earlier), task(later), lag(std::move(wait)), kind(ends), share(fraction) {}

    std::size_t predecessor, task;
    Duration<Law> lag;
    LinkKind kind;
    double share;
    std::optional<std::size_t> calendar;  // of the lag; by default that of `task`
    // If the predecessor has begun, its start is taken to be that of what remains.
    bool from_remaining = false;
};

// Makes `task`, whose duration must be 0, stand for its members, which may be groups. A task is a
// member of at most one group. A link into the group holds each member, and a link from its finish
// waits for all of them. A link from its start leaves from the member that starts first in the
// plan, and a share is of the group's length in the plan.
struct TaskGroup {
    std::size_t task;
    std::vector<std::size_t> members;
};

// The earliest time at which a task, or each member of a group, may start or finish.
struct NotBefore {
    std::size_t task;
    double time;
    bool holds_finish = false;
    std::size_t calendar = 0;  // on which the time counts
};

// The task began at `start`, and only the share `remaining` of its duration is still to be done.
// That rest waits for the task's own links and not-before times, but not for those of its groups.
struct Progress {
    std::size_t task;
    double start, remaining;
    std::size_t calendar = 0;  // on which the start counts
};

// Multiplies each duration that is a plain number by a draw of its own, which must not be negative.
// It is for a task, for the members of a group, or with no task for all. The nearest one counts.
template <ChargeSampler Law>
struct Uncertainty {
    // A default for the member itself would crash GCC 12.
    Uncertainty(Duration<Law> law, std::optional<std::size_t> of = std::nullopt)
        : factor(std::move(law)), task(of) {}

    Duration<Law> factor;
    std::optional<std::size_t> task;
};

// It happens or not once a scenario, and its factor and its delay are drawn once too. Each of its
// tasks is multiplied by the factors of all its risks, and then gains their delays.
template <ChargeSampler Law>
struct Risk {
    using Tasks = std::optional<std::vector<std::size_t>>;

    Risk(std::string called, Tasks struck, double chance, Duration<Law> times,
         Duration<Law> plus = 0.0)
        : name(std::move(called)),
          tasks(std::move(struck)),
          probability(chance),
          factor(std::move(times)),
          delay(std::move(plus)) {}

    std::string name;  // with the seed, it alone decides the draws
    Tasks tasks;       // or groups; if there is no list, all
    double probability;
    Duration<Law> factor, delay;
};

// A task starts at time 0, or as soon after that as its links and not-before times allow. It is
// never split or stretched. Tasks may come in any order. Only risks make durations depend on each
// other, and neither they nor uncertainty touch work that is done.
//
// The plan is the scenario in which every duration and lag is at its mean, without those two.
//
// With calendars, a duration is in the working days of its task's. A task whose duration is the
// number 0 is a milestone, and keeps the instant that it is given, even on a day off. A risk's
// delay moves a milestone, for links of every kind.
template <ChargeSampler Law>
struct Project {
    std::vector<Duration<Law>> durations;  // by task
    std::vector<Link<Law>> links = {};
    std::optional<std::size_t> target =
        std::nullopt;                     // it ends the project; otherwise the last does
    std::vector<std::string> names = {};  // for errors, which otherwise give numbers
    std::vector<TaskGroup> groups = {};
    std::vector<NotBefore> not_before = {};
    std::vector<Progress> progress = {};
    std::vector<Uncertainty<Law>> uncertainty = {};
    std::vector<Risk<Law>> risks = {};
    std::vector<Calendar> calendars = {};          // the first is the main one
    std::vector<std::size_t> task_calendars = {};  // by task; if it is empty, all have the main one
    double start_hour = 0;                         // of time 0, on day 0
    // The end of these tasks moves on to the next working time, as a start milestone's does.
    std::vector<std::size_t> ending_at_a_start = {};
    // The tasks or groups whose ends are wanted in each scenario. They may have any duration.
    std::vector<std::size_t> milestones = {};
};

// When one of the project's `milestones` ends, by scenario. Only with calendars are there instants.
struct Milestone {
    std::vector<double> times, instants;
};

// What is by task is a mean over the scenarios. A group starts with its first member, ends with its
// last, and has the least slack of any.
//
// With calendars, times are in working days of the main one, and slack in those of its task. A
// weekend gives slack even to a task that decides the end. So where tasks or lags have several
// calendars, a task is critical if links with nothing to spare lead from it to the end.
struct Schedule {
    std::vector<double> times;        // the end of the project in each scenario
    std::vector<double> criticality;  // by task: how often it lies on some heaviest path
    std::vector<double> start;        // by task: its earliest
    std::vector<double> slack;        // by task: infinite if it does not lead to the target
    std::vector<double> end = {};     // by task: its earliest
    std::vector<std::size_t> critical_path = {};  // of the plan, without groups
    // By task: the correlation of its duration with the project's end; 0 if either is fixed.
    std::vector<double> sensitivity = {};
    // With calendars, the instants of `times`, and by task those of its start and its end.
    std::vector<double> instants = {}, start_instant = {}, end_instant = {};
    std::vector<Milestone> milestones = {};
};

// How much earlier the mean end would be without one risk.
struct RiskDelay {
    double mean = 0, standard_error = 0;
};

// The tasks wait for each other.
struct CycleError : std::invalid_argument {
    CycleError(const std::string& message, std::vector<std::size_t> cycle)
        : std::invalid_argument(message), tasks(std::move(cycle)) {}

    std::vector<std::size_t> tasks;  // in order
};

namespace detail {

// The durations and lags of one scenario.
struct Lengths {
    std::vector<double> durations;  // by task, with any part that is done
    std::vector<double> lags;       // by link
};

template <ChargeSampler Law>
std::string name_of(const Project<Law>& project, std::size_t task) {
    return task < project.names.size() ? project.names[task] : "task " + std::to_string(task);
}

template <ChargeSampler Law>
std::string name_of(const Risk<Law>& risk) {
    return "the risk " + risk.name;
}

}  // namespace detail
}  // namespace maxgrowth

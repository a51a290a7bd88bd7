// Gives each node a calendar, and leads the links between calendars through converters.
// "Calendars" in docs/methods.md has the rules.
#pragma once

#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "maxgrowth/scheduling/settling.hpp"

namespace maxgrowth::detail {

// It rewrites a system whose not-before times are instants, in a forward pass through the plan. It
// serves once, and its arguments must outlive it.
template <ChargeSampler Law>
class Router {
public:
    // `stored_starts` are instants by task, and may be empty.
    Router(Inequalities& system, const Project<Law>& project, const Lengths& plan,
           std::span<const double> stored_starts)
        : system_(system),
          calendars_(system.calendars),
          project_(project),
          plan_(plan),
          stored_starts_(stored_starts),
          starts_(system.nodes.size()),
          is_constant_(system.nodes.size()) {}

    struct Result {
        std::vector<std::size_t> order;
        std::size_t end;                // the node that waits for all, if one is needed
        std::vector<std::size_t> held;  // the tasks that were moved to their stored starts
    };

    Result route(std::span<const std::size_t> order, const Lists& into) {
        Settler settler(system_, plan_);
        const std::vector<bool> is_idle = idle_exits(order);
        std::vector<Inequality> inputs;
        for (const std::size_t node : order) {
            inputs.clear();
            for (const std::size_t k :
                 is_idle[node] ? std::span<const std::size_t>() : into[node]) {
                inputs.push_back(system_.all[k]);
            }
            place(node, inputs);
            settler.visit(node, starts_);
        }
        const std::size_t end = project_.target || is_all_on_main() ? absent : add_end();
        // Nothing reads a constant any more, but for the start of a task that has begun.
        for (std::size_t node = 0; node < is_constant_.size(); ++node) {
            if (is_constant_[node]) {
                system_.nodes[node].calendar = Calendars::main_calendar;
                system_.nodes[node].not_before =
                    calendars_.work_at(starts_[node], Calendars::main_calendar);
            }
        }
        system_.all = std::move(routed_);
        return {std::move(order_), end, std::move(held_)};
    }

private:
    // An inequality whose bound, with its lag, is in the working time of this calendar.
    struct Arrival {
        Inequality inequality;
        std::size_t calendar;
        Event event;
    };

    // By node, whether it is the exit of a group that nothing waits for, as in all of Primavera's
    // plans. It then need not wait for its members, which would take converters.
    std::vector<bool> idle_exits(std::span<const std::size_t> order) const {
        const std::vector<Node>& nodes = system_.nodes;
        std::vector<bool> is_awaited(system_.tasks), found(nodes.size());
        for (const Link<Law>& link : project_.links) {
            is_awaited[link.predecessor] = true;
        }
        for (const std::size_t task : project_.milestones) {
            is_awaited[task] = true;
        }
        for (const std::size_t node : order) {
            if (system_.is_group(node)) {
                const std::size_t outer = nodes[node].group;
                found[nodes[node].exit] = !is_awaited[node] && node != project_.target &&
                                          (outer == absent || found[nodes[outer].exit]);
            }
        }
        return found;
    }

    void place(std::size_t node, std::span<const Inequality> inputs) {
        double bound = system_.nodes[node].not_before;
        std::vector<Arrival> arrivals;
        std::vector<Inequality> links;
        for (Inequality input : inputs) {
            if (input.lag == no_edge) {
                continue;
            }
            input.beta = has_no_length(node) ? 0 : input.beta;
            if (!is_constant_[input.from] || has_random_lag(input)) {
                is_constant_[input.from] = false;  // then the kernels read it, on the clock
                arrivals.push_back(arrival_of(input));
                continue;
            }
            const double instant =
                calendars_.moved(starts_[input.from], lag_of(input), lag_calendar(input));
            if (input.beta == 0) {
                bound = larger(bound, instant);
            } else {
                const double finish = calendars_.work_at(instant, system_.nodes[node].calendar);
                links.push_back({zero(), node, 1, input.beta, finish});
            }
        }
        if (keeps_its_instant(node)) {
            choose_calendar(node, arrivals, bound);
        }
        system_.nodes[node].not_before = calendars_.work_at(bound, system_.nodes[node].calendar);
        connect(node, arrivals, links);
        append(node, links);
        if (node < stored_starts_.size() && !system_.is_group(node)) {
            hold_if_early(node);
        }
    }

    // A risk's delay gives it none either, but moves it: links reach its start and leave its end.
    bool has_no_length(std::size_t node) const {
        const Node& found = system_.nodes[node];
        const double* fixed = std::get_if<double>(&project_.durations[found.task]);
        return found.remaining == 0 || (fixed != nullptr && *fixed == 0);
    }

    // A start milestone does not, since it keeps to working time.
    bool keeps_its_instant(std::size_t node) const {
        const Node& found = system_.nodes[node];
        return found.remaining == 0 || (has_no_length(node) && found.end_event == Event::finish);
    }

    bool has_random_lag(const Inequality& input) const {
        return input.link != absent &&
               !std::holds_alternative<double>(project_.links[input.link].lag);
    }
    double lag_of(const Inequality& input) const {
        return input.lag + (input.link == absent ? 0 : plan_.lags[input.link]);
    }
    std::size_t lag_calendar(const Inequality& input) const {
        return input.link == absent ? Calendars::main_calendar
                                    : system_.lag_calendar(project_, project_.links[input.link]);
    }

    Arrival arrival_of(Inequality input) {
        const Node& from = system_.nodes[input.from];
        const auto event_after = [](double step, Event otherwise) {
            return step == 0 ? otherwise : step > 0 ? Event::finish : Event::start;
        };
        input.alpha = has_no_length(input.from) ? 1 : input.alpha;
        Event event = input.alpha == 0 ? from.start_event : from.end_event;
        if (input.alpha != 0 && input.alpha != 1) {
            event = event_after(project_.links[input.link].share, event);
        }
        const std::size_t source = from.calendar, calendar = lag_calendar(input);
        if (lag_of(input) == 0 && !has_random_lag(input)) {
            input.lag = 0;
            input.link = absent;
            return {input, source, event};
        }
        if (calendar != source) {
            input.from = shared_converter(input.from, input.alpha, event, calendar);
            input.alpha = 1;
        }
        return {input, calendar, event_after(lag_of(input), Event::finish)};
    }

    // It keeps the instant that it is given. Working time holds that too, at no cost, if all that
    // reaches it are finishes on one calendar.
    void choose_calendar(std::size_t node, std::span<const Arrival> arrivals, double bound) {
        Node& found = system_.nodes[node];
        const bool is_hidden = system_.is_milestone(node);
        is_constant_[node] = is_hidden && arrivals.empty();
        found.start_event = found.end_event = Event::finish;
        const std::size_t calendar =
            is_hidden && !arrivals.empty() ? arrivals[0].calendar : found.calendar;
        const double kept =
            calendars_.instant_at(calendars_.work_at(bound, calendar), calendar, Event::finish);
        const auto is_a_finish = [&](const Arrival& arrival) {
            return arrival.calendar == calendar && arrival.event == Event::finish;
        };
        if (!is_constant_[node] && stored_starts_.empty() && bound - kept < a_second &&
            std::ranges::all_of(arrivals, is_a_finish)) {
            found.calendar = calendar;
        } else {
            found.works_on = is_hidden ? absent : found.calendar;
            found.calendar = calendars_.clock();
            found.instant = bound;
        }
    }

    // Adds the arrivals to `links`, through converters where they need them.
    void connect(std::size_t node, std::span<const Arrival> arrivals,
                 std::vector<Inequality>& links) {
        const std::size_t calendar = system_.nodes[node].calendar;
        const bool is_an_instant = keeps_its_instant(node) && calendar == calendars_.clock();
        // The latest working time is the latest instant, so those can share a converter.
        std::map<std::pair<std::size_t, Event>, std::vector<Inequality>> to_the_clock;
        for (auto [input, source, event] : arrivals) {
            const double beta = input.beta;
            input.beta = source == calendar ? beta : 0;
            if (source == calendar) {
                links.push_back(input);
            } else if (is_an_instant) {
                to_the_clock[{source, event}].push_back(input);
            } else if (input.link == absent && input.lag == 0) {
                links.push_back(
                    {shared_converter(input.from, input.alpha, event, calendar), node, 1, beta});
            } else {
                links.push_back({add_converter({input}, source, event, calendar), node, 1, beta});
            }
        }
        for (auto& [source, inputs] : to_the_clock) {
            links.push_back(
                {add_converter(std::move(inputs), source.first, source.second, calendar), node, 1,
                 0});
        }
    }

    std::size_t shared_converter(std::size_t from, double alpha, Event event,
                                 std::size_t calendar) {
        const auto [found, is_new] = converters_.try_emplace({from, alpha, event, calendar});
        if (is_new) {
            found->second = add_converter({{from, absent, alpha, 0}}, system_.nodes[from].calendar,
                                          event, calendar);
        }
        return found->second;
    }

    std::size_t add_converter(std::vector<Inequality> inputs, std::size_t source, Event event,
                              std::size_t calendar) {
        const std::size_t node = add_node(calendar);
        system_.nodes[node].not_before = no_edge;
        system_.nodes[node].converts_from = source;
        system_.nodes[node].start_event = system_.nodes[node].end_event = event;
        for (Inequality& input : inputs) {
            input.to = node;
        }
        append(node, inputs);
        return node;
    }

    // A node that is always at time 0, which is 0 on every calendar.
    std::size_t zero() {
        if (zero_ == absent) {
            append(zero_ = add_node(Calendars::main_calendar), {});
        }
        return zero_;
    }

    std::size_t add_node(std::size_t calendar) {
        system_.nodes.push_back({.task = 0, .exit = system_.nodes.size(), .calendar = calendar});
        starts_.push_back(0);
        is_constant_.push_back(false);
        return system_.nodes.size() - 1;
    }

    void append(std::size_t node, std::span<const Inequality> inputs) {
        double ready = system_.nodes[node].not_before;
        for (const Inequality& input : inputs) {
            ready = larger(ready, starts_[input.from] + system_.gap(input, plan_));
            routed_.push_back(input);
        }
        starts_[node] = system_.passed_on(node, ready, plan_);
        order_.push_back(node);
    }

    // A milestone is early too if it is on an earlier day, though no work goes on in between.
    void hold_if_early(std::size_t task) {
        constexpr double half_an_hour = 0.5 / 24;
        Node& node = system_.nodes[task];
        const double stored = stored_starts_[task];
        const std::size_t calendar = node.works_on == absent ? node.calendar : node.works_on;
        const double lost =
            calendars_.work_at(stored, calendar) - system_.start_on(calendar, task, starts_[task]);
        const auto day = [&](double instant) {
            return std::floor(instant + project_.start_hour / 24 + a_second);
        };
        if (lost > half_an_hour * calendars_[calendar].rate() ||
            (node.works_on != absent && day(stored) > day(starts_[task]))) {
            starts_[task] = node.not_before = calendars_.work_at(stored, node.calendar);
            held_.push_back(task);
        }
    }

    bool is_all_on_main() const {
        return std::ranges::all_of(order_, [&](std::size_t node) {
            const Node& found = system_.nodes[node];
            return is_constant_[node] ||
                   (found.calendar == Calendars::main_calendar && found.end_event == Event::finish);
        });
    }

    std::size_t add_end() {
        const std::size_t end = add_node(Calendars::main_calendar);
        // A task that another follows cannot be the last, short of a negative duration. Leaving it
        // out spares it the search for criticality.
        std::vector<bool> is_followed(system_.nodes.size());
        for (const Inequality& input : system_.all) {
            if (input.alpha >= 1 && input.beta == 0 && !has_random_lag(input) &&
                lag_of(input) >= 0 && !system_.is_milestone(input.to)) {
                is_followed[input.from] = true;
            }
        }
        std::vector<Inequality> inputs;
        for (std::size_t task = 0; task < system_.tasks; ++task) {
            if (!system_.is_group(task) && !is_followed[task]) {
                inputs.push_back({task, end, 1, 0});
            }
        }
        place(end, inputs);
        return end;
    }

    static constexpr double a_second = 1.0 / 86'400;

    Inequalities& system_;
    const Calendars& calendars_;
    const Project<Law>& project_;
    const Lengths& plan_;
    std::span<const double> stored_starts_;
    std::vector<double> starts_;     // by node, in the plan
    std::vector<bool> is_constant_;  // by node: a hidden one on the clock, which waits for nothing
    std::vector<Inequality> routed_;
    std::vector<std::size_t> order_, held_;
    std::map<std::tuple<std::size_t, double, Event, std::size_t>, std::size_t> converters_;
    std::size_t zero_ = absent;
};

}  // namespace maxgrowth::detail

// Lays out, for the kernels, the nodes whose times are not those of the main calendar.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "maxgrowth/scheduling/network.hpp"
#include "maxgrowth/scheduling/strip.hpp"

namespace maxgrowth::detail {

// They take an end to the main calendar and to the clock. One that is not needed is null.
struct EndTables {
    const ConversionTable *to_main, *to_clock;
};

// The network must outlive it.
class OffMainLayout {
public:
    // The sums that it adds come after `first_sum` others.
    OffMainLayout(const Network& network, const Schedule& plan, std::size_t first_sum)
        : places_(network.nodes.size(), simd::no_row), sums_(first_sum) {
        for (const std::size_t node : network.order) {
            add(network, node);
        }
        ends_.push_back(tables_of_end(network, network.target));
        for (const std::size_t node : network.milestones) {
            ends_.push_back(tables_of_end(network, node));
        }
        // Later times are rare, and are converted without a table.
        constexpr double plans_ahead = 2, days_ahead = 180;
        constexpr std::size_t most_slots = 1 << 22, most_for_one = 1 << 18;
        const std::size_t slots = smaller(most_slots / larger(tables_.size(), 1), most_for_one);
        const double planned = plan.end_instant.empty() ? 0 : std::ranges::max(plan.end_instant);
        for (auto& [key, table] : tables_) {
            const auto [from, event, to] = key;
            table = {network.calendars, from, event, to, plans_ahead * planned + days_ahead, slots};
        }
    }
    OffMainLayout(const OffMainLayout&) = delete;
    OffMainLayout& operator=(const OffMainLayout&) = delete;
    ~OffMainLayout() = default;

    const std::vector<simd::OffMain>& all() const { return all_; }
    std::uint32_t place_of(std::size_t node) const { return places_[node]; }

    // Of the project's end, and then of each milestone's.
    const std::vector<EndTables>& ends() const { return ends_; }

    // Of the whole strip.
    std::size_t sums() const { return sums_; }

private:
    void add(const Network& network, std::size_t index) {
        constexpr std::size_t main_calendar = Calendars::main_calendar;
        const Node& node = network.nodes[index];
        simd::OffMain found{};
        if (node.converts_from != absent) {
            found.kind = simd::OffMain::converter;
            found.forward = table(node.converts_from, node.end_event, node.calendar);
            found.backward = table(node.calendar, Event::start, node.converts_from);
            found.rounding = network.calendars[node.calendar].rounding();
            found.step_back = network.calendars[node.converts_from].least_step();
        } else if (!network.is_milestone(index) &&
                   (node.calendar != main_calendar || node.works_on != absent)) {
            found.kind = node.works_on == absent ? simd::OffMain::task : simd::OffMain::milestone;
            found.start_to_main = table(node.calendar, node.start_event, main_calendar);
            found.end_to_main = table(node.calendar, node.end_event, main_calendar);
            found.sums = std::exchange(sums_, sums_ + 2);
            found.works_on = node.works_on;
            if (node.works_on != absent) {
                found.to_work = table(node.calendar, Event::finish, node.works_on);
            }
        } else {
            return;
        }
        places_[index] = static_cast<std::uint32_t>(all_.size());
        all_.push_back(found);
    }

    // With no node, it is the latest of ends that are all on the main calendar.
    EndTables tables_of_end(const Network& network, std::size_t node) {
        const std::size_t from =
            node == absent ? Calendars::main_calendar : network.nodes[node].calendar;
        const Event event = node == absent ? Event::finish : network.nodes[node].end_event;
        const auto to = [&](std::size_t calendar) {
            return network.calendars.empty() || from == calendar ? nullptr
                                                                 : table(from, event, calendar);
        };
        return {to(Calendars::main_calendar), to(network.calendars.clock())};
    }

    // It is filled in once all are known.
    const ConversionTable* table(std::size_t from, Event event, std::size_t to) {
        return &tables_[{from, event, to}];
    }

    std::vector<simd::OffMain> all_;
    std::vector<std::uint32_t> places_;  // by node
    std::map<std::tuple<std::size_t, Event, std::size_t>, ConversionTable> tables_;
    std::vector<EndTables> ends_;
    std::size_t sums_;
};

}  // namespace maxgrowth::detail

// From one calendar's working time to another's, by a table, for the kernels.
#pragma once

#include <bit>
#include <limits>
#include <vector>

#include "maxgrowth/scheduling/calendar.hpp"

namespace maxgrowth::detail {

// It cuts the first calendar's working time into equal slots. Through most of them, the second
// calendar either works or does not, so one number gives what Calendars::converted does, but for
// rounding. The other slots, and all times after the last, are left to that.
//
// The calendars must outlive it.
struct ConversionTable {
    // An entry is what to add to `slope` times the work. With this bit, it is the result itself.
    static constexpr std::uint64_t is_idle = 1;
    static constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

    ConversionTable() = default;

    // The table ends at the instant `horizon`, or sooner if it would need more slots.
    ConversionTable(const Calendars& all, std::size_t source, Event converted, std::size_t target,
                    double horizon, std::size_t most_slots)
        : calendars(&all),
          from(source),
          to(target),
          event(converted),
          slope(all[to].rate() / all[from].rate()),
          nudge(event == Event::finish ? -all[from].rounding() : all[from].rounding()) {
        // Shorter slots take more of the cache, so they are used only if a trial needs them.
        constexpr double trial_days = 28, tolerated = 0.02;
        for (const double minutes : {60, 30, 15}) {
            fill(minutes, trial_days, most_slots);
            const auto gaps =
                std::ranges::count_if(entries, [](double x) { return std::isnan(x); });
            if (static_cast<double>(gaps - 1) <= tolerated * static_cast<double>(entries.size()) ||
                minutes == 15) {
                fill(minutes, horizon, most_slots);
                return;
            }
        }
    }

    double exactly(double work) const { return calendars->converted(work, from, event, to); }

    const Calendars* calendars = nullptr;
    std::size_t from = 0, to = 0;
    Event event = Event::finish;
    double slope = 0, nudge = 0;
    double origin = 0, density = 0;  // slot k starts at origin + k / density
    std::vector<double> entries;     // the last is `unknown`

private:
    void fill(double slot_minutes, double horizon, std::size_t most_slots) {
        const WorkingTime& source = (*calendars)[from];
        const double slot = slot_minutes / (24 * 60) * source.rate();
        // Working periods mostly end on the hour, though time 0 may not be on one.
        origin = source.first_period() - slot * std::ceil(source.first_period() / slot - 1e-6);
        density = 1 / slot;
        entries.resize(smaller(to_count(source.work_at(horizon) * density), most_slots));
        for (std::size_t k = 0; k < entries.size(); ++k) {
            const double start = origin + slot * static_cast<double>(k);
            entries[k] = entry(larger(start, 0), start + slot);
        }
        entries.push_back(unknown);
    }

    double entry(double first, double last) const {
        const WorkingTime &source = (*calendars)[from], &target = (*calendars)[to];
        const double start = source.instant_at(first, Event::start);
        const double end = source.instant_at(last, Event::finish);
        const double before = target.work_at(start), gained = target.work_at(end) - before;
        const auto with_bit = [](double value, std::uint64_t bit) {
            return std::bit_cast<double>((std::bit_cast<std::uint64_t>(value) & ~is_idle) | bit);
        };
        if (gained < target.rounding()) {
            return with_bit(before, is_idle);
        }
        const bool is_unbroken = (end - start) * source.rate() < last - first + source.rounding();
        return is_unbroken && gained > slope * (last - first) - target.rounding()
                   ? with_bit(before - slope * first, 0)
                   : unknown;
    }
};

}  // namespace maxgrowth::detail

// When work goes on. An instant is a time on the clock, in days of 24 hours from time 0.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth {

// Day 0 is the one on which the project starts. After its last exception, it repeats its week.
struct Calendar {
    // In hours after midnight, up to 24. A night shift is two periods, on two days.
    struct Period {
        double from, to;
        bool operator==(const Period&) const = default;
    };
    using Hours = std::vector<Period>;

    std::array<Hours, 7> week;                     // from day 0
    std::map<std::size_t, Hours> exceptions = {};  // by day; a holiday has no hours
    double hours_per_day = 8;                      // the work in a duration or lag of 1
    std::string name = {};                         // for errors

    // Elapsed time, whose working time is the instant.
    static Calendar round_the_clock() {
        Calendar always{.week = {}, .hours_per_day = 24};
        always.week.fill({{0, 24}});
        return always;
    }
};

namespace detail {

// Between working periods, many instants have the same working time. A finish takes the earliest,
// and a start the latest.
enum class Event : std::uint8_t { finish, start };

// Between instants and the working days of one calendar, both from time 0. Before that, the two are
// taken to be equal. It throws if the calendar is not sound.
class WorkingTime {
public:
    struct Stretch {
        double from, to;  // instants
        double work_before;
        bool operator==(const Stretch&) const = default;
    };

    // Time 0 is at this hour of day 0.
    WorkingTime(const Calendar& calendar, double start_hour)
        : rate_(24 / calendar.hours_per_day),
          rounding_(rounding_hours / calendar.hours_per_day),
          day_seconds_(3600 * calendar.hours_per_day) {
        constexpr std::size_t last_day = 400'000;
        const std::size_t odd_days =
            calendar.exceptions.empty() ? 1 : calendar.exceptions.rbegin()->first + 1;
        require(calendar, rate_ > 0 && rate_ < infinity, "needs a positive number of hours a day");
        require(calendar, odd_days - 1 < last_day, "has an exception over 1000 years ahead");
        require(calendar, start_hour >= 0 && start_hour < 24, "needs a start from 0 to 24 hours");
        const std::size_t usual_from = 7 * divide_up(odd_days, 7);
        for (std::size_t day = 0; day < usual_from + 7; ++day) {
            week_work_ = day == usual_from ? total_ : week_work_;
            const auto odd = calendar.exceptions.find(day);
            add_day(calendar,
                    odd == calendar.exceptions.end() ? calendar.week[day % 7] : odd->second,
                    24 * static_cast<double>(day) - start_hour);
        }
        week_work_ = total_ - week_work_;
        last_instant_ = static_cast<double>(usual_from + 7) - start_hour / 24;
        require(calendar, week_work_ > 0, "has no working time in its usual week");
    }

    bool operator==(const WorkingTime&) const = default;

    // Working days in a day of the clock, while work goes on.
    double rate() const { return rate_; }

    // Working times that differ by less are one, so that rounding puts no finish past a weekend.
    double rounding() const { return rounding_; }

    double least_step() const { return 2 * rounding_; }

    double work_at(double instant) const {
        if (!(instant > 0 && instant < infinity)) {
            return instant;
        }
        const double weeks = larger(std::ceil((instant - last_instant_) / 7), 0);
        instant -= 7 * weeks;
        const auto next = std::ranges::lower_bound(stretches_, instant, {}, &Stretch::to);
        const double work = next == stretches_.end()
                                ? total_
                                : next->work_before + rate_ * larger(instant - next->from, 0);
        return snapped(work + weeks * week_work_);
    }

    double instant_at(double work, Event event) const {
        const double nudged = work + (event == Event::finish ? -rounding_ : rounding_);
        if (!(nudged > 0 && work < infinity)) {
            return work < infinity ? smaller(work, 0) : work;
        }
        const double weeks = larger(std::ceil((nudged - total_) / week_work_), 0);
        const auto next = std::ranges::lower_bound(stretches_, nudged - weeks * week_work_, {},
                                                   &Stretch::work_before);
        const Stretch& found = next == stretches_.begin() ? *next : *std::prev(next);
        const double instant = found.from + (work - weeks * week_work_ - found.work_before) / rate_;
        return std::clamp(instant, found.from, found.to) + 7 * weeks;
    }

    // The work up to the first break.
    double first_period() const { return work_at(stretches_.front().to); }

private:
    static constexpr double rounding_hours = 1e-6;

    // An hour is no exact part of a day in binary, but whole days of work should stay whole.
    double snapped(double work) const {
        constexpr double rounding_seconds = 1e-5;
        const double seconds = work * day_seconds_, whole = std::round(seconds);
        return std::abs(seconds - whole) < rounding_seconds ? whole / day_seconds_ : work;
    }

    static void require(const Calendar& calendar, bool holds, const char* complaint) {
        if (!holds) {
            throw std::invalid_argument("the calendar '" + calendar.name + "' " + complaint);
        }
    }

    // Its midnight is so many hours after time 0.
    void add_day(const Calendar& calendar, Calendar::Hours hours, double midnight) {
        for (const auto [from, to] : hours) {
            require(calendar, from >= 0 && from <= to && to <= 24, "has hours outside 0 to 24");
        }
        std::ranges::sort(hours, {}, &Calendar::Period::from);
        for (const Calendar::Period& period : hours) {
            const double last = stretches_.empty() ? 0 : stretches_.back().to;
            const double from = larger((midnight + period.from) / 24, last);
            const double to = (midnight + period.to) / 24;
            if (to > from) {
                stretches_.push_back({from, to, total_});
                // In hours the sum is exact for usual calendars, so that whole days stay whole.
                hours_ += smaller(period.to - period.from, std::round((to - from) * 24e9) / 1e9);
                total_ = hours_ / calendar.hours_per_day;
            }
        }
    }

    double rate_, rounding_, day_seconds_;
    std::vector<Stretch> stretches_;  // the last week of them is the usual one
    double hours_ = 0, total_ = 0, week_work_ = 0, last_instant_ = 0;
};

// The calendars of one project, of which those with the same working time are one. The first is
// the main one. With none, every conversion changes nothing.
class Calendars {
public:
    static constexpr std::size_t main_calendar = 0;

    Calendars(const std::vector<Calendar>& given, double start_hour) {
        for (const Calendar& calendar : given) {
            places_.push_back(add({calendar, start_hour}));
        }
        clock_ = given.empty() ? main_calendar : add({Calendar::round_the_clock(), start_hour});
    }

    bool empty() const { return distinct_.empty(); }
    const WorkingTime& operator[](std::size_t calendar) const { return distinct_[calendar]; }

    // The one whose working time is the instant.
    std::size_t clock() const { return clock_; }

    // Of the project's calendar with this index.
    std::size_t place_of(std::size_t index) const {
        if (index >= larger(places_.size(), 1)) {
            throw std::invalid_argument("a task, link or date names no calendar of the project");
        }
        return empty() ? main_calendar : places_[index];
    }

    double converted(double work, std::size_t from, Event event, std::size_t to) const {
        if (from == to) {
            return work;
        }
        const double instant = from == clock_ ? work : distinct_[from].instant_at(work, event);
        return to == clock_ ? instant : distinct_[to].work_at(instant);
    }

    // The latest working time of `from` that `converted` takes no further than `work`. A start at
    // the end of a working period falls after the gap, so it may have to come just before that.
    double converted_back(double work, std::size_t from, Event event, std::size_t to) const {
        const double found = converted(work, to, Event::start, from);
        const bool is_late = event == Event::start &&
                             converted(found, from, event, to) > work + distinct_[to].rounding();
        return is_late ? found - distinct_[from].least_step() : found;
    }

    double instant_at(double work, std::size_t calendar, Event event) const {
        return converted(work, calendar, event, clock_);
    }
    double work_at(double instant, std::size_t calendar) const {
        return converted(instant, clock_, Event::finish, calendar);
    }

    // So many working days after an instant, or before it.
    double moved(double instant, double days, std::size_t calendar) const {
        if (days == 0) {
            return instant;
        }
        const Event event = days > 0 ? Event::finish : Event::start;
        const double found = instant_at(work_at(instant, calendar) + days, calendar, event);
        return days > 0 ? larger(found, instant) : smaller(found, instant);
    }

    // The latest instant that `moved` takes no further than this one.
    double moved_back(double instant, double days, std::size_t calendar) const {
        return days == 0 ? instant
                         : instant_at(work_at(instant, calendar) - days, calendar, Event::start);
    }

private:
    std::size_t add(WorkingTime time) {
        const auto place =
            static_cast<std::size_t>(std::ranges::find(distinct_, time) - distinct_.begin());
        if (place == distinct_.size()) {
            distinct_.push_back(std::move(time));
        }
        return place;
    }

    std::vector<WorkingTime> distinct_;
    std::vector<std::size_t> places_;
    std::size_t clock_ = main_calendar;
};

}  // namespace detail
}  // namespace maxgrowth

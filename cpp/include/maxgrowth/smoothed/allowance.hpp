// The smoothed estimator's allowance for what a run has not met. "The allowance of the smoothed
// estimator" in docs/methods.md derives it.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/smoothed/observer.hpp"

namespace maxgrowth::detail {

// Events that each move a total by some amount, once in so many steps.
class EventEffects {
public:
    void add(double steps_apart, double effect) {
        constexpr double safety = 2;  // for the landings in between, and for late effects
        events_.push_back({steps_apart, safety * effect});
    }

    // About the largest effect that n steps meet, or the mean effect of a rarer event if that is
    // more.
    double largest_in(double n) const {
        double largest = 0;
        for (const Event& event : events_) {
            largest = larger(largest, event.effect * smaller(n / event.steps_apart, 1));
        }
        return largest;
    }

private:
    struct Event {
        double steps_apart, effect;
    };

    std::vector<Event> events_;
};

// Forces every rare event on a bundle, and measures what it does to a plan's values.
class SmoothedAllowance {
public:
    SmoothedAllowance() = default;

    // An event has had most of its effect after `settling` steps. `top` is the highest landing.
    SmoothedAllowance(const SmoothingPlan& plan, const RareEvents& events, Bundle& bundle,
                      Context& context, std::uint64_t settling, double top)
        : stride_(static_cast<double>(plan.stride)),
          // An error in the rise enters its square times the rise, which is at most the top.
          table_error_(plan.quadrature ? plan.quadrature->table_error() * (plan.variance ? top : 1)
                                       : 0) {
        Observer observer(plan, bundle, context);
        const std::uint64_t rounds = divide_up(settling, plan.round_length(bundle.width()));
        observer.run(rounds, false);  // to forget the fit's last event
        const double usual = Moments::of(observer.run(4 * rounds, false)).mean;
        const auto measure = [&](const RareEvent& event) {
            const Observer::Effect effect = observer.effect(event, usual, settling);
            on_values_.add(event.steps_apart, effect.total);
            // One state in a stride is observed, and its value then counts for the whole stride.
            on_values_.add(event.steps_apart * stride_, effect.spike * stride_);
            on_corrections_.add(event.steps_apart, effect.correction * stride_);
        };
        std::ranges::for_each(events.for_the_fit(), measure);
        std::ranges::for_each(events.held_out(), measure);
    }

    // For n steps, in which one value in `period` has a correction.
    double of(double n, double period) const {
        // In the same way, a correction seldom meets an event, and then counts for a whole period.
        const double rare_states =
            larger(on_values_.largest_in(n), period * on_corrections_.largest_in(n / period));
        // The table is wrong mostly in the cells where the cdf bends or jumps. A correction meets a
        // given cell about once in `phases` times; 4 is a margin.
        const double steps_between_corrections = period * stride_;
        const double chance_of_missing_it =
            std::exp(-n / steps_between_corrections / (4 * simd::CdfTable::phases));
        return rare_states + chance_of_missing_it * steps_between_corrections * table_error_;
    }

private:
    double stride_ = 1, table_error_ = 0;
    EventEffects on_values_, on_corrections_;
};

}  // namespace maxgrowth::detail

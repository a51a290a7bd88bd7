// The values of the smoothed estimators along a bundle of chains.
#pragma once

#include <memory>
#include <vector>

#include "maxgrowth/run/moments.hpp"
#include "maxgrowth/smoothed/plan.hpp"
#include "maxgrowth/smoothed/rare_events.hpp"
#include "maxgrowth/smoothed/shifts.hpp"

namespace maxgrowth::detail {

// A mean for each lane. Sums are of differences from the first value, or rounding would show in
// long chains.
class LaneMeans {
public:
    void add(const simd::Lanes& values) {
        first_ = count_ == 0 ? values : first_;
        for (std::size_t k = 0; k < lanes; ++k) {
            rest_[k] += values[k] - first_[k];
        }
        ++count_;
    }

    double operator[](std::size_t lane) const {
        return count_ > 0 ? first_[lane] + rest_[lane] / count_ : 0;
    }

private:
    simd::Lanes first_{}, rest_{};
    double count_ = 0;
};

// Steps a bundle, and finds the estimator's value at every stride's state. The value is that of the
// quick form. Now and then a correction is taken too, which is the exact form less the quick one.
// The plan, the bundle and the context must outlive it.
class Observer {
public:
    Observer(const SmoothingPlan& plan, Bundle& bundle, Context& context)
        : plan_(plan),
          bundle_(bundle),
          context_(context),
          spacing_(plan.stride),
          integrator_(plan.integrator()),
          shifts_(context.rng, bundle.width() == 1),
          quick_states_(integrator_->blank(plan.front.softmax, Form::quick)),
          exact_states_(integrator_->blank(plan.front.softmax, Form::exact)) {
        if (plan.variance) {
            heights_.resize(divide_up(plan.variance->lag, plan.round_length(bundle.width())));
            run(heights_.size(), false);
        }
    }

    // The mean value plus the mean correction in each lane, from the present states on.
    simd::Lanes run(std::uint64_t rounds, bool with_corrections = true) {
        LaneMeans values, corrections;
        for (std::uint64_t done = 0; done < rounds; ++done) {
            const bool is_due =
                with_corrections && plan_.quadrature && done % plan_.correction_period == 0;
            const Round round = next_round(is_due);
            values.add(round.values);
            if (is_due) {
                corrections.add(round.corrections);
            }
        }
        simd::Lanes means{};
        for (std::size_t k = 0; k < lanes; ++k) {
            means[k] = values[k] + corrections[k];
        }
        return means;
    }

    // The sizes of what one rare event does.
    struct Effect {
        double total;       // to the sum of the values over all the steps that follow
        double spike;       // to the one value that it moves most
        double correction;  // to the correction of the state just after it
    };

    // Forces an event, and compares the values of the next `steps` with the usual value.
    Effect effect(const RareEvent& event, double usual, std::uint64_t steps) {
        // The fit has skipped some of the first states after an event, and may fail in just those.
        constexpr std::uint64_t first_states = 6;
        event.force(bundle_, spacing_, context_.rng);
        spacing_.skip_none_of(first_states);
        const std::uint64_t end = spacing_.elapsed() + larger(steps, first_states);
        Effect effect{};
        simd::Lanes totals{};
        // The exact form is costly, so it is taken only where the state is least usual: at once.
        bool is_corrected = plan_.quadrature && event.steps_apart > 1;
        for (; spacing_.elapsed() < end; is_corrected = false) {
            const Round round = next_round(is_corrected);
            for (std::size_t k = 0; k < lanes; ++k) {
                totals[k] += (round.values[k] - usual) * round.gaps[k];
            }
            effect.spike = larger(effect.spike, root_mean_square(round.values, usual));
            effect.correction = larger(effect.correction, root_mean_square(round.corrections, 0));
        }
        // A single chain's lanes are parts of one event, and eight chains' are eight events.
        effect.total = bundle_.width() == 1 ? lanes * std::abs(Moments::of(totals).mean)
                                            : root_mean_square(totals, 0);
        return effect;
    }

private:
    struct Round {
        simd::Lanes values, corrections;
        simd::Lanes gaps;  // the steps that each state stands for
    };

    static double root_mean_square(const simd::Lanes& values, double centre) {
        const Moments moments = Moments::of(values);
        return std::hypot(moments.mean - centre, std::sqrt(moments.variance()));
    }

    Round next_round(bool is_corrected) {
        context_.control.check();
        States& states = is_corrected ? exact_states_ : quick_states_;
        Round round{};
        states.observe(bundle_, spacing_, [&] {
            const simd::Lanes& shifts = shifts_.next();
            round.values = value(states, shifts, Form::quick);
            if (is_corrected) {
                round.corrections = value(states, shifts, Form::exact);
                for (std::size_t k = 0; k < lanes; ++k) {
                    round.corrections[k] -= round.values[k];
                }
            }
        });
        round.gaps = states.gaps();
        return round;
    }

    simd::Lanes value(const States& states, const simd::Lanes& shifts, Form form) {
        NextStep& step =
            integrator_->next_step(plan_.front.softmax, plan_.degree(), states, shifts, form);
        if (!plan_.variance) {
            return step.mean_rise(plan_.front.polynomial);
        }
        const double speed = plan_.variance->speed;
        NextStep::Rise rise = step.rise(plan_.front.polynomial, speed);
        if (form == Form::quick) {
            note_heights(states, rise.height, speed);
        }
        for (std::size_t k = 0; k < lanes; ++k) {
            rise.square[k] += 2 * (rise.mean[k] - speed) * lead_[k];
        }
        return step.plus_rise_of(plan_.variance->control, rise.square);
    }

    // Sets how far h has run ahead of its mean over the lag.
    void note_heights(const States& states, const simd::Lanes& above_fronts, double speed) {
        simd::Lanes& earlier = heights_[noted_++ % heights_.size()];
        for (std::size_t k = 0; k < lanes; ++k) {
            const double height = states.fronts()[k] - speed * states.times()[k] + above_fronts[k];
            lead_[k] = height - std::exchange(earlier[k], height);
        }
    }

    const SmoothingPlan& plan_;
    Bundle& bundle_;
    Context& context_;
    Spacing spacing_;
    std::unique_ptr<Integrator> integrator_;
    Shifts shifts_;
    States quick_states_, exact_states_;
    std::vector<simd::Lanes> heights_;  // a ring, as long as the lag
    std::size_t noted_ = 0;
    simd::Lanes lead_{};
};

}  // namespace maxgrowth::detail

// The values of the smoothed estimators along a bundle of chains.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "maxgrowth/run/moments.hpp"
#include "maxgrowth/smoothed/atom_sum.hpp"
#include "maxgrowth/smoothed/rare_events.hpp"
#include "maxgrowth/smoothed/quadrature.hpp"
#include "maxgrowth/smoothed/shifts.hpp"

namespace maxgrowth::detail {

// sigma^2 is E (dh - C)^2 + 2 E (g - C) (h - the earlier h - lag C), where dh is the next rise of h
// and g its mean given the state. The expected rise of `control` has mean 0, and flattens the
// first.
struct VariancePlan {
    simd::Polynomial control;
    double speed = 0;       // the pilot's C
    std::uint64_t lag = 0;  // steps, at least
};

// All that a pilot chooses. It affects the variance and the cost, never the mean of C.
struct SmoothingPlan {
    FittedFront front;
    std::vector<Atom> atoms;  // to sum over, if there is no quadrature
    std::optional<Quadrature> quadrature;
    std::optional<VariancePlan> variance;
    std::uint64_t stride = 1;             // steps from one value to the next
    std::uint64_t correction_period = 1;  // quick readings for each exact one
    double cost = 0, exact_cost = 0;      // nominal nanoseconds a state

    std::unique_ptr<Integrator> reading() const {
        if (quadrature) {
            return std::make_unique<Quadrature>(*quadrature);
        }
        return std::make_unique<AtomSum>(atoms);
    }

    int degree() const {
        return larger(front.polynomial.degree, variance ? variance->control.degree : 0);
    }

    // The steps in which a bundle yields eight states.
    std::uint64_t round_length(std::size_t width) const { return stride * (lanes / width); }
};

// Sums are kept as differences from the first value, or rounding would show in long chains.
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

class Observer {
public:
    Observer(const SmoothingPlan& plan, Bundle& bundle, Context& context)
        : plan_(plan),
          bundle_(bundle),
          context_(context),
          spacing_(plan.stride),
          integrator_(plan.reading()),
          shifts_(context.rng, bundle.width() == 1),
          few_(integrator_->blank(plan.front.softmax, Form::quick)),
          all_(integrator_->blank(plan.front.softmax, Form::exact)) {
        if (plan.variance) {
            heights_.resize(divide_up(plan.variance->lag, plan.round_length(bundle.width())));
            run(heights_.size(), false);
        }
    }

    // The mean value in each lane, from the present states on.
    simd::Lanes run(std::uint64_t rounds, bool with_corrections = true) {
        LaneMeans values, corrections;
        for (std::uint64_t done = 0; done < rounds; ++done) {
            round(
                with_corrections && plan_.quadrature && done % plan_.correction_period == 0,
                [&](const simd::Lanes& quick) { values.add(quick); },
                [&](const simd::Lanes& gaps) { corrections.add(gaps); });
        }
        simd::Lanes means{};
        for (std::size_t k = 0; k < lanes; ++k) {
            means[k] = values[k] + corrections[k];
        }
        return means;
    }

    struct Effect {
        double total;       // on the sum of the quick values
        double spike;       // on one quick value, which counts for a whole stride if it is met
        double correction;  // about the size of that which one of the states needs
    };

    // Forces a event, and compares the values of so many steps with `usual`.
    Effect effect(const RareEvent& event, double usual, std::uint64_t steps) {
        // The fit has skipped some of the first states, and may be wild in just those.
        constexpr std::uint64_t first_states = 6;
        event.force(bundle_, spacing_, context_.rng);
        spacing_.linger(first_states);
        const std::uint64_t end = spacing_.elapsed() + larger(steps, first_states);
        simd::Lanes values{}, corrections{};
        double spike = 0;
        // An exact form is costly, and the first states are the strangest.
        for (bool corrected = plan_.quadrature && event.steps_apart > 1; spacing_.elapsed() < end;
             corrected = false) {
            const simd::Lanes& spans = (corrected ? all_ : few_).spans();
            const auto add = [&](const simd::Lanes& quick) {
                for (std::size_t k = 0; k < lanes; ++k) {
                    values[k] += (quick[k] - usual) * spans[k];
                }
                const Moments now = Moments::of(quick);
                spike = larger(spike, std::hypot(now.mean - usual, std::sqrt(now.variance())));
            };
            round(corrected, add, [&](const simd::Lanes& gaps) { corrections = gaps; });
        }
        const auto size = [](const Moments& each) {
            return std::hypot(each.mean, std::sqrt(each.variance()));
        };
        // A single chain's lanes are parts of one event, and eight chains' are eight events.
        const Moments moved = Moments::of(values);
        return {bundle_.width() == 1 ? lanes * std::abs(moved.mean) : size(moved), spike,
                size(Moments::of(corrections)) * static_cast<double>(plan_.stride)};
    }

private:
    void round(bool corrected, auto on_value, auto on_correction) {
        context_.control.check();
        States& states = corrected ? all_ : few_;
        states.observe(bundle_, spacing_, [&] {
            const simd::Lanes& shifts = shifts_.next();
            const simd::Lanes quick = value(states, shifts, Form::quick);
            on_value(quick);
            if (corrected) {
                simd::Lanes gaps = value(states, shifts, Form::exact);
                for (std::size_t k = 0; k < lanes; ++k) {
                    gaps[k] -= quick[k];
                }
                on_correction(gaps);
            }
        });
    }

    simd::Lanes value(const States& states, const simd::Lanes& shifts, Form form) {
        integrator_->read(plan_.front.softmax, plan_.degree(), states, shifts, form);
        const simd::Lanes rise = integrator_->rise(plan_.front.polynomial);
        if (!plan_.variance) {
            return rise;
        }
        const double speed = plan_.variance->speed;
        if (form == Form::quick) {
            note_heights(states, speed);
        }
        simd::Lanes square = integrator_->square(speed);
        for (std::size_t k = 0; k < lanes; ++k) {
            square[k] += 2 * (rise[k] - speed) * lead_[k];
        }
        return integrator_->rise(plan_.variance->control, square);
    }

    // Sets how far h has run ahead of its mean over the lag.
    void note_heights(const States& states, double speed) {
        const simd::Lanes above_fronts = integrator_->height();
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
    States few_, all_;
    std::vector<simd::Lanes> heights_;  // a ring, as long as the lag
    std::size_t noted_ = 0;
    simd::Lanes lead_{};
};

}  // namespace maxgrowth::detail

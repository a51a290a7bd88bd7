// A pilot's states, kept so that many fronts and quadratures can be tried on the same ones.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/run/moments.hpp"
#include "maxgrowth/smoothed/rare_events.hpp"
#include "maxgrowth/smoothed/integrator.hpp"
#include "maxgrowth/smoothed/shifts.hpp"

namespace maxgrowth::detail {

// How a pilot takes its states.
struct Sampling {
    Bundle& bundle;
    Context& context;
    const RareEvents& events;
    std::uint64_t spacing;  // steps between two states of a chain

    // Calls take(pace, weight) for so many ordinary groups, and then for those that follow each
    // event that they would seldom meet. Its weight is what they would give it, or enough to keep
    // the fit tame there.
    void each_group(std::size_t groups, auto take) const {
        constexpr double often = 30, least_weight = 1e-3;
        constexpr std::uint64_t spacings = 3;  // that are followed after a event
        Spacing pace(spacing);
        for (std::size_t g = 0; g < groups; ++g) {
            take(pace, 1.0);
        }
        const auto steps = static_cast<double>(groups * lanes * spacing);
        for (const RareEvent& event : events.all()) {
            if (const double met = steps / event.steps_apart; met < often) {
                event.force(bundle, pace, context.rng);
                for (const auto end = pace.elapsed() + spacings * spacing; pace.elapsed() < end;) {
                    take(pace, std::clamp(met / lanes, least_weight, 1.0));
                }
            }
        }
    }
};

class PilotStates {
public:
    // Groups of eight ordinary states, and then of states after events.
    PilotStates(const Sampling& how, const States& blank, std::size_t groups)
        : control_(&how.context.control), ordinary_(groups) {
        Shifts shifts(how.context.rng, true);
        how.each_group(groups, [&](Spacing& pace, double weight) {
            groups_.emplace_back(blank).take(how.bundle, pace);
            weights_.push_back(weight);
            shifts_.push_back(shifts.next());
        });
    }

    std::size_t ordinary() const { return ordinary_; }
    double weight(std::size_t group) const { return weights_[group]; }
    std::size_t size() const { return groups_.size(); }
    const States& operator[](std::size_t group) const { return groups_[group]; }

    // The most particles that any state has within this depth of its front.
    std::size_t most_within(double depth) const {
        std::size_t most = 1;
        for (const States& states : groups_) {
            const Snapshot view = states.view();
            const auto highest = [&] {
                return *std::max_element(view.top - most * lanes, view.top - (most - 1) * lanes);
            };
            while (most < view.ranks && highest() > -depth) {
                ++most;
            }
        }
        return most;
    }

    void read(std::size_t group, Integrator& reading, simd::Softmax softmax, int degree,
              Form form) const {
        control_->check();
        reading.read(softmax, degree, groups_[group], shifts_[group], form);
    }

    // The expected rises of the first ordinary groups, in one list.
    std::vector<double> rises(Integrator& reading, const FittedFront& front, std::size_t groups,
                              Form form = Form::quick, bool with_the_rare = false) const {
        std::vector<double> all;
        for (std::size_t g = 0; g < size(); ++g) {
            if (g < ordinary_ ? g < groups : with_the_rare) {
                read(g, reading, front.softmax, front.polynomial.degree, form);
                const simd::Lanes rise = reading.rise(front.polynomial);
                all.insert(all.end(), rise.begin(), rise.end());
            }
        }
        return all;
    }

private:
    const Control* control_;
    std::size_t ordinary_;
    std::vector<double> weights_;
    std::vector<States> groups_;
    std::vector<simd::Lanes> shifts_;
};

// The variance of the differences, over the shorter list.
inline double gap_variance(std::vector<double> some, const std::vector<double>& others) {
    some.resize(std::min(some.size(), others.size()));
    for (std::size_t i = 0; i < some.size(); ++i) {
        some[i] -= others[i];
    }
    return Moments::of(some).variance();
}

}  // namespace maxgrowth::detail

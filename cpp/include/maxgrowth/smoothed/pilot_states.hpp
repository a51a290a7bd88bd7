// The states that a pilot fits on. They come in groups of eight.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/run/moments.hpp"
#include "maxgrowth/smoothed/integrator.hpp"
#include "maxgrowth/smoothed/rare_events.hpp"
#include "maxgrowth/smoothed/shifts.hpp"

namespace maxgrowth::detail {

// Where a pilot's states come from: a stationary bundle, on which rare events are forced too.
struct StateSource {
    Bundle& bundle;
    Context& context;
    const RareEvents& events;
    std::uint64_t stride;  // steps between two states of a chain

    // Calls take(spacing, weight) for so many ordinary groups, and then for those that follow each
    // event that they would seldom meet. Its weight is what they would give it, or enough to keep
    // the fit tame there.
    void each_group(std::size_t groups, auto take) const {
        constexpr double often = 30, least_weight = 1e-3;
        constexpr std::uint64_t strides_after_an_event = 3;
        Spacing spacing(stride);
        for (std::size_t g = 0; g < groups; ++g) {
            take(spacing, 1.0);
        }
        const auto steps = static_cast<double>(groups * lanes * stride);
        for (const RareEvent& event : events.for_the_fit()) {
            if (const double met = steps / event.steps_apart; met < often) {
                event.force(bundle, spacing, context.rng);
                const std::uint64_t end = spacing.elapsed() + strides_after_an_event * stride;
                while (spacing.elapsed() < end) {
                    take(spacing, std::clamp(met / lanes, least_weight, 1.0));
                }
            }
        }
    }
};

// Stored groups, each with its shifts, so that many fronts and quadratures can be compared on the
// same randomness. The ordinary groups come first, and then those after rare events.
class PilotStates {
public:
    PilotStates(const StateSource& source, const States& blank, std::size_t groups)
        : control_(&source.context.control), ordinary_(groups) {
        Shifts shifts(source.context.rng, true);
        source.each_group(groups, [&](Spacing& spacing, double weight) {
            groups_.emplace_back(blank).take(source.bundle, spacing);
            weights_.push_back(weight);
            shifts_.push_back(shifts.next());
        });
    }

    std::size_t ordinary() const { return ordinary_; }
    double weight(std::size_t group) const { return weights_[group]; }
    std::size_t size() const { return groups_.size(); }
    const States& operator[](std::size_t group) const { return groups_[group]; }

    // The furthest behind its front that the particle of this rank is, in any ordinary state.
    double depth_of_rank(std::size_t rank) const {
        double depth = 0;
        for (std::size_t g = 0; g < ordinary_; ++g) {
            const double* positions = groups_[g].ranked().top - (rank - 1) * lanes;
            depth = larger(depth, -*std::min_element(positions, positions + lanes));
        }
        return depth;
    }

    // The most particles that any state has within this depth of its front.
    std::size_t most_within(double depth) const {
        std::size_t most = 1;
        for (const States& states : groups_) {
            const Snapshot view = states.ranked();
            const auto highest = [&] {
                return *std::max_element(view.top - most * lanes, view.top - (most - 1) * lanes);
            };
            while (most < view.ranks && highest() > -depth) {
                ++most;
            }
        }
        return most;
    }

    NextStep& next_step(std::size_t group, Integrator& integrator, simd::Softmax softmax,
                        int degree, Form form) const {
        control_->check();
        return integrator.next_step(softmax, degree, groups_[group], shifts_[group], form);
    }

private:
    const Control* control_;
    std::size_t ordinary_;
    std::vector<double> weights_;
    std::vector<States> groups_;
    std::vector<simd::Lanes> shifts_;
};

}  // namespace maxgrowth::detail

// Fits the polynomials of a plan, on stored states or on fresh ones.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "maxgrowth/smoothed/pilot_states.hpp"
#include "maxgrowth/smoothed/regression.hpp"

namespace maxgrowth::detail {

// The two halves of a fit's data, each of which tests the other. Targets are taken less the first
// one, since their variance can be 1e-12 of their square.
class Halves {
public:
    explicit Halves(const simd::Polynomial& basis)
        : basis_(basis), halves_{Gram(basis.degree), Gram(basis.degree)} {}

    void add(std::size_t half, NextStep& step, simd::Lanes target, double weight) {
        centre_ = centre_.value_or(target[0]);
        for (double& value : target) {
            value -= *centre_;
        }
        halves_[half].add(step, basis_, target, weight);
    }

    Regression solve() const {
        Regression found = cross_validate(basis_, halves_[0], halves_[1]);
        found.mean += centre_.value_or(0);
        return found;
    }

private:
    simd::Polynomial basis_;
    std::array<Gram, 2> halves_;
    std::optional<double> centre_;
};

// The polynomials' variables, scaled on the stored states.
inline simd::Polynomial basis_for(const PilotStates& states, Integrator& integrator,
                                  simd::Softmax softmax, int degree) {
    std::vector<simd::TopParticles> tops;
    tops.reserve(states.size());
    for (std::size_t g = 0; g < states.size(); ++g) {
        tops.push_back(integrator.top_particles(softmax, states[g]));
    }
    return whitened_basis(tops, degree);
}

// The variance of g that a front of this degree leaves, on the stored states.
inline double variance_left(const PilotStates& states, Integrator& integrator,
                            simd::Softmax softmax, int degree) {
    Halves halves(basis_for(states, integrator, softmax, degree));
    for (std::size_t g = 0; g < states.size(); ++g) {
        NextStep& step = states.next_step(g, integrator, softmax, degree, Form::quick);
        const std::size_t half = g < states.ordinary() ? 2 * g / states.ordinary() : g % 2;
        halves.add(half, step, step.log_rise(), states.weight(g));
    }
    return halves.solve().variance;
}

struct FreshFit : Regression {
    double cost = 0;  // nominal nanoseconds for the next step of a state
};

// Flattens target(next step) on so many fresh groups, and on those that follow the rare events.
FreshFit fit_on_fresh_states(const StateSource& source, Integrator& integrator,
                             simd::Softmax softmax, const simd::Polynomial& basis,
                             std::size_t groups, auto target) {
    Halves halves(basis);
    States states = integrator.blank(softmax, Form::quick);
    Shifts shifts(source.context.rng, source.bundle.width() == 1);
    std::optional<double> cost;  // of the first group, since the last ones follow forced events
    for (const std::size_t half : {0, 1}) {
        source.each_group(groups / 2, [&](Spacing& spacing, double weight) {
            source.context.control.check();
            states.observe(source.bundle, spacing, [&] {
                NextStep& step =
                    integrator.next_step(softmax, basis.degree, states, shifts.next(), Form::quick);
                halves.add(half, step, target(step), weight);
                cost = cost.value_or(step.cost(basis.degree));
            });
        });
    }
    return {halves.solve(), cost.value_or(0)};
}

}  // namespace maxgrowth::detail

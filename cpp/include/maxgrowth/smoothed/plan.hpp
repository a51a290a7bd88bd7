// What the smoothed estimator's pilot chooses.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "maxgrowth/smoothed/atom_sum.hpp"
#include "maxgrowth/smoothed/quadrature.hpp"

namespace maxgrowth::detail {

// sigma^2 is E (dh - C)^2 + 2 E (g - C) (h - the earlier h - lag C), where dh is the next rise of h
// and g its mean given the state. The expected rise of `control` is a control variate for the
// first term.
struct VariancePlan {
    simd::Polynomial control;
    double speed = 0;           // the pilot's C
    double speed_variance = 0;  // of that
    std::uint64_t lag = 0;      // steps, at least
};

// It affects the variance and the cost of an estimate of C, and never its mean.
struct SmoothingPlan {
    FittedFront front;
    std::vector<Atom> atoms;  // to sum over, if there is no quadrature
    std::optional<Quadrature> quadrature;
    std::optional<VariancePlan> variance;
    std::uint64_t stride = 1;             // steps from one value to the next
    std::uint64_t correction_period = 1;  // values in the quick form for each in the exact form
    double cost = 0, exact_cost = 0;      // nominal nanoseconds a state

    std::unique_ptr<Integrator> integrator() const {
        if (quadrature) {
            return std::make_unique<Quadrature>(*quadrature);
        }
        return std::make_unique<AtomSum>(atoms);
    }

    int degree() const {
        return larger(front.polynomial.degree, variance ? variance->control.degree : 0);
    }

    // A round is the steps in which a bundle of this width yields eight states.
    std::uint64_t round_length(std::size_t width) const { return stride * (lanes / width); }
};

}  // namespace maxgrowth::detail

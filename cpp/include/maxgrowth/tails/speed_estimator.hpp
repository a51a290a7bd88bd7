// What the estimators of C(F) share: their range, and the steps that they may miss.
#pragma once

#include <utility>

#include "maxgrowth/tails/rare_steps.hpp"

namespace maxgrowth::detail {

// The base of the estimators of C whose values are steps of the front, or their means.
template <Model M>
class SpeedEstimator : public Estimator {
public:
    Allowance allowance(double mean, double n) const override { return rare_.of_speed(mean, n); }
    double raised(double low) const override { return at_least_the_mean_gain(model_, low); }

protected:
    SpeedEstimator(M model, const HeavyTails& tails)
        : model_(std::move(model)), rare_(model_, tails) {
        profile_.unit = model_.unit();
        profile_.bias = model_.bias();
        profile_.ceiling = model_.supremum() + model_.vertex_supremum();
    }

    const RareSteps& rare_steps() const { return rare_; }

private:
    M model_;
    RareSteps rare_;
};

}  // namespace maxgrowth::detail

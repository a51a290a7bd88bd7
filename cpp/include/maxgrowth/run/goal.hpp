// What a run is for, so that a method's own pilot spends no more than that is worth.
#pragma once

#include <cmath>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// A run ends at the first of these limits that it meets.
struct Goal {
    double steps = infinity;
    double cost = infinity;                         // nominal nanoseconds
    double absolute_error = 0, relative_error = 0;  // standard errors, of which all set are met

    double error_at(double value) const {
        const double relative = relative_error > 0 ? relative_error * std::abs(value) : infinity;
        return smaller(absolute_error > 0 ? absolute_error : infinity, relative);
    }

    // The nominal cost of the run, for steps of this cost and variance.
    double run_cost(double step_cost, double variance, double value) const {
        const double error = error_at(value);
        // The caller's own pilots, which find the run's length, take about this much.
        constexpr double pilots = 8e6;
        const double needed =
            error < infinity ? variance / error / error + pilots / step_cost : infinity;
        return smaller(cost, smaller(steps, needed) * step_cost);
    }
};

}  // namespace maxgrowth::detail

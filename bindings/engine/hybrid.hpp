// The hybrid estimator.
#pragma once

#include "model.hpp"

namespace maxgrowth::detail::compiled {

void check_single_charge(const AnyModel& model);

// The settings are a threshold and the time steps in a unit. By default the goal picks them.
EstimatorPointer hybrid(const AnyModel& model, std::uint64_t seed, const Goal& goal,
                        std::optional<std::pair<double, int>> settings);

}  // namespace maxgrowth::detail::compiled

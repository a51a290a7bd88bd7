// The hybrid estimator.
#pragma once

#include "model.hpp"

namespace maxgrowth::detail::compiled {

// The chance that an edge and its end gain anything. It throws if the law plainly has no wave.
double gain_chance(const AnyModel& model);

// Whether a population of N particles makes the front, and moves it every few N steps. Releases up
// to 0.4.0 took that for granted. It throws if the law has no wave.
bool has_a_plain_wave(const AnyModel& model, Control& control);

// The settings are those of WaveSettings. By default the goal picks them.
EstimatorPointer hybrid(const AnyModel& model, std::uint64_t seed, const Goal& goal,
                        std::optional<std::pair<int, int>> settings, Control& control);

}  // namespace maxgrowth::detail::compiled

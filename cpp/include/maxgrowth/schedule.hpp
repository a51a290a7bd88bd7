// The entry point for random durations on a given graph.
#pragma once

#include "maxgrowth/scheduling/scenarios.hpp"

namespace maxgrowth {

// Simulates `size` independent scenarios. With plain numbers and a size of 1, it is the critical
// path method. A seed gives the same bits on any number of threads. In the plan, the mean of a law
// is that of a fixed sample. Tasks that wait for each other throw a CycleError.
template <ChargeSampler Law>
Schedule schedule(const Project<Law>& project, std::size_t size, std::uint64_t seed,
                  const Execution& execution = {}) {
    detail::require(size > 0, "size", "at least 1", 0);
    std::vector<double> times(size);
    const detail::Scenarios scenarios(project, detail::sampled_means(project), Control());
    Schedule found = scenarios.run(times, seed, execution);
    found.times = std::move(times);
    return found;
}

// By risk, on the draws of `schedule` with this size and seed. It takes a forward pass for each.
template <ChargeSampler Law>
std::vector<RiskDelay> risk_delays(const Project<Law>& project, std::size_t size,
                                   std::uint64_t seed, const Execution& execution = {}) {
    detail::require(size > 0, "size", "at least 1", 0);
    const detail::Scenarios scenarios(project, detail::sampled_means(project), Control());
    return scenarios.risk_delays(size, seed, execution);
}

}  // namespace maxgrowth

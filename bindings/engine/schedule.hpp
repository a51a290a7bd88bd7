// Random durations on a given graph, and the laws of three-point estimates.
#pragma once

#include "maxgrowth/scheduling/project.hpp"
#include "model.hpp"

namespace maxgrowth::detail::compiled {

AnyLaw triangular(double low, double mode, double high);
AnyLaw pert(double low, double mode, double high);

// A job of scenarios of one project. `run` fills the times, and returns the rest.
struct ProjectJob {
    double cost, memory;  // nominal nanoseconds a scenario, and bytes a thread
    std::function<Schedule(std::span<double>, std::uint64_t seed, const Execution&)> run;
};

ProjectJob plan_project(const std::shared_ptr<const Project<AnyLaw>>& project,
                        const Control& control);

}  // namespace maxgrowth::detail::compiled

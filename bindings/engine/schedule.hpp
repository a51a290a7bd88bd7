// Random durations on a given graph, and the laws of three-point estimates.
#pragma once

#include "maxgrowth/scheduling/project.hpp"
#include "model.hpp"

namespace maxgrowth::detail::compiled {

AnyLaw triangular(double low, double mode, double high);
AnyLaw pert(double low, double mode, double high);

// What `Scenarios` gives for one project. If the project
// has a cycle, the job has its tasks and nothing else.
struct ProjectJob {
    std::vector<std::size_t> cycle = {};
    Schedule plan = {};
    bool is_exact = false;
    std::vector<std::vector<std::size_t>> struck = {};
    std::vector<std::optional<std::size_t>> uncertainty = {};
    double rounding = 0;
    double cost = 0, memory = 0;  // nominal nanoseconds a scenario, and bytes a thread
    std::function<Schedule(std::span<double>, std::uint64_t seed, const Execution&)> run = {};
    std::function<std::vector<RiskDelay>(std::size_t size, std::uint64_t seed, const Execution&)>
        risk_delays = {};
};

ProjectJob plan_project(const std::shared_ptr<const Project<AnyLaw>>& project, const Lengths& means,
                        const Control& control);

// Those whose stored starts, which are instants, are later than their links explain once the tasks
// before them are held too. With a cycle there are none.
std::vector<std::size_t> held_tasks(const Project<AnyLaw>& project, const Lengths& means,
                                    std::span<const double> stored_starts, const Control& control);

}  // namespace maxgrowth::detail::compiled

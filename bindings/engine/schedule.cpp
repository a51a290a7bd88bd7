#include "schedule.hpp"

#include "maxgrowth/laws/three_point.hpp"
#include "maxgrowth/scheduling/scenarios.hpp"

namespace maxgrowth::detail::compiled {

AnyLaw triangular(double low, double mode, double high) {
    return AnyLaw(Triangular(low, mode, high));
}
AnyLaw pert(double low, double mode, double high) { return AnyLaw(Pert(low, mode, high)); }

ProjectJob plan_project(const std::shared_ptr<const Project<AnyLaw>>& project, const Lengths& means,
                        const Control& control) try {
    const auto scenarios = std::make_shared<const Scenarios<AnyLaw>>(*project, means, control);
    return {
        .plan = scenarios->plan(),
        .is_exact = scenarios->is_exact(),
        .struck = scenarios->draws().struck,
        .uncertainty = scenarios->draws().uncertainty,
        .rounding = scenarios->rounding(),
        .cost = scenarios->cost(),
        .memory = scenarios->memory(),
        .run = [project, scenarios](
                   std::span<double> times, std::uint64_t seed,
                   const Execution& execution) { return scenarios->run(times, seed, execution); },
        .risk_delays =
            [project, scenarios](std::size_t size, std::uint64_t seed, const Execution& execution) {
                return scenarios->risk_delays(size, seed, execution);
            }};
} catch (const CycleError& error) {
    return {.cycle = error.tasks};
}

std::vector<std::size_t> held_tasks(const Project<AnyLaw>& project, const Lengths& means,
                                    std::span<const double> stored_starts,
                                    const Control& control) try {
    return Network(project, means, control, stored_starts).held;
} catch (const CycleError&) {
    return {};
}

}  // namespace maxgrowth::detail::compiled

#include "schedule.hpp"

#include "maxgrowth/laws/three_point.hpp"
#include "maxgrowth/scheduling/scenarios.hpp"

namespace maxgrowth::detail::compiled {

AnyLaw triangular(double low, double mode, double high) {
    return AnyLaw(Triangular(low, mode, high));
}
AnyLaw pert(double low, double mode, double high) { return AnyLaw(Pert(low, mode, high)); }

ProjectJob plan_project(const std::shared_ptr<const Project<AnyLaw>>& project,
                        const Control& control) {
    const auto scenarios = std::make_shared<const Scenarios<AnyLaw>>(*project, control);
    return {scenarios->cost(), scenarios->memory(),
            [project, scenarios](std::span<double> times, std::uint64_t seed,
                                 const Execution& execution) {
                return scenarios->run(times, seed, execution);
            }};
}

}  // namespace maxgrowth::detail::compiled

#include "hybrid.hpp"

#include "maxgrowth/hybrid/hybrid.hpp"

namespace maxgrowth::detail::compiled {

double gain_chance(const AnyModel& model) { return WalkFinder(model).gain_chance(); }

bool has_a_plain_wave(const AnyModel& model, Control& control) {
    constexpr double most_scales_per_move = 4, least_crowd = 0.5;
    const WavePlan plan(model, Goal{.cost = 0}, std::nullopt, control);
    const Walk& walk = plan.walk();
    return !plan.is_adaptive() && walk.crowd > least_crowd * walk.steps &&
           plan.trial().moves * walk.steps * most_scales_per_move > 1;
}

EstimatorPointer hybrid(const AnyModel& model, std::uint64_t seed, const Goal& goal,
                        std::optional<std::pair<int, int>> settings, Control& control) {
    return std::make_unique<Hybrid>(
        model, seed, goal, control,
        settings ? std::optional(WaveSettings{settings->first, settings->second}) : std::nullopt);
}

}  // namespace maxgrowth::detail::compiled

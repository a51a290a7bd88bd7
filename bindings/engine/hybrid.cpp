#include "hybrid.hpp"

#include "maxgrowth/hybrid/hybrid.hpp"

namespace maxgrowth::detail::compiled {

double gain_chance(const AnyModel& model) { return WalkFinder(model).gain_chance(); }

EstimatorPointer hybrid(const AnyModel& model, std::uint64_t seed, const Goal& goal,
                        std::optional<std::pair<int, int>> settings, Control& control) {
    return std::make_unique<Hybrid>(
        model, seed, goal, control,
        settings ? std::optional(WaveSettings{settings->first, settings->second}) : std::nullopt);
}

}  // namespace maxgrowth::detail::compiled

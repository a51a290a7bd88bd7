#include "hybrid.hpp"

#include "maxgrowth/hybrid/hybrid.hpp"

namespace maxgrowth::detail::compiled {

void check_single_charge(const AnyModel& model) { require_single_charge(model); }

EstimatorPointer hybrid(const AnyModel& model, std::uint64_t seed, const Goal& goal,
                        std::optional<std::pair<double, int>> settings) {
    return std::make_unique<Hybrid>(
        model, seed, goal,
        settings ? std::optional(WaveSettings{settings->first, settings->second}) : std::nullopt);
}

}  // namespace maxgrowth::detail::compiled

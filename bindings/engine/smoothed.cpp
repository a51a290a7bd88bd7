#include "maxgrowth/smoothed/smoothed.hpp"

#include "chains.hpp"
#include "shared_chains.hpp"

namespace maxgrowth::detail::compiled {

void check_smoothable(const AnyModel& model, std::size_t atoms) {
    require_smoothable(model, atoms);
}

double smoothing_cost(const Chains& chains, const std::vector<Atom>& atoms, Quantity quantity) {
    return least_smoothing_cost(*chains.held, atoms, quantity);
}

EstimatorPointer smoothed(const Chains& chains, const std::vector<Atom>& atoms, Quantity quantity,
                          const Goal& goal, Control& control) {
    return std::make_unique<Smoothed<AnyModel>>(*chains.held, atoms, quantity, goal, control);
}

}  // namespace maxgrowth::detail::compiled

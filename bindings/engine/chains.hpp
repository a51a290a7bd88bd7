// Stationary chains, and the estimators on them.
#pragma once

#include <utility>

#include "model.hpp"

namespace maxgrowth::detail {

template <Model M>
class Stationary;

namespace compiled {

// A Stationary, which the estimators of one job share.
struct Chains {
    Chains(const AnyModel& model, std::uint64_t seed, Control& control);

    std::shared_ptr<const Stationary<AnyModel>> held;
};

// Of the front, in the user's units.
double typical_move(const AnyModel& model, std::uint64_t seed, Control& control);

// Of the edges' tail and of the vertices'. It throws if the constant is infinite.
std::pair<double, double> tail_indices(const AnyModel& model, Control& control);

EstimatorPointer forward(const Chains& chains, Quantity quantity);

// smoothed.cpp has these.
void check_smoothable(const AnyModel& model, std::size_t atoms);
double smoothing_cost(const Chains& chains, const std::vector<Atom>& atoms, Quantity quantity);
EstimatorPointer smoothed(const Chains& chains, const std::vector<Atom>& atoms, Quantity quantity,
                          const Goal& goal, Control& control);

}  // namespace compiled
}  // namespace maxgrowth::detail

// The unit in which finite graphs run.
#pragma once

#include <algorithm>

#include "maxgrowth/chains/plan.hpp"

namespace maxgrowth::detail {

// A model's own unit follows its supremum, which suits a plan. But a finite graph may report any
// charge, however far from the supremum, so it must lose none to overflow or underflow. Only sums
// of huge charges need a unit at all. Of the plan, only the window is of use afterwards.
template <Model M>
void change_to_graph_unit(M& model, ChainPlan& plan) {
    constexpr double most_terms = 0x1p64;
    const double planned = model.unit();
    model.change_unit(std::clamp(planned, 1.0, most_terms));
    plan.window.gap *= planned / model.unit();
}

}  // namespace maxgrowth::detail

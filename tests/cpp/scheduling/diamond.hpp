#pragma once

#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {

// Task 3 comes first, then 0 and 2 side by side, and then 1.
inline Project<AnyLaw> diamond() {
    return {.durations = {AnyLaw(Pert(0, 1, 5)), 0.5, AnyLaw(Pert(0, 1, 5)),
                          AnyLaw(Triangular(1, 2, 6))},
            .links = {{3, 0, 1.0}, {3, 2, AnyLaw(Constant(1))}, {0, 1}, {2, 1}}};
}

}  // namespace maxgrowth::detail

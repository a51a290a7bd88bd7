// Deterministic brackets.
#pragma once

#include <memory>
#include <optional>

#include "maxgrowth/discrete.hpp"
#include "maxgrowth/run/control.hpp"

namespace maxgrowth {

class Bracket;

namespace detail::compiled {

// A Bracket, and how it stands after its latest round.
struct BracketRounds {
    // None unless the atoms lie on a lattice. It keeps to the least of `memory` and its default.
    static std::optional<BracketRounds> of(const std::vector<Atom>& atoms, double memory);

    void narrow(const Execution& execution);

    std::shared_ptr<Bracket> held;
    double low = 0, high = 0, cost = 0, cost_at_memory_limit = 0;
    std::size_t states = 0;
    bool can_narrow = false;
};

}  // namespace detail::compiled
}  // namespace maxgrowth

#include "bracket.hpp"

#include "maxgrowth/bracket/bracket.hpp"

namespace maxgrowth::detail::compiled {
namespace {

BracketRounds standing(const std::shared_ptr<Bracket>& bracket) {
    return {bracket,
            bracket->low(),
            bracket->high(),
            bracket->cost(),
            bracket->cost_at_memory_limit(),
            bracket->states(),
            bracket->can_narrow()};
}

}  // namespace

std::optional<BracketRounds> BracketRounds::of(const std::vector<Atom>& atoms, double memory) {
    if (const std::optional<Lattice> lattice = find_lattice(atoms)) {
        return standing(
            std::make_shared<Bracket>(*lattice, smaller(memory, Bracket::default_memory)));
    }
    return std::nullopt;
}

void BracketRounds::narrow(const Execution& execution) {
    can_narrow = false;  // as it stays if the round is interrupted
    held->narrow(execution);
    *this = standing(held);
}

}  // namespace maxgrowth::detail::compiled

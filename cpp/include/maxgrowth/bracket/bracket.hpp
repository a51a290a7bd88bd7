// Deterministic bounds on C(F) for a law on a lattice, which narrow round by round.
#pragma once

#include <array>

#include "maxgrowth/bracket/lattice.hpp"
#include "maxgrowth/bracket/truncated_chain.hpp"

namespace maxgrowth {

// The speeds of a slower and a faster finite chain. One thread at a time may use it.
class Bracket {
public:
    static constexpr double default_memory = 1.5e9;

    explicit Bracket(const Lattice& lattice, double memory = default_memory)
        : chains_{detail::TruncatedChain(lattice.atoms, detail::Side::lower),
                  detail::TruncatedChain(lattice.atoms, detail::Side::upper)},
          spacing_(lattice.spacing),
          rounding_(lattice.rounding),
          memory_(memory) {
        publish();
    }

    // These hold C(F) at all times, in the user's units.
    double low() const { return low_; }
    double high() const { return high_; }

    std::size_t states() const { return states_; }
    double cost() const { return chains_[0].cost() + chains_[1].cost(); }

    // About the cost at which the memory limit ends the progress.
    double cost_at_memory_limit() const {
        return cost() * memory_ / (chains_[0].bytes() + chains_[1].bytes());
    }

    // False once the memory limit or the precision of a double ends the progress.
    bool can_narrow() const { return can_narrow_; }

    // One round, which adds up to 60% more states. If it is interrupted, the bounds stay as they
    // were and no further round is possible.
    void narrow(const Execution& execution = {}) {
        if (!std::exchange(can_narrow_, false)) {
            return;
        }
        const double width = chains_[1].bound() - chains_[0].bound();
        bool grew = false;
        detail::run_blocks(
            0, 2, execution,
            [&](std::uint64_t side, Control& control) {
                return chains_[side].grow(width * solving_share, memory_ / 2, control);
            },
            [&](bool one_grew) { grew = grew || one_grew; });
        const double narrowed = chains_[1].bound() - chains_[0].bound();
        can_narrow_ = (grew || narrowed < stalled * width) &&
                      narrowed > 2 * (chains_[0].rounding() + chains_[1].rounding());
        publish();
    }

private:
    // Of the width; finer is lost in the next round.
    static constexpr double solving_share = 1.0 / 40;
    static constexpr double stalled = 0.9;

    void publish() {
        low_ = detail::larger(chains_[0].bound() * spacing_ * (1 - 0x1p-51) - rounding_, 0);
        high_ = chains_[1].bound() * spacing_ * (1 + 0x1p-51) + rounding_;
        states_ = chains_[0].states() + chains_[1].states();
    }

    std::array<detail::TruncatedChain, 2> chains_;
    double spacing_, rounding_, memory_;
    double low_ = 0, high_ = 0;
    std::size_t states_ = 0;
    bool can_narrow_ = true;
};

}  // namespace maxgrowth

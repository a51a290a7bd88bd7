// The regimes of eight chains in vector lanes, and the charges that each of them reads.
#pragma once

#include <deque>
#include <vector>

#include "maxgrowth/chains/lane_kernels.hpp"
#include "maxgrowth/model/model.hpp"

namespace maxgrowth::detail {

// Each lane has a buffer of charges for each regime. The model and the context must outlive it.
class LaneRegimes {
public:
    LaneRegimes(const Model auto& model, Context& context)
        : chain_(model.chain()), rng_(context.rng) {
        for (const auto& regime : model.regimes()) {
            suprema_.push_back(regime.supremum());
            for (std::size_t k = 0; k < lanes; ++k) {
                feeds_.push_back(&charges_.emplace_back(regime, context).buffer);
            }
        }
    }

    void start(std::size_t lane, std::size_t regime) { now_[lane] = regime; }

    // Draws the regimes of the next steps, and points the kernel's state at them.
    void prepare(simd::LaneState& state, std::size_t steps) {
        regimes_.resize(steps * lanes);
        rng_.fill_bits(regimes_);
        chain_.follow(now_, regimes_);
        state.regimes = regimes_.data();
        state.feeds = feeds_.data();
        state.suprema = suprema_.data();
    }

private:
    struct Charges {
        Charges(const Model auto& regime, Context& context) : buffer(regime.charges(context)) {}
        Buffer buffer;
    };

    const MarkovChain& chain_;
    Rng& rng_;
    std::vector<double> suprema_;
    std::deque<Charges> charges_;  // buffers cannot move
    std::vector<simd::Feed*> feeds_;
    std::array<std::size_t, lanes> now_{};
    std::vector<std::uint64_t> regimes_;
};

}  // namespace maxgrowth::detail

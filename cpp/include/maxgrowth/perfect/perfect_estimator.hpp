// The paper's estimator: C(F) is the mean positive part of perfect draws.
#pragma once

#include <vector>

#include "maxgrowth/perfect/perfect_sampler.hpp"
#include "maxgrowth/tails/speed_estimator.hpp"

namespace maxgrowth::detail {

// A unit is one draw.
template <Model M>
class PerfectEstimator final : public SpeedEstimator<M> {
public:
    PerfectEstimator(PerfectSampler<M> sampler, Control& control)
        : SpeedEstimator<M>(sampler.model(), read_tails(sampler.model(), sampler.seed(), control)),
          sampler_(std::move(sampler)) {
        this->profile_.step_cost = sampler_.plan().cost;
        this->profile_.memory = sampler_.plan().memory;
    }

    Layout layout(std::uint64_t n) const override { return {n, sampler_.plan().block_size, 1}; }

    Summary run(const Layout& layout, std::uint64_t stage, std::uint64_t block,
                Control& control) const override {
        const std::size_t count =
            std::min(layout.per_block, layout.units - block * layout.per_block);
        Moments total;
        std::vector<double> gains;
        sampler_.run(stage, block, count, control, [&](std::span<const Draw> draws) {
            gains.resize(draws.size());
            std::transform(draws.begin(), draws.end(), gains.begin(),
                           [](Draw draw) { return larger(draw.value, 0); });
            total.merge(Moments::of(gains));
        });
        return {total};
    }

private:
    PerfectSampler<M> sampler_;
};

}  // namespace maxgrowth::detail

// The forward estimator: how far the fronts of independent stationary chains move.
#pragma once

#include "maxgrowth/chains/stationary.hpp"
#include "maxgrowth/tails/speed_estimator.hpp"

namespace maxgrowth::detail {

// Calls run(), which takes this many steps, and summarises the fronts' speeds.
Moments speeds(const Bundle& bundle, std::uint64_t steps, auto run) {
    std::vector<double> moved = advance(bundle, run);
    for (double& speed : moved) {
        speed /= static_cast<double>(steps);
    }
    return Moments::of(moved);
}

// A unit is one chain, and its value the front's advance over its length.
template <Model M>
class Forward final : public SpeedEstimator<M> {
public:
    explicit Forward(Stationary<M> chains)
        : SpeedEstimator<M>(chains.model(), chains.tails()), chains_(std::move(chains)) {
        chains_.describe(this->profile_);
    }

    Layout layout(std::uint64_t n) const override {
        const Profile& own = this->profile();
        return lay_out(chains_.plan(), n, own.step_cost, own.start_cost, chains_.perfect_start());
    }

    Summary run(const Layout& layout, std::uint64_t stage, std::uint64_t block,
                Control& control) const override {
        Context context(chains_.stream(stage, block), control);
        const auto bundle = chains_.started(context);
        return {speeds(*bundle, layout.length, [&] { bundle->run(layout.length); })};
    }

    Allowance allowance(double mean, double n) const override {
        // A rare regime lasts at most as long as its chain.
        const auto steps = static_cast<std::uint64_t>(std::clamp(n, 1.0, 1e18));
        const auto length = static_cast<double>(layout(steps).length);
        return this->rare_steps().of_speed(mean, n, smaller(chains_.plan().switching, length));
    }

private:
    Stationary<M> chains_;
};

}  // namespace maxgrowth::detail

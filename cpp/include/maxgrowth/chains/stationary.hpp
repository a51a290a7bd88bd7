// A source of stationary chains: started exactly, or where that costs too much, burnt in.
#pragma once

#include <memory>
#include <vector>

#include "maxgrowth/chains/burn_in.hpp"
#include "maxgrowth/chains/layout.hpp"
#include "maxgrowth/chains/make_bundle.hpp"
#include "maxgrowth/chains/perfect_start.hpp"
#include "maxgrowth/chains/refusals.hpp"
#include "maxgrowth/chains/truncation.hpp"

namespace maxgrowth::detail {

// It throws if chains cannot serve the law. It is immutable, so threads share it.
template <Model M>
class Stationary {
public:
    // Runs a pilot, to plan the chains and to see whether perfect starts are affordable.
    Stationary(M model, std::uint64_t seed, Control& control)
        : model_(std::move(model)), seed_(seed), plan_(first_plan(control)), tails_(model_, plan_) {
        if (!model_.bounded()) {
            truncate(plan_, tails_);
        }
        forgetting_ = forgetting(plan_, model_.chain(), !model_.bounded());
        require_affordable(model_, plan_, forgetting_.burn_in);
        Context context(stream(pilot_stage, 1), control);
        start_rows_ = try_perfect_starts(model_, plan_, context);
    }

    const M& model() const { return model_; }
    const ChainPlan& plan() const { return plan_; }
    const HeavyTails& tails() const { return tails_; }
    bool perfect_start() const { return start_rows_ > 0; }
    StreamKey stream(std::uint64_t stage, std::uint64_t block) const {
        return {seed_, stage, block};
    }
    std::uint64_t memory_span() const {
        return static_cast<std::uint64_t>(forgetting_.memory_span);
    }

    // Fills in what any estimator on these chains has from them.
    void describe(Profile& profile) const {
        constexpr double pilot_time_scales = 2000;
        profile.unbiased = perfect_start();
        profile.step_cost = plan_.step_cost;
        profile.start_cost = perfect_start() ? start_rows_ * start_row_cost(plan_)
                                             : forgetting_.burn_in * plan_.step_cost;
        profile.memory = plan_.memory();
        profile.least_pilot = pilot_time_scales * plan_.time_scale();
        profile.shortfall = tails_.loss_beyond(plan_.kept);
    }

    // A bundle in fresh stationary states. It draws from the context for as long as it lives.
    std::unique_ptr<Bundle> started(Context& context) const {
        auto bundle = make_bundle(model_, plan_, context);
        std::vector<ChainState> states(plan_.width());
        if (perfect_start()) {
            draw_states(model_, plan_, context, states, 2 * default_max_depth(model_));
        }
        bundle->start(states, false);
        bundle->run(perfect_start() ? 0 : static_cast<std::uint64_t>(forgetting_.burn_in));
        return bundle;
    }

private:
    ChainPlan first_plan(Control& control) const {
        Context context(stream(pilot_stage, 0), control);
        ChainPlan plan = plan_chains(model_, context);
        require_moving_front(model_, plan);
        for (std::size_t r = 0; r < plan.regimes.size(); ++r) {
            require_credible_supremum(model_.regimes()[r], plan.regimes[r], context);
        }
        return plan;
    }

    M model_;
    std::uint64_t seed_;
    ChainPlan plan_;
    HeavyTails tails_;
    Forgetting forgetting_{};
    double start_rows_ = 0;
};

}  // namespace maxgrowth::detail

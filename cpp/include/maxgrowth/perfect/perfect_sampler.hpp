// Jobs of independent perfect draws.
#pragma once

#include <vector>

#include "maxgrowth/perfect/draw_plan.hpp"
#include "maxgrowth/run/blocks.hpp"

namespace maxgrowth::detail {

// A model, a seed and a plan, which together fix every draw of every block. It is immutable, so
// threads share it.
template <Model M>
class PerfectSampler {
public:
    using UseDraws = std::function<void(std::span<const Draw>)>;

    // Runs the planner's pilots. A thread's past may take `past_bytes`.
    PerfectSampler(M model, const PerfectOptions& options, std::uint64_t seed, Control& control,
                   double past_bytes = infinity)
        : model_(std::move(model)), seed_(seed) {
        Context context({seed, pilot_stage, 0}, control);
        plan_ = DrawPlanner<M>(model_, options, past_bytes, context).plan();
    }

    const M& model() const { return model_; }
    std::uint64_t seed() const { return seed_; }
    const DrawPlan<M>& plan() const { return plan_; }

    // Passes the first `count` draws of a block to `use`, in order and a batch at a time.
    void run(std::uint64_t stage, std::uint64_t block, std::size_t count, Control& control,
             const UseDraws& use) const {
        Context context({seed_, stage, block}, control);
        const DrawSourcePointer source = plan_.start(model_, context);
        for (std::size_t left = count; left > 0;) {
            const std::span<const Draw> draws = source->next(left);
            left -= draws.size();
            use(draws);
        }
        control.report(count);
    }

    // In the user's units.
    void fill_values(std::span<double> out, const Execution& execution) const {
        fill(out, execution, [&](Draw draw) { return in_range(draw.value, model_.unit()); });
    }

    template <std::integral Depth>
    void fill_depths(std::span<Depth> out, const Execution& execution) const {
        fill(out, execution, [](Draw draw) { return static_cast<Depth>(draw.depth); });
    }

private:
    template <class Value>
    void fill(std::span<Value> out, const Execution& execution, auto convert) const {
        fill_blocks(out, plan_.block_size, execution,
                    [&](std::uint64_t block, std::span<Value> part, Control& control) {
                        auto next = part.begin();
                        run(0, block, part.size(), control, [&](std::span<const Draw> draws) {
                            next = std::transform(draws.begin(), draws.end(), next, convert);
                        });
                    });
    }

    M model_;
    std::uint64_t seed_;
    DrawPlan<M> plan_{};
};

}  // namespace maxgrowth::detail

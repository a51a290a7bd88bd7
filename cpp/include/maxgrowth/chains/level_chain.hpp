// One forward chain for charges 1 or -inf.
#pragma once

#include <span>
#include <vector>

#include "maxgrowth/chains/bundle.hpp"
#include "maxgrowth/particles/level_steps.hpp"

namespace maxgrowth::detail {

// For a model on levels. A step costs the same however sparse the graph is.
class LevelChain final : public Bundle {
public:
    LevelChain(const Model auto& model, const ChainPlan& plan, Context& context)
        : edge_probability_(plan.least_edge_probability),
          is_modulated_(model.is_modulated()),
          gaps_(is_modulated_ ? modulated_gaps(model, context)
                              : edge_gaps(context, edge_probability_)),
          levels_(plan.spread) {}

    void start(std::span<const ChainState> states, bool free_start) override {
        const std::vector<double>& positions = states[0].positions;
        origin_ = positions.back();
        levels_.reset();
        // Levels start at 0 and rise one at a time, so the lowest particles go in first.
        for (auto at = positions.rbegin() + 1; at != positions.rend(); ++at) {
            levels_.insert(static_cast<Levels::Position>(*at - origin_));
        }
        if (is_modulated_) {
            gaps_.discard();
            regime_[0] = states[0].regime;
        }
        known_below_ = states[0].cut == no_edge;
        last_ = levels_.front();
        floor_ = free_start ? 0 : Levels::nowhere;
    }

    void run(std::uint64_t steps) override {
        run_levels(levels_, gaps_, edge_probability_, steps, [&](std::uint64_t rank) {
            last_ = larger(levels_.reach(rank), floor_);
            require_within_window(known_below_ || last_ >= 0);
            levels_.insert(last_);
            return true;
        });
    }

    void place(std::span<const double> offsets) override {
        levels_.insert(levels_.front() + std::lround(offsets[0]));
    }

    double front(std::size_t /*chain*/) const override {
        return origin_ + static_cast<double>(levels_.front());
    }
    double last(std::size_t /*chain*/) const override {
        return last_ < 0 ? no_edge : origin_ + static_cast<double>(last_);
    }

    void visit_from_front(std::size_t /*chain*/, const Visit& visit) const override {
        levels_.visit_from_front(visit);
    }

private:
    // A step takes one gap, so the regimes can be drawn with them.
    Buffer modulated_gaps(const Model auto& model, Context& context) {
        std::vector<double> scales;
        for (const auto& regime : model.regimes()) {
            scales.push_back(gap_scale(regime.edge_probability()));
        }
        return Buffer([this, &chain = model.chain(), &context, scales,
                       regimes = std::vector<std::uint64_t>()](std::span<double> out) mutable {
            context.control.check();
            regimes.resize(out.size());
            context.rng.fill_bits(regimes);
            chain.follow(regime_, regimes);
            context.rng.fill_exponential_quickly(out);
            for (std::size_t i = 0; i < out.size(); ++i) {
                out[i] = smaller(1 + out[i] * scales[regimes[i]], longest_gap);
            }
        });
    }

    double edge_probability_;
    std::array<std::size_t, 1> regime_{};  // of the last gap that is drawn
    bool is_modulated_;
    Buffer gaps_;
    Levels levels_;
    double origin_ = 0;
    bool known_below_ = true;
    Levels::Position last_ = 0, floor_ = Levels::nowhere;
};

}  // namespace maxgrowth::detail

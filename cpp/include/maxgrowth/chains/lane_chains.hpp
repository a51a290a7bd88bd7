// Eight forward chains in vector lanes.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "maxgrowth/chains/bundle.hpp"
#include "maxgrowth/chains/lane_kernels.hpp"
#include "maxgrowth/chains/lane_regimes.hpp"

namespace maxgrowth::detail {

// For a bounded law whose scans are short, since every lane waits for the longest. It keeps only
// the plan's window, and throws if a forgotten particle could have won.
class LaneChains final : public Bundle {
public:
    LaneChains(const Model auto& model, const ChainPlan& plan, Context& context,
               const simd::LaneKernels& kernels = lane_kernels())
        : charges_(model.charges(context)),
          vertex_charges_(model.vertex_charges(context)),
          kernels_(kernels),
          window_(plan.window) {
        if (model.is_modulated()) {
            regimes_.emplace(model, context);
        }
        state_.charges = &charges_;
        state_.vertex_charges = model.has_vertex_charges() ? &vertex_charges_ : nullptr;
        state_.supremum = model.supremum();
        // Measured: dealing charges lane by lane pays only where they cost more than a uniform.
        const double eager =
            std::clamp(std::round(plan.span < short_scan ? plan.span : eager_share * plan.span),
                       fewest_eager, double{padding});
        const bool is_dealt = model.traits().draw_cost > cost::uniform_draw;
        state_.full_ranks = static_cast<std::size_t>(is_dealt ? eager / 2 : eager);
        // A dealt rank that few lanes need costs less than a branch.
        state_.eager_ranks =
            static_cast<std::size_t>(eager) + (is_dealt && plan.span < short_scan ? 1 : 0);
        state_.sifted_ranks = std::max(state_.full_ranks, state_.eager_ranks - 1);
    }

    void start(std::span<const ChainState> states, bool free_start) override {
        size_ = 0;
        for (const ChainState& state : states) {
            size_ = std::max(size_, state.positions.size());
        }
        make_room();
        for (std::size_t k = 0; k < lanes; ++k) {
            const std::vector<double>& positions = states[k].positions;
            for (std::size_t rank = 1; rank <= size_; ++rank) {
                at_rank(rank)[k] = rank <= positions.size() ? positions[rank - 1] : no_edge;
            }
            if (regimes_) {
                regimes_->start(k, states[k].regime);
            }
            state_.cut[k] = states[k].cut;
            state_.last[k] = positions[0];
        }
        origin_.fill(0);
        state_.floor.fill(free_start ? 0 : no_edge);
    }

    void run(std::uint64_t steps) override {
        while (steps > 0) {
            if (room_ == 0) {
                tidy();
            }
            const std::size_t now = std::min<std::uint64_t>(steps, room_);
            if (regimes_) {
                regimes_->prepare(state_, now);
            }
            (regimes_ ? kernels_.advance_modulated : kernels_.advance)(state_, now);
            require_within_window(!state_.passed_cut);
            size_ += now;
            room_ -= now;
            steps -= now;
        }
    }

    void place(std::span<const double> offsets) override {
        if (room_ == 0) {
            tidy();
        }
        state_.top += lanes;
        ++size_;
        --room_;
        for (std::size_t k = 0; k < lanes; ++k) {
            const double position = at_rank(2)[k] + offsets[k];
            std::size_t rank = 1;
            for (; at_rank(rank + 1)[k] > position; ++rank) {
                at_rank(rank)[k] = at_rank(rank + 1)[k];
            }
            at_rank(rank)[k] = position;
        }
    }

    double front(std::size_t chain) const override { return origin_[chain] + state_.top[chain]; }
    double last(std::size_t chain) const override { return origin_[chain] + state_.last[chain]; }

    void visit_from_front(std::size_t chain, const Visit& visit) const override {
        for (std::size_t rank = 1;
             at_rank(rank)[chain] > no_edge && visit(at_rank(rank)[chain] - state_.top[chain], 1);
             ++rank) {
        }
    }

    std::size_t width() const override { return lanes; }
    std::optional<Snapshot> view() const override { return {{state_.top, size_}}; }

private:
    // Ranks that are read without a branch: all of a short scan, and most of a longer one.
    static constexpr double short_scan = 8, eager_share = 0.6, fewest_eager = 3;
    static constexpr std::size_t least_room = 256;  // steps between two tidyings
    static constexpr std::size_t padding = 32;      // ranks of -inf under the particles

    double* at_rank(std::size_t rank) const { return state_.top - (rank - 1) * lanes; }

    // Leaves the lowest size_ ranks as they are.
    void make_room() {
        room_ = least_room + 2 * size_;
        store_.resize(std::max(store_.size(), (padding + size_ + room_) * lanes), no_edge);
        state_.top = store_.data() + (padding + size_ - 1) * lanes;
    }

    // Forgets what the window allows, and measures from the front again to keep precision.
    void tidy() {
        std::size_t kept = std::min<std::uint64_t>(window_.rank, size_);
        std::array<double, lanes> shift{};
        for (std::size_t k = 0; k < lanes; ++k) {
            while (kept < size_ && at_rank(kept + 1)[k] > at_rank(window_.rank)[k] - window_.gap) {
                ++kept;
            }
        }
        for (std::size_t k = 0; k < lanes; ++k) {
            shift[k] = state_.top[k];
            state_.cut[k] = larger(state_.cut[k], at_rank(kept + 1)[k]) - shift[k];
            origin_[k] += shift[k];
            state_.floor[k] -= shift[k];
        }
        const double* from = at_rank(kept);
        double* to = store_.data() + padding * lanes;
        for (std::size_t i = 0; i < kept * lanes; ++i) {
            to[i] = from[i] - shift[i % lanes];
        }
        size_ = kept;
        require_room(3 * lanes * size_);
        make_room();
    }

    Buffer charges_, vertex_charges_;
    std::optional<LaneRegimes> regimes_;
    const simd::LaneKernels& kernels_;
    Window window_;
    simd::LaneState state_;
    std::vector<double> store_;
    std::size_t size_ = 0, room_ = 0;
    std::array<double, lanes> origin_{};
};

}  // namespace maxgrowth::detail

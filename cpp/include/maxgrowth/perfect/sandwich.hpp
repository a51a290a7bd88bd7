// The sandwich coupling; docs/methods.md has the proof.
//
// After a step with g = w_1 + v >= 0, the unknown state seen from its front lies between
// lower = delta_0 and upper = delta_0 + (infinitely many particles at -g). Both run on the same
// rows, for as long as they share a front. Starts are tried from the present backwards. One that
// fails mostly does so within a few steps, and then the work is linear in the depth.
#pragma once

#include "maxgrowth/perfect/draw.hpp"
#include "maxgrowth/perfect/past.hpp"

namespace maxgrowth::detail {

// Makes independent draws from a past, which must outlive it. It throws TooDeep past max_depth,
// or once the starts that it has tried for one draw have taken `most_steps`.
template <Past P>
class Sandwich {
public:
    using Particles = typename P::Particles;
    using Position = typename Particles::Position;

    Sandwich(P& past, std::uint64_t max_depth, std::uint64_t most_steps = UINT64_MAX)
        : past_(past), max_depth_(max_depth), most_steps_(most_steps) {}

    Draw draw() {
        past_.clear();
        const Position first = past_.open(0);
        if (first == past_.supremum(0)) {  // the front wins in every state
            return {static_cast<double>(first + past_.vertex_charge(0)), 0};
        }
        Position value = 0;
        const std::uint64_t depth = search(first, 1, [&] {
            const Position reach = past_.reach(0, lower_);
            value = reach - lower_.front() + past_.vertex_charge(0);
            return reach >= horizon_ + past_.supremum(0) || reach == upper_reach(0, reach);
        });
        return {static_cast<double>(value), depth};
    }

    // Draws the stationary state itself, far enough down for accept(state(), horizon()) to
    // hold. Starts fewer than `least_depth` steps back are not tried. Returns the depth.
    std::uint64_t draw_state(std::uint64_t least_depth, auto accept) {
        past_.clear();
        return search(past_.open(0), least_depth,
                      [&] { return step(0) && accept(lower_, horizon_); });
    }

    // Above the horizon, state() is the true state. At or below it nothing is known.
    const Particles& state() const { return lower_; }
    Position horizon() const { return horizon_; }

private:
    static constexpr int merged_depth = 128;  // in suprema

    // Runs the pair from ever earlier starts up to time -1, until certified() agrees.
    std::uint64_t search(Position later_first, std::uint64_t least_depth, auto certified) {
        steps_ = 0;
        for (std::uint64_t depth = 1; depth <= max_depth_ && steps_ < most_steps_; ++depth) {
            const Position first = past_.open(depth);
            const Position gap = first + past_.vertex_charge(depth);
            // The pair outlives its first step only if the front's own charge reaches the
            // pile's floor, or if a particle on that floor does not pass the front.
            const Position tolerated = larger(later_first, -past_.vertex_charge(depth - 1));
            const Position floor = past_.supremum(depth - 1) - gap;
            const bool promising = smaller(gap, tolerated - floor) >= 0;
            if (promising && depth >= least_depth && survives_from(depth, gap) && certified()) {
                return depth;
            }
            later_first = first;
        }
        throw TooDeep(max_depth_);
    }

    [[gnu::flatten]] bool survives_from(std::uint64_t depth, Position gap) {
        lower_.reset();
        split_ = false;
        horizon_ = pile_ = -gap;
        std::uint64_t k = depth - 1;
        while (k > 0 && step(k)) {
            --k;
        }
        steps_ += depth - k;
        return k == 0;
    }

    bool step(std::uint64_t k) {
        const Position reach = past_.reach(k, lower_);
        const Position position = reach + past_.vertex_charge(k);
        Position upper_position = position;
        // The two differ only at or below the horizon, and no particle there can beat this.
        if (reach < horizon_ + past_.supremum(k)) {
            upper_position = upper_reach(k, reach) + past_.vertex_charge(k);
            if (upper_position != position) {
                if (upper_position > lower_.front()) {
                    return false;
                }
                if (!split_) {
                    upper_.assign(lower_);
                    split_ = true;
                }
                horizon_ = larger(horizon_, upper_position);
            }
        }
        lower_.insert(position);
        if (split_) {
            upper_.insert(upper_position);
            // A pile at the horizon is a cruder upper bound, but this far down it is as good.
            if (lower_.front() - horizon_ > merged_depth * past_.supremum() && past_.supremum() > 0)
                [[unlikely]] {
                split_ = false;
                pile_ = horizon_;
            }
        }
        return true;
    }

    Position upper_reach(std::uint64_t k, Position lower_reach) {
        return larger(pile_ + past_.supremum(k), split_ ? past_.reach(k, upper_) : lower_reach);
    }

    P& past_;
    std::uint64_t max_depth_, most_steps_, steps_ = 0;
    Particles lower_, upper_;  // upper_ leaves out the pile, and is lower_ until the two split
    bool split_ = false;
    Position horizon_ = 0;
    Position pile_ = 0;  // it meets the supremum at every step
};

}  // namespace maxgrowth::detail

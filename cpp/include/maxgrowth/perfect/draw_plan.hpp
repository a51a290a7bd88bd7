// Chooses the algorithm for perfect draws, and finds what a draw costs.
#pragma once

#include <functional>
#include <string>

#include "maxgrowth/particles/scan_cost.hpp"
#include "maxgrowth/perfect/bounding/pilot.hpp"
#include "maxgrowth/perfect/draw_source.hpp"
#include "maxgrowth/perfect/options.hpp"
#include "maxgrowth/run/limits.hpp"

namespace maxgrowth::detail {

// An algorithm with its settings.
template <Model M>
struct DrawPlan {
    const char* algorithm;
    std::function<DrawSourcePointer(const M&, Context&)> start;
    double cost = infinity;   // nominal nanoseconds a draw
    double depth = infinity;  // about the mean of a draw
    double memory = 0;        // bytes a thread, if that is much
    std::uint64_t block_size = 1;
    std::string reason = "it was asked for";
};

// Plans perfect draws for one model. Its pilots draw from the context, and nothing else is random,
// so a seed repeats the plan. It throws if the options cannot serve the model.
template <Model M>
class DrawPlanner {
public:
    // A thread's past may take `past_bytes`.
    DrawPlanner(const M& model, const PerfectOptions& options, double past_bytes, Context& context)
        : model_(model),
          options_(options),
          past_depth_(past_depth(model, options.max_depth, past_bytes)),
          context_(context) {}

    DrawPlan<M> plan() {
        require_drawable();
        if (options_.ell) {
            return measured(triangular(*options_.ell));
        }
        if (options_.algorithm == Algorithm::sandwich) {
            return measured(sandwich(past_depth_));
        }
        if (options_.algorithm == Algorithm::geodesic) {
            return affordable(geodesics());
        }
        if (options_.algorithm == Algorithm::bounding) {
            return bounding(infinity);
        }
        return quickest();
    }

private:
    DrawPlan<M> quickest() {
        // Even for a dense law, geodesics take some 64 steps to certify a draw.
        constexpr double least_geodesic_cost = 3000;
        const DrawPlan<M> coupled = quickest_coupling();
        if (model_.is_modulated() || coupled.cost < least_geodesic_cost) {
            return because(coupled, "its pilot was the quickest");
        }
        const DrawPlan<M> merged = geodesics();
        if (options_.max_depth && !(merged.depth < static_cast<double>(*options_.max_depth))) {
            return because(coupled.cost < infinity ? coupled : measured(coupled),
                           "geodesics would pass max_depth");
        }
        return coupled.cost < merged.cost
                   ? because(coupled, "its pilot was quicker than geodesics would be")
                   : because(affordable(merged), "the others' pilots were slower");
    }

    // The sandwich or the bounding chain. The cost is infinite if neither couples soon.
    DrawPlan<M> quickest_coupling() {
        // The sandwich's depths have a long tail, so it is tried with a small share of their limit.
        constexpr std::uint64_t deepest_try = 40'000;
        // Narrow vectors gain less than the nominal costs say, so a close call is not taken.
        constexpr double least_gain = 1.5;
        // Beyond these, draws that the sandwich must finish for the bounding chain are not rare.
        constexpr double slowest_bounding = 10'000, longest_regime = 100;
        DrawPlan<M> scalar = sandwich(model_.is_modulated() ? past_depth_ : deepest_try);
        try {
            scalar = measured(scalar);
        } catch (const TooDeep&) {
            if (model_.is_modulated()) {
                throw;
            }
        }
        scalar.start = sandwich(past_depth_).start;
        // A batch is drawn whole, so a tight limit would fail it where a few draws might pass.
        constexpr double ample_depths = 50;
        const bool is_tight = static_cast<double>(past_depth_) < ample_depths * scalar.depth;
        if (scalar.cost == infinity || is_tight || model_.chain().time_scale() > longest_regime) {
            return scalar;
        }
        const double to_beat = smaller(scalar.cost / least_gain, slowest_bounding);
        const DrawPlan<M> in_lanes = bounding(to_beat);
        return in_lanes.cost < to_beat ? in_lanes : scalar;
    }

    // Its cost is infinite if it is plainly above the rival's.
    DrawPlan<M> bounding(double rival) {
        const std::uint64_t limit = options_.max_depth.value_or(UINT64_MAX);
        DrawPlan<M> plan{"bounding", {}};
        if (auto found = BoundingPilot(model_, context_, limit).plan(rival)) {
            found->sandwich_depth = options_.algorithm == Algorithm::automatic ? past_depth_ : 0;
            plan.start = [found = *found, limit](const M& model,
                                                 Context& context) -> DrawSourcePointer {
                return std::make_unique<Bounding>(model, context, found, limit);
            };
            plan.cost = found->cost;
            plan.memory = found->memory();
            const double batch_cost = plan.cost * static_cast<double>(found->batch_size);
            plan.block_size =
                found->batch_size * to_count(std::ceil(usual_block_cost / batch_cost));
        }
        return plan;
    }

    static DrawPlan<M> because(DrawPlan<M> plan, const char* reason) {
        plan.reason = reason;
        return plan;
    }

    DrawPlan<M> triangular(double ell) const {
        return {"triangular", [ell, limit = past_depth_](const M& model, Context& context) {
                    return triangular_source(model, context, ell, limit);
                }};
    }

    static DrawPlan<M> sandwich(std::uint64_t limit) {
        return {"sandwich", [limit](const M& model, Context& context) {
                    return sandwich_source(model, context, limit);
                }};
    }

    // The work of an algorithm that explores a past follows from the depth, which a pilot measures.
    DrawPlan<M> measured(DrawPlan<M> plan) {
        constexpr double pilot_draws = 256, pilot_rows = 65536;  // about a millisecond
        constexpr double rows_per_block = 400'000;
        const DrawSourcePointer source = plan.start(model_, context_);
        double rows = 0;
        double draws = 0;
        for (; draws < pilot_draws && rows < pilot_rows; ++draws) {
            rows += 1 + static_cast<double>(source->next(1)[0].depth);
        }
        plan.depth = rows / draws;
        plan.cost = past_cost(model_, plan.depth);
        plan.block_size = static_cast<std::uint64_t>(std::ceil(rows_per_block / plan.depth));
        return plan;
    }

    // One draw by geodesics can take minutes, so their cost is predicted from the law's tail.
    DrawPlan<M> geodesics() {
        constexpr double ample_depths = 100;    // the default limit, in mean depths
        constexpr double bytes_per_step = 24;   // with a label, and room to grow
        constexpr double labelled_share = 0.3;  // of the steps, which scan the bad particles too
        constexpr double labelled_scans = 3;    // plain ones, in the time of such a scan
        const Certificate found = certificate(profile_tails(model_, context_), model_.supremum());
        DrawPlan<M> plan{"geodesic", {}};
        plan.depth = merging_depth(found);
        bool by_records = false;
        if (model_.on_levels()) {
            plan.cost = plan.depth * cost::labelled_level_step;
        } else {
            const double p = model_.edge_probability();
            const double lazy = lazy_scan_cost(model_.traits(), p, found.span);
            const double records = record_scan_cost(model_.traits(), p, found.steps);
            by_records = model_.traits().has_quantile && p >= sparse_below && records < lazy;
            const double labelled = labelled_scans * lazy + cost::labelled_move * found.span;
            plan.cost = plan.depth * (cost::single_step + (by_records ? records : lazy) +
                                      labelled_share * labelled);
            plan.memory = bytes_per_step * found.steps;
        }
        const std::uint64_t limit =
            options_.max_depth.value_or(to_count(ample_depths * plan.depth));
        plan.start = [=](const M& model, Context& context) {
            return geodesic_source(model, context, found, by_records, limit);
        };
        plan.block_size = to_count(std::ceil(usual_block_cost / plan.cost));
        return plan;
    }

    static DrawPlan<M> affordable(const DrawPlan<M>& plan) {
        constexpr double longest_draw = 1e12;  // nominal nanoseconds: a quarter of an hour
        if (!(plan.cost < longest_draw && plan.memory < most_bytes_per_thread)) {
            throw Advised<WorkLimitError>(
                {"perfect draws are out of reach: charges near the supremum are so rare that one "
                 "draw would take too long. For C itself, use estimate with ",
                 setting("method", "auto", "another estimator"),
                 ", or check whether the stated supremum is too high"});
        }
        return plan;
    }

    void require_drawable() const {
        if (options_.ell && options_.algorithm != Algorithm::automatic) {
            throw std::invalid_argument("only Algorithm 1 has an ell; leave the algorithm unset");
        }
        if (!model_.bounded()) {
            throw Advised<LawError>(
                {"perfect draws need a finite supremum: with unbounded edge charges a particle "
                 "however far behind can win a step, so no finite past determines the draw. For C "
                 "itself, use estimate with ",
                 forward_method()});
        }
        if (model_.never_grows()) {
            throw LawError(
                "no charge is positive, so the front never moves and there is no stationary "
                "variable to draw; the constant is exactly 0");
        }
        if (model_.is_modulated() && (options_.ell || options_.algorithm == Algorithm::geodesic)) {
            throw LawError(
                "of the algorithms for perfect draws, only the sandwich and the bounding chain "
                "serve Modulated");
        }
        if (options_.ell && model_.has_vertex_charges()) {
            throw std::invalid_argument("Algorithm 1 has no vertex charges; use the sandwich");
        }
    }

    const M& model_;
    PerfectOptions options_;
    std::uint64_t past_depth_;
    Context& context_;
};

}  // namespace maxgrowth::detail

// Chooses the stages of the bounding chain for a law.
//
// A draw that one stage leaves unfinished is left so by every smaller one. So the cost of a stage
// depends only on the stage before it, and the cheapest sequence is a shortest path.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "maxgrowth/perfect/bounding/bounding.hpp"
#include "maxgrowth/run/costs.hpp"

namespace maxgrowth::detail {

// It draws only from the context, so a seed repeats the plan. The arguments must outlive it.
class BoundingPilot {
public:
    BoundingPilot(const Model auto& model, Context& context, std::uint64_t max_depth)
        : batch_(model, context),
          max_depth_(max_depth),
          charge_cost_(model.traits().draw_cost + (model.edge_probability() < 1 ? cost::coin : 0) +
                       (model.is_modulated() ? cost::dealt_charge : 0)),
          extras_cost_(model.vertex_traits().draw_cost +
                       (model.is_modulated() ? cost::regime : 0)) {}

    // None if a draw would plainly cost more than `rival`. It throws if no stage within the limits
    // finishes the pilot's draws.
    std::optional<BoundingPlan> plan(double rival = infinity) {
        constexpr double most_unfinished = 0.03;
        constexpr double hopeless = 12;  // the widest stage's cost, in mean costs of a draw
        constexpr Stage first_tried{8, 4};
        const std::size_t rows = smaller(first_tried.rows - 1, max_depth_) + 1;
        for (Stage widest{rows, smaller(first_tried.ranks, rows)};; widest = wider(widest)) {
            if (cost_of(widest, {}) > hopeless * rival) {
                return std::nullopt;
            }
            count_ = std::clamp<std::size_t>(pilot_charges / widest.charges(), 1, most_pilot_draws);
            batch_.start(count_, widest);
            if (unfinished_share(widest) <= most_unfinished) {
                return cheapest_within(widest);
            }
        }
    }

private:
    static constexpr std::size_t pilot_charges = 1 << 16, most_pilot_draws = 512;
    // A batch's charges should stay in the second-level cache.
    static constexpr double batch_charges = 1 << 16, largest_batch = 1920;

    // A stage, and the cheapest way to get as far as it.
    struct Node {
        Stage stage;
        double unfinished;  // the share of all draws
        double cost;
        std::size_t previous;
    };

    Stage wider(Stage stage) const {
        const std::optional<Stage> next = next_stage(stage, max_depth_);
        return next ? *next : throw not_coupled(stage);
    }

    double unfinished_share(Stage stage) {
        return static_cast<double>(batch_.run(stage)) / static_cast<double>(count_);
    }

    // For a draw that `before` has left unfinished.
    double cost_of(Stage stage, Stage before) const {
        const auto charges = static_cast<double>(stage.charges());
        const auto kept = static_cast<double>(before.charges());
        const auto rows = static_cast<double>(stage.rows);
        return (charges - kept) * charge_cost_ +
               (rows - static_cast<double>(before.rows)) * extras_cost_ +
               charges * cost::bounding_rank + rows * cost::bounding_row + cost::bounding_stage;
    }

    // 1, 2, 3, 4, 5, 7 and so on, up to `last`.
    static std::vector<std::size_t> sizes_up_to(std::size_t last) {
        std::vector<std::size_t> sizes;
        for (std::size_t size = 1; size < last; size += divide_up(size, 4)) {
            sizes.push_back(size);
        }
        sizes.push_back(last);
        return sizes;
    }

    BoundingPlan cheapest_within(Stage widest) {
        std::vector<Node> nodes{{{}, 1, 0, 0}};
        for (const std::size_t rows : sizes_up_to(widest.rows)) {
            for (const std::size_t ranks : sizes_up_to(smaller(widest.ranks, rows))) {
                nodes.push_back(reached({rows, ranks}, nodes));
            }
        }
        // The last node is the widest stage.
        BoundingPlan plan;
        double most_held = 1;  // charges at one time, for each draw of a batch
        for (std::size_t at = nodes.size() - 1; at > 0; at = nodes[at].previous) {
            const Node& node = nodes[at];
            plan.stages.insert(plan.stages.begin(), node.stage);
            most_held = larger(most_held, nodes[node.previous].unfinished *
                                              static_cast<double>(node.stage.charges()));
        }
        plan.batch_size = batch_size(most_held);
        plan.cost = cost_on_fresh_draws(plan);
        return plan;
    }

    // The draws that chose the stages would flatter them.
    double cost_on_fresh_draws(const BoundingPlan& plan) {
        const auto count = static_cast<double>(2 * count_);
        double total = 0, held = count;
        Stage stage = plan.stages[0], before;
        batch_.start(2 * count_, stage);
        for (std::size_t index = 1;; ++index) {
            total += held * cost_of(stage, before);
            const std::size_t unfinished = batch_.run(stage);
            const std::optional<Stage> next =
                unfinished > 0 ? plan.after(stage, index, max_depth_, unfinished) : std::nullopt;
            if (!next) {
                return total / count;
            }
            total += held * static_cast<double>(stage.charges()) * cost::packed_charge;
            held = static_cast<double>(unfinished);
            before = std::exchange(stage, *next);
            batch_.extend(stage);
        }
    }

    Node reached(Stage stage, const std::vector<Node>& earlier) {
        // Half a draw more, since a pilot that finishes all of its own has only been lucky.
        const double unseen = 0.5 / static_cast<double>(count_);
        Node node{stage, smaller(unfinished_share(stage) + unseen, 1), infinity, 0};
        for (std::size_t i = 0; i < earlier.size(); ++i) {
            const Node& before = earlier[i];
            const double cost = before.cost + before.unfinished * cost_of(stage, before.stage) +
                                packing_scan(before, earlier);
            if (before.stage.ranks <= stage.ranks && cost < node.cost) {
                node.cost = cost;
                node.previous = i;
            }
        }
        return node;
    }

    // Packing reads the charges of every draw that the stage held.
    static double packing_scan(const Node& node, const std::vector<Node>& nodes) {
        return nodes[node.previous].unfinished * static_cast<double>(node.stage.charges()) *
               cost::packed_charge;
    }

    static std::size_t batch_size(double charges_each) {
        // Where draws are long, filling the lanes is worth leaving the cache, but not much memory.
        constexpr double lanes_worth = 4 * lanes, most_charges = 1 << 20;
        const double filling = smaller(lanes_worth, most_charges / charges_each);
        return to_count(
            std::clamp(batch_charges / charges_each, larger(filling, 1), largest_batch));
    }

    PastBatch batch_;
    std::uint64_t max_depth_;
    double charge_cost_, extras_cost_;
    std::size_t count_ = 0;  // of the pilot's draws
};

}  // namespace maxgrowth::detail

// One step of the system, rounded to a state in a tree. The dynamics are monotone, so rounding
// always down gives a slower chain, and always up a faster one.
//
// A state lists the occupied levels from the front.
//   lower side: label i is (depth of level i, count on level i), and nothing lies deeper.
//   upper side: label i is (depth of level i + 1, count on level i), and the last level holds
//               infinitely many particles.
#pragma once

#include <optional>
#include <vector>

#include "maxgrowth/bracket/state_tree.hpp"
#include "maxgrowth/particles/outcomes.hpp"

namespace maxgrowth::detail {

// Scores are floats, so anything less is as good as 0.
inline constexpr double least_relevance = 1e-30;

enum class Side : std::uint8_t { lower, upper };

// One outcome of a step.
struct RoundedStep {
    double probability;
    double advance;
    StateTree::Node target;
    std::optional<StateTree::Branch> missing;  // the branch that would have spared the rounding
};

// Lists the outcomes of steps, for whole-numbered atoms. It reuses its arrays, so each thread needs
// its own.
class RoundedSteps {
public:
    RoundedSteps(const std::vector<Atom>& atoms, Side side)
        : outcomes_(atoms), upper_(side == Side::upper) {}

    // Calls visit(RoundedStep) for each outcome. Returns the number of particles in the state.
    std::uint64_t each(const StateTree& tree, StateTree::Node state, auto visit) {
        read(tree, state, before_);
        const double floor = upper_ ? before_.back().position + outcomes_.supremum() : no_edge;
        const auto finite = std::span(before_).first(before_.size() - (upper_ ? 1 : 0));
        double lowest = floor;
        const double rest = outcomes_.each(finite, floor, [&](double x, double probability) {
            visit(place(tree, lowest = x, probability));
        });
        if (rest > 0 && !upper_) {
            visit(RoundedStep{rest, 0, state, std::nullopt});
        } else if (rest > 0) {
            visit(place(tree, rest > Outcomes::negligible ? floor : lowest, rest));
        }
        std::uint64_t particles = 0;
        for (const Group& group : finite) {
            particles += group.count;
        }
        return particles;
    }

    // Roughly, the probability that what the branch would add ever moves the front: its
    // descendants must win a step at each of the heights in between.
    double relevance(const StateTree& tree, StateTree::Branch branch) {
        read(tree, branch.parent, after_);
        const double position =
            upper_ ? after_.back().position : -static_cast<double>(branch.label.depth);
        if (upper_) {
            after_.back().count = branch.label.count;
        } else {
            const StateTree::Node nearest = tree.child(branch.parent, branch.label, false);
            after_.push_back({position, nearest == branch.parent ? 0 : tree.label(nearest).count});
        }
        double chance = 1;
        const double lift = outcomes_.supremum();
        for (double x = position + lift; x <= lift && chance > least_relevance; x += lift) {
            chance *= outcomes_.each(after_, x - 0.5, [](double, double) {});
        }
        return chance;
    }

private:
    static constexpr double deepest_label = 1e9;  // that fits in 32 bits

    void read(const StateTree& tree, StateTree::Node state, std::vector<Group>& groups) {
        tree.path(state, labels_);
        groups.assign(upper_ ? 1 : 0, {0, 0});
        for (const StateTree::Label label : labels_) {
            if (upper_) {
                groups.back().count = label.count;
            }
            groups.push_back({-static_cast<double>(label.depth), label.count});
        }
    }

    RoundedStep place(const StateTree& tree, double x, double probability) {
        after_ = before_;
        const auto at = std::find_if(after_.begin(), after_.end(),
                                     [&](const Group& g) { return g.position <= x; });
        if (at != after_.end() && at->position == x) {
            ++at->count;
        } else {
            after_.insert(at, {x, 1});
        }
        const double front = after_[0].position;
        const std::size_t lead = upper_ ? 1 : 0;
        StateTree::Node node = StateTree::root;
        for (std::size_t i = 0; i + lead < after_.size(); ++i) {
            const double depth = front - after_[i + lead].position;
            if (depth > deepest_label) {
                break;
            }
            const StateTree::Label wanted{static_cast<std::uint32_t>(depth),
                                          static_cast<std::uint32_t>(after_[i].count)};
            const StateTree::Node child = tree.child(node, wanted, upper_);
            if (child == node || tree.label(child) != wanted) {
                return {probability, front, child, StateTree::Branch{node, wanted}};
            }
            node = child;
        }
        return {probability, front, node, std::nullopt};
    }

    Outcomes outcomes_;
    bool upper_;
    std::vector<StateTree::Label> labels_;
    std::vector<Group> before_, after_;
};

}  // namespace maxgrowth::detail

// A set of states as a tree of prefixes, in breadth-first order.
#pragma once

#include <algorithm>
#include <compare>
#include <span>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// A state is the labels on the way from the root to a node. Adding states renumbers the nodes.
class StateTree {
public:
    using Node = std::uint32_t;
    static constexpr Node root = 0;

    struct Label {
        std::uint32_t depth, count;
        auto operator<=>(const Label&) const = default;
    };

    struct Branch {
        Node parent;
        Label label;
        auto operator<=>(const Branch&) const = default;
    };

    std::size_t size() const { return branches_.size(); }
    Label label(Node node) const { return branches_[node].label; }

    // The labels from the root down to the node.
    void path(Node node, std::vector<Label>& labels) const {
        labels.clear();
        for (; node != root; node = branches_[node].parent) {
            labels.push_back(label(node));
        }
        std::reverse(labels.begin(), labels.end());
    }

    // The child with this label. Failing that, of the children at the same depth, the nearest
    // with a higher count (or a lower one). Failing that, the node itself.
    Node child(Node node, Label wanted, bool or_higher) const {
        const auto first = branches_.begin() + first_child_[node];
        const auto last = branches_.begin() + first_child_[node + 1];
        auto found =
            std::partition_point(first, last, [&](const Branch& b) { return b.label < wanted; });
        if (!or_higher && found != first && (found == last || found->label != wanted)) {
            --found;
        }
        const bool fits = found != last && found->label.depth == wanted.depth &&
                          (or_higher || found->label <= wanted);
        return fits ? static_cast<Node>(found - branches_.begin()) : node;
    }

    // Adds new branches, given in sorted order. For each node afterwards, returns the number
    // that it had, or for a new one the old size plus its index in `added`.
    std::vector<Node> add(std::span<const Branch> added) {
        const auto old_size = static_cast<Node>(size());
        std::vector<Node> origins{root};
        std::vector<Branch> branches{branches_[root]};
        std::vector<Node> first_child;
        origins.reserve(size() + added.size());
        branches.reserve(size() + added.size());
        first_child.reserve(size() + added.size() + 1);
        std::size_t next = 0;  // old nodes keep their order, so `added` is read once
        for (Node node = 0; node < origins.size(); ++node) {
            first_child.push_back(static_cast<Node>(origins.size()));
            const Node old = origins[node];
            if (old >= old_size) {
                continue;
            }
            for (Node child = first_child_[old];;) {
                const bool has_old = child < first_child_[old + 1];
                const bool has_new = next < added.size() && added[next].parent == old;
                if (has_new && (!has_old || added[next].label < label(child))) {
                    branches.push_back({node, added[next].label});
                    origins.push_back(old_size + static_cast<Node>(next++));
                } else if (has_old) {
                    branches.push_back({node, label(child)});
                    origins.push_back(child++);
                } else {
                    break;
                }
            }
        }
        first_child.push_back(static_cast<Node>(origins.size()));
        branches_ = std::move(branches);
        first_child_ = std::move(first_child);
        return origins;
    }

private:
    std::vector<Branch> branches_{{root, {0, 0}}};
    std::vector<Node> first_child_{1, 1};  // a node's children are sorted, and end at the next's
};

}  // namespace maxgrowth::detail

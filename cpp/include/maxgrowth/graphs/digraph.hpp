// A directed graph given by its edges, with its vertices put in order.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "maxgrowth/run/control.hpp"

namespace maxgrowth {

namespace detail {

inline void require_charge(double charge, std::size_t tail, std::size_t head) {
    if (!(charge < infinity)) {
        throw std::invalid_argument("the charge at [" + std::to_string(tail) + ", " +
                                    std::to_string(head) + "] is " + to_text(charge) +
                                    "; a charge is finite, or -inf for no edge");
    }
}

}  // namespace detail

// It copies its arguments, and leaves out edges of charge no_edge. It may have a cycle, which the
// caller must check for before using the order.
class Digraph {
public:
    // Edge k leads from tails[k] to heads[k]. Edges may be parallel, and come in any order.
    Digraph(std::size_t size, std::span<const std::size_t> tails,
            std::span<const std::size_t> heads, std::span<const double> charges,
            const Control& control = {}) {
        if (size > starts_.max_size() - 2) {
            throw std::length_error("a graph of " + std::to_string(size) +
                                    " vertices does not fit in memory");
        }
        starts_.resize(size + 2);
        if (size == 0 || tails.size() != charges.size() || heads.size() != charges.size()) {
            throw std::invalid_argument(
                "a graph needs a vertex, and a tail and a head for each charge");
        }
        // A counting sort, which moves each start one place down as it goes.
        for (std::size_t k = 0; k < charges.size(); ++k) {
            control.check();
            if (detail::larger(tails[k], heads[k]) >= size) {
                throw std::invalid_argument("edge " + std::to_string(k) +
                                            " has an end that is no vertex");
            }
            detail::require_charge(charges[k], tails[k], heads[k]);
            starts_[tails[k] + 2] += charges[k] > no_edge ? 1 : 0;
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        edges_.resize(starts_.back());
        for (std::size_t k = 0; k < charges.size(); ++k) {
            control.check();
            if (charges[k] > no_edge) {
                edges_[starts_[tails[k] + 1]++] = {heads[k], charges[k]};
            }
        }
        starts_.pop_back();
        sort(control);
    }

    std::size_t size() const { return starts_.size() - 1; }

    // The vertices of one cycle, in order; none if the graph is acyclic.
    const std::vector<std::size_t>& cycle() const { return cycle_; }

    // Each edge leads to a later step.
    std::size_t vertex_at(std::size_t step) const { return finished_[size() - 1 - step]; }

    void each_edge(std::size_t tail, auto visit) const {
        for (std::size_t k = starts_[tail]; k < starts_[tail + 1]; ++k) {
            visit(edges_[k].head, edges_[k].charge);
        }
    }

private:
    struct Edge {
        std::size_t head;
        double charge;
    };

    // Depth first, with a stack of its own, since a path can be millions of edges long.
    void sort(const Control& control) {
        enum class State : std::uint8_t { unmet, open, finished };
        std::vector<State> states(size(), State::unmet);
        std::vector<std::size_t> next(starts_);
        std::vector<std::size_t> open;
        for (std::size_t root = 0; root < size(); ++root) {
            for (open.assign(states[root] == State::unmet ? 1 : 0, root); !open.empty();) {
                control.check();
                const std::size_t vertex = open.back();
                states[vertex] = State::open;
                std::size_t& k = next[vertex];
                while (k < starts_[vertex + 1] && states[edges_[k].head] == State::finished) {
                    ++k;
                }
                if (k == starts_[vertex + 1]) {
                    states[vertex] = State::finished;
                    finished_.push_back(vertex);
                    open.pop_back();
                } else if (states[edges_[k].head] == State::unmet) {
                    open.push_back(edges_[k].head);
                } else {
                    cycle_.assign(std::find(open.begin(), open.end(), edges_[k].head), open.end());
                    return;
                }
            }
        }
    }

    std::vector<std::size_t> starts_;  // of each vertex's edges
    std::vector<Edge> edges_;
    std::vector<std::size_t> finished_, cycle_;
};

}  // namespace maxgrowth

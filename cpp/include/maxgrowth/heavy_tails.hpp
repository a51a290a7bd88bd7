// What unbounded charges do to an estimate: whether the constant is finite, how far back edges
// matter, and how large a step a run may have missed.
#pragma once

#include <cmath>

#include "maxgrowth/tails.hpp"

namespace maxgrowth {

// The alpha for which the far tail falls like x^-alpha. It is large for light tails.
inline double tail_index(const TailGrid& grid) {
    const auto rarer_than = [&](double tail) {
        return std::find_if(grid.begin(), grid.end() - 1,
                            [&](const TailPoint& point) { return point.tail <= tail; });
    };
    // Further out, a quantile computed from 1 - tail is too coarse.
    const auto far = rarer_than(1e-12 * grid.front().tail);
    const auto near = rarer_than(smaller(1e3 * far->tail, 0.1 * grid.front().tail));
    const double centre = rarer_than(0.5 * grid.front().tail)->charge;
    if (!(far->charge > near->charge && near->charge > centre)) {
        return infinity;
    }
    return std::log(near->tail / far->tail) /
           std::log((far->charge - centre) / (near->charge - centre));
}

class HeavyTails {
public:
    // Throws if the constant is infinite.
    HeavyTails(const auto& model, TailProfile profile)
        : profile_(std::move(profile)),
          supremum_(model.supremum()),
          vertex_supremum_(model.vertex_supremum()) {
        if (supremum_ == infinity && !profile_.edges.empty()) {
            edge_index_ = tail_index(profile_.edges);
            require_lighter(edge_index_, 2, "edge", "the constant is finite only if E[(w+)^2] is");
        }
        if (vertex_supremum_ == infinity) {
            vertex_index_ = tail_index(profile_.vertices);
            if (model.vertex_traits().has_quantile) {
                require_lighter(vertex_index_, 1, "vertex",
                                "the constant is finite only if their mean is");
            } else {  // a sample's tail is too noisy to refuse a law on
                vertex_index_ = larger(vertex_index_, 1.2);
                vertex_index_is_known_ = false;
            }
        }
    }

    void require_finite_variance() const {
        require_lighter(edge_index_, 3, "edge",
                        "the central limit theorem needs a finite E[(w+)^3]");
        if (vertex_index_is_known_) {
            require_lighter(vertex_index_, 2, "vertex",
                            "the central limit theorem needs a finite variance");
        }
    }

    // About the most that the speed loses if only this many particles are kept. The particle of
    // rank j is about j steps' gain behind the front, so the loss is E[((w - depth)^+)^2] over
    // twice the gain of a step. Half the known gain is used, for safety.
    double loss_beyond(double rank) const {
        if (supremum_ < infinity) {
            return 0;
        }
        const TailGrid& grid = profile_.edges;
        const double speed = profile_.gain.mean / 2;
        const auto square_excess = [&](double charge) {
            return std::pow(larger(charge - speed * rank, 0), 2);
        };
        double total =
            grid.back().tail * square_excess(grid.back().charge) * (1 + 2 / (edge_index_ - 2));
        for (std::size_t i = 1; i < grid.size(); ++i) {
            total += (grid[i - 1].tail - grid[i].tail) * square_excess(grid[i].charge);
        }
        return total / (2 * speed);
    }

    // The largest step of the front that n steps meet about once, scaled up by what all the still
    // rarer ones add to the mean.
    double rare_step(double n) const {
        double edge = supremum_;
        if (supremum_ == infinity) {  // an edge of charge x can win from about x / gain particles
            const auto is_met = [&](const TailPoint& point) {
                return n * point.tail * larger(point.charge / profile_.gain.mean, 1) >= 1;
            };
            edge = last_met(profile_.edges, is_met).charge * (1 + 2 / (edge_index_ - 2));
        }
        double vertex = vertex_supremum_;
        if (vertex_supremum_ == infinity) {
            const TailPoint point =
                last_met(profile_.vertices, [&](const TailPoint& p) { return n * p.tail >= 1; });
            vertex = point.charge + std::abs(point.charge) *
                                        (std::pow(larger(n * point.tail, 1), 1 / vertex_index_) *
                                             (1 + 1 / (vertex_index_ - 1)) -
                                         1);
        }
        const Gain gain = profile_.gain;
        return larger(edge + vertex, gain.mean > 0 ? gain.second_moment / gain.mean : 0);
    }

private:
    static TailPoint last_met(const TailGrid& grid, auto is_met) {
        return *std::find_if(grid.rbegin(), grid.rend() - 1, is_met);
    }

    static void require_lighter(double index, double limit, const std::string& kind,
                                const char* reason) {
        if (index <= limit + 0.01) {
            throw LawError("the tail of the " + kind + " charges is too heavy: it falls like x^-" +
                           to_text(std::round(100 * index) / 100) + ", and " + reason +
                           ". Finite graphs still work");
        }
    }

    TailProfile profile_;
    double supremum_, vertex_supremum_;
    double edge_index_ = infinity, vertex_index_ = infinity;
    bool vertex_index_is_known_ = true;
};

}  // namespace maxgrowth

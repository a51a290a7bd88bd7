// What unbounded charges do to an estimate: whether the constant is finite, and how far back
// edges matter.
#pragma once

#include <cmath>

#include "maxgrowth/tails/tail_profile.hpp"

namespace maxgrowth::detail {

// How the far tail falls, as the alpha of x^-alpha. It is large for light tails.
class TailIndex {
public:
    TailIndex() = default;

    TailIndex(const TailGrid& grid, bool is_exact) : is_exact_(is_exact) {
        if (!is_exact) {
            const double last = grid.back().tail / grid.front().tail;
            alpha_ = larger(between(grid, smaller(1e3 * last, 0.1), 0), least_of_a_sample);
            return;
        }
        // The last decade alone shows a light tail beyond an outlier, which the three would not.
        const double wide = between(grid, 1e-9, 1e-12);
        const double last = between(grid, 1e-11, 1e-12);
        alpha_ = larger(wide, last);
        is_power_law_ = std::abs(last / wide - 1) < steadiness &&
                        wide < (1 + steadiness) * between(grid, 1e-6, 1e-9);
    }

    double alpha() const { return alpha_; }

    // Throws unless the moment of this order is finite. A sample is too noisy to refuse a law on.
    void require_moment(double order, const std::string& kind, const char* reason) const {
        if (!is_exact_ || alpha_ > order + resolution) {
            return;
        }
        const std::string rate = "x^-" + to_text(std::round(100 * alpha_) / 100);
        if (is_power_law_) {
            throw LawError("the tail of the " + kind + " charges is too heavy: it falls like " +
                           rate + ", and " + reason + ". Finite graphs still work");
        }
        throw WorkLimitError(
            "this law is out of reach: the answer may be finite, but it would come from " + kind +
            " charges rarer than one in 10^12, which no simulation meets. Finite graphs still "
            "work");
    }

private:
    static constexpr double resolution = 0.01;
    static constexpr double steadiness = 0.02;  // a lognormal's index grows 20% in three decades
    static constexpr double least_of_a_sample = 1.2;

    static double between(const TailGrid& grid, double near_share, double far_share) {
        const TailPoint near = rarer_than(grid, near_share);
        const TailPoint far = rarer_than(grid, far_share);
        const double centre = median(grid);
        if (!(far.charge > near.charge && near.charge > centre)) {
            return infinity;
        }
        return std::log(near.tail / far.tail) /
               std::log((far.charge - centre) / (near.charge - centre));
    }

    double alpha_ = infinity;
    bool is_exact_ = true;
    bool is_power_law_ = false;
};

// The tails of a model whose constant is finite, and how fast they fall.
class HeavyTails {
public:
    // Throws if the constant is infinite.
    HeavyTails(const Model auto& model, TailProfile profile)
        : profile_(std::move(profile)), supremum_(model.supremum()) {
        for (std::size_t r = 0; r < profile_.regimes.size(); ++r) {
            if (const TailGrid& grid = profile_.regimes[r].edges;
                !model.regimes()[r].bounded() && !grid.empty()) {
                const TailIndex own(grid, true);
                edges_ = own.alpha() < edges_.alpha() ? own : edges_;
            }
        }
        if (model.vertex_supremum() == infinity) {
            vertices_ = TailIndex(profile_.vertices, model.vertex_traits().has_quantile);
        }
        edges_.require_moment(2, "edge", "the constant is finite only if E[(w+)^2] is");
        vertices_.require_moment(1, "vertex", "the constant is finite only if their mean is");
    }

    const TailProfile& profile() const { return profile_; }
    double edge_index() const { return edges_.alpha(); }
    double vertex_index() const { return vertices_.alpha(); }

    void require_finite_variance() const {
        edges_.require_moment(3, "edge", "the central limit theorem needs a finite E[(w+)^3]");
        vertices_.require_moment(2, "vertex", "the central limit theorem needs a finite variance");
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
            grid.back().tail * square_excess(grid.back().charge) * (1 + 2 / (edge_index() - 2));
        for (std::size_t i = 1; i < grid.size(); ++i) {
            total += (grid[i - 1].tail - grid[i].tail) * square_excess(grid[i].charge);
        }
        return total / (2 * speed);
    }

private:
    TailProfile profile_;
    double supremum_;
    TailIndex edges_, vertices_;
};

// Throws if the constant is infinite.
template <Model M>
HeavyTails read_tails(const M& model, std::uint64_t seed, Control& control) {
    Context context({seed, pilot_stage, 0}, control);
    return {model, profile_tails(model, context)};
}

}  // namespace maxgrowth::detail

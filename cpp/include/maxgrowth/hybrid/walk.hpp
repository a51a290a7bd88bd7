// The branching random walk that a sparse system is near its front. Its scales are the wave's;
// docs/sparse-graphs.md has the mathematics.
#pragma once

#include <cmath>
#include <string>

#include "maxgrowth/hybrid/own_spacing.hpp"
#include "maxgrowth/hybrid/quantile_grid.hpp"
#include "maxgrowth/model/model.hpp"
#include "maxgrowth/run/advice.hpp"

namespace maxgrowth::detail {

// Phi(theta) is E[e^(theta (w + v))], and the walk's speed the least value of Phi(theta) / theta.
struct Walk {
    Points edges, vertices;
    double theta = 1;   // where that minimum is
    double steps = 1;   // N = 1 / Phi(theta), in which the front's population grows e-fold
    double crowd = 1;   // that population: N, or less if most of a step's luck is its vertex's
    double spread = 1;  // 1 + theta^2 times the tilted variance; the front diffuses like it
    // Between the charges that are too rare for N particles to meet often, the front goes by these.
    double usual_theta = 1, usual_spread = 1;
    OwnSpacing own_spacing{};  // of the sums w + v that matter. Only few atoms get an inexact one
    double unresolved = 0;     // the share of the speed that the laws' functions leave in doubt

    bool has_few_atoms() const { return edges.size() * vertices.size() <= 16; }
};

[[noreturn]] inline void refuse_wave(const std::string& cause) {
    const std::string whole = "the hybrid method " + cause;
    throw Advised<LawError>({whole + "; use ", forward_method()}, whole);
}

[[noreturn]] inline void refuse_lattice() {
    refuse_wave("cannot put charges of such different sizes on one lattice");
}

// The minimum is where the tilted mean of w + v is 1 / theta. Some sum must be positive.
inline double least_speed_theta(const Points& edges, const Points& vertices) {
    double low = 1 / (edges.back().charge + vertices.back().charge), high = infinity;
    double theta = low;
    for (int step = 0; step < 200; ++step) {
        const Tilted sum = tilted(edges, theta) + tilted(vertices, theta);
        const double excess = theta * sum.mean - 1;
        if (std::abs(excess) < 1e-12) {
            break;
        }
        (excess < 0 ? low : high) = theta;
        const double newton = theta - excess / (sum.mean + theta * sum.variance);
        const double bisected = smaller(std::sqrt(low * high), 4 * low);
        theta = newton > low && newton < smaller(high, 4 * low) ? newton : bisected;
    }
    return theta;
}

// Reads a model's laws as far out as their tails can matter. It throws if they have no walk, and
// what can be seen quickly is seen when it is made. The model must outlive it.
class WalkFinder {
public:
    explicit WalkFinder(const Model auto& model)
        : p_(checked(model).edge_probability()),
          edges_{{edge_quantile(model), p_},
                 model.supremum(),
                 model.traits().has_quantile,
                 least_tail_depth + std::log(p_)},
          vertices_{{vertex_quantile(model), 1},
                    model.vertex_supremum(),
                    !model.has_vertex_charges() || model.vertex_traits().has_quantile,
                    least_tail_depth} {
        find_a_gain();
        // Above this, single steps are far quicker, and the bias is not known.
        constexpr double likeliest_gain = 0.06;
        if (gain_chance_ > likeliest_gain && !model.on_levels()) {
            refuse_wave(
                "needs a sparse law, in which few edges gain anything, or a single positive "
                "charge");
        }
    }

    // P(w + v > 0), roughly, and without gains that are tiny beside the others.
    double gain_chance() const { return gain_chance_; }

    // It may be called once.
    Walk find() {
        constexpr double most_unresolved = 0.1;
        constexpr double margin = 28;  // charges that are rarer by e^margin have no effect
        end_at(edges_, usual_edge_depth() + margin);
        end_at(vertices_, usual_vertex_depth() + margin);
        require_resolved(top_sum() > 0);
        Walk walk = with_theta();
        const double least_sum =
            -(lost_e_folds - std::log(gain_chance_)) * larger(1 / walk.theta, top_sum());
        if (own_spacing(walk, least_sum).length > 0) {
            edges_.grid.resolve_atoms(least_sum - vertices_.grid.top());
            vertices_.grid.resolve_atoms(least_sum - edges_.grid.top());
        }
        for (int pass = 0; pass < 2; ++pass) {
            edges_.grid.refine(walk.theta);
            vertices_.grid.refine(walk.theta);
            walk = with_theta();
        }
        walk.unresolved = unresolved(edges_, walk, p_ * walk.steps * walk.steps) +
                          unresolved(vertices_, walk, walk.steps);
        require_resolved(walk.unresolved < most_unresolved);
        walk.own_spacing = own_spacing(walk, least_sum);
        if (walk.own_spacing.length > 0) {
            std::erase_if(walk.edges,
                          [&](Point at) { return at.charge + vertices_.grid.top() < least_sum; });
            std::erase_if(walk.vertices,
                          [&](Point at) { return at.charge + edges_.grid.top() < least_sum; });
        }
        add_usual_theta(walk);
        return walk;
    }

private:
    // A sum that is this many e-folds of the front's population behind its tip has no effect.
    static constexpr double lost_e_folds = 16;
    static constexpr double least_tail_depth = 700;  // at which a tail is still a float

    struct Law {
        QuantileGrid grid;
        double supremum;
        bool has_quantile;
        double deepest;       // that its grid can go
        bool is_cut = false;  // its grid ends below charges that the law has
    };

    template <Model M>
    static const M& checked(const M& model) {
        const auto is_known = [](const Traits& law) { return law.has_quantile || law.has_cdf; };
        if (model.is_modulated()) {
            refuse_wave("cannot serve Modulated");
        }
        if (!model.on_levels() &&
            !(is_known(model.traits()) &&
              (!model.has_vertex_charges() || is_known(model.vertex_traits())))) {
            refuse_wave("needs laws with a cdf or a quantile function");
        }
        return model;  // NOLINT(*-return-const-ref-from-parameter): it outlives the constructor
    }

    void require_resolved(bool is_resolved) const {
        constexpr double nearly = 0.95;
        const auto ends_with_floats = [](const Law& law) {
            return law.is_cut && law.grid.depth() > nearly * law.deepest;
        };
        if (!is_resolved) {
            refuse_wave(ends_with_floats(edges_) || ends_with_floats(vertices_)
                            ? "needs charges whose probability is too small for a float"
                            : "needs the law's tail further out than its functions resolve (a "
                              "built-in law, or a rare edge as Diluted(law, p), goes further)");
        }
    }

    static UpperQuantile edge_quantile(const Model auto& model) {
        if (model.on_levels()) {
            return [](std::span<double> shares) { std::ranges::fill(shares, 1.0); };
        }
        if (!model.traits().has_quantile) {
            return inverse_of([&model](auto values) { model.edge_cdf(values); }, model.supremum());
        }
        return [&model](std::span<double> shares) {
            for (double& share : shares) {
                share *= model.edge_probability();
            }
            model.upper_quantile(shares);
        };
    }

    static UpperQuantile vertex_quantile(const Model auto& model) {
        if (model.has_vertex_charges() && !model.vertex_traits().has_quantile) {
            return inverse_of([&model](auto values) { model.vertex_cdf(values); },
                              model.vertex_supremum());
        }
        return [&model](std::span<double> shares) { model.vertex_upper_quantile(shares); };
    }

    double top_sum() const { return edges_.grid.top() + vertices_.grid.top(); }

    double chance_above(double least) const {
        const Points vertices = vertices_.grid.points();
        auto next = vertices.rbegin();
        double chance = 0, enough = 0;
        for (const Point& edge : edges_.grid.points()) {
            for (; next != vertices.rend() && edge.charge + next->charge > least; ++next) {
                enough += std::exp(next->log_mass);
            }
            chance += std::exp(edge.log_mass) * enough;
        }
        return chance;
    }

    // The mean gain, if each counts as often as it is large. Some sum must be positive.
    double typical_gain() const {
        const Points vertices = vertices_.grid.points();
        double first = 0, second = 0;
        for (const Point& edge : edges_.grid.points()) {
            for (auto at = vertices.rbegin(); at != vertices.rend(); ++at) {
                const double gain = (edge.charge + at->charge) / top_sum();
                if (gain <= 0) {
                    break;
                }
                const double part = gain * std::exp(edge.log_mass + at->log_mass) / gain_chance_;
                first += part;
                second += part * gain;
            }
        }
        return top_sum() * second / first;
    }

    // A bounded law may have charges far above those that its grid has reached. One that is k times
    // as large can do as much as k^2 of those, so it matters this much deeper.
    double far_depth(const Law& law) const {
        const bool may_have = law.has_quantile && law.supremum < infinity && top_sum() > 0;
        const double gap = law.supremum - law.grid.top();
        return may_have && gap > top_sum() ? 2 * (std::log(gap) - std::log(top_sum())) : 0;
    }

    // The depths of the charges that the whole front meets about once as it moves on.
    double usual_edge_depth() const { return std::log(p_) - 2 * std::log(gain_chance_); }
    double usual_vertex_depth() const { return -std::log(gain_chance_); }

    void find_a_gain() {
        constexpr double first_depth = 20, least_chance = 1e-290;
        constexpr double tiny = 1e-3;  // of the typical gain
        for (double depth = first_depth; !(gain_chance_ > least_chance); depth *= 2) {
            if (depth > 2 * least_tail_depth) {
                throw WorkLimitError(
                    "gains this rare are beyond the range of a float, or of what the law's "
                    "functions resolve");
            }
            for (Law* law : {&edges_, &vertices_}) {
                law->grid.deepen(smaller(depth, law->deepest));
            }
            for (Law* law : {&edges_, &vertices_}) {
                law->grid.deepen(smaller(depth + far_depth(*law), law->deepest));
            }
            gain_chance_ = chance_above(0);
        }
        // Tiny gains set no scale, so they are left out once they are most of all gains.
        gain_chance_ = smaller(gain_chance_, 2 * chance_above(tiny * typical_gain()));
    }

    // A cdf, or a quantile function of 1 - share, fails near 1e-16, and a table ends too.
    void end_at(Law& law, double depth) {
        constexpr double depth_of_rounding = 30, noisy_depths = 4.5;
        depth = smaller(depth + far_depth(law), law.deepest);
        law.grid.deepen(depth);
        const double flat_from = law.grid.depth_of_top();
        law.is_cut =
            !law.has_quantile || (law.grid.top() < law.supremum && flat_from > depth_of_rounding);
        if (law.is_cut) {
            law.grid.cut(
                smaller(depth, larger(flat_from, depth_of_rounding + noisy_depths) - noisy_depths));
        }
    }

    // The length over which the tail falls e-fold keeps growing. A gamma law's grows too, but it
    // soon levels off.
    static bool is_heavy(const QuantileGrid& grid) {
        constexpr double least_growth = 0.05, levelling = 0.7;
        const auto length = [&](int back) { return 1 / grid.last_rate(back); };
        const double growth = length(0) - length(1);
        return !(growth < least_growth * length(0) || growth < levelling * (length(1) - length(2)));
    }

    Walk with_theta() const {
        Walk walk{.edges = edges_.grid.points(), .vertices = vertices_.grid.points()};
        const double theta = walk.theta = least_speed_theta(walk.edges, walk.vertices);
        for (const Law* law : {&edges_, &vertices_}) {
            if (law->is_cut && law->grid.last_rate() < theta && is_heavy(law->grid)) {
                refuse_wave(
                    "needs tails that fall at least exponentially, but this one is heavier");
            }
        }
        const Tilted sum = tilted(walk.edges, theta) + tilted(walk.vertices, theta);
        walk.steps = std::exp(-sum.log_mass);
        walk.spread = 1 + theta * theta * sum.variance;
        if (!(walk.steps > 0) || !std::isfinite(walk.steps + walk.spread + sum.third_moment)) {
            refuse_lattice();
        }
        return walk;
    }

    // The charges beyond a cut count for their share of Phi, and for no more than all that the
    // front could gain from them. It draws `draws` of them in N steps.
    static double unresolved(const Law& law, const Walk& walk, double draws) {
        constexpr double gain = 1000;  // of one, in units of 1 / theta, from all the particles
        if (!law.is_cut) {
            return 0;
        }
        const Points points = law.grid.points();
        const double tail = std::exp(-law.grid.depth());
        const double share =
            std::exp(tilted(points, 0).log_mass - law.grid.depth() + walk.theta * law.grid.top() -
                     tilted(points, walk.theta).log_mass);
        const double decay = 1 - walk.theta / law.grid.last_rate();
        return smaller(decay > 0 ? share / decay : infinity, gain * draws * tail);
    }

    OwnSpacing own_spacing(const Walk& walk, double least_sum) const {
        constexpr double harmless_error = 3e-4;  // in units of 1 / theta
        std::vector<double> gaps;
        for (const Points* points : {&walk.edges, &walk.vertices}) {
            for (const Point& at : *points) {
                if (const double gap = points->back().charge - at.charge;
                    top_sum() - gap >= least_sum) {
                    gaps.push_back(gap);
                }
            }
        }
        const OwnSpacing exact = exact_spacing(top_sum(), gaps);
        return exact.length > 0 || !walk.has_few_atoms()
                   ? exact
                   : nearest_spacing(top_sum(), gaps, harmless_error / walk.theta);
    }

    void add_usual_theta(Walk& walk) {
        constexpr double least_depths = 1.5;  // beyond that of a gain, so that some are left
        edges_.grid.cut(larger(usual_edge_depth(), std::log(p_ / gain_chance_) + least_depths));
        vertices_.grid.cut(usual_vertex_depth() + least_depths);
        const Points edges = edges_.grid.points(), vertices = vertices_.grid.points();
        const double theta = top_sum() > 0 ? least_speed_theta(edges, vertices) : walk.theta;
        walk.usual_theta = larger(theta, walk.theta);
        const Tilted sum = tilted(edges, theta) + tilted(vertices, theta);
        walk.usual_spread = smaller(1 + theta * theta * sum.variance, walk.spread);
        walk.steps = smaller(walk.steps, std::exp(-sum.log_mass));
        // An edge like those of the heaviest path is one in so many.
        const Tilted edge = tilted(walk.edges, walk.theta);
        walk.crowd = smaller(walk.steps, std::exp(walk.theta * edge.mean - edge.log_mass));
    }

    double p_;
    Law edges_, vertices_;
    double gain_chance_ = 0;
};

}  // namespace maxgrowth::detail

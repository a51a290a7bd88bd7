// What the smoothed estimator needs of a model: which it serves, and where its particles can land.
#pragma once

#include <vector>

#include "maxgrowth/chains/plan.hpp"
#include "maxgrowth/particles/outcomes.hpp"
#include "maxgrowth/run/advice.hpp"
#include "maxgrowth/smoothed/cdf_grid.hpp"

namespace maxgrowth::detail {

// That a finite sum takes.
inline constexpr std::size_t most_summed_atoms = 16;

// `atoms` is how many the edges are known to have, or 0.
template <Model M>
void require_smoothable(const M& model, std::size_t atoms) {
    const auto refuse_if = [](bool holds, const char* reason) {
        if (holds) {
            throw Advised<LawError>(
                {"the smoothed estimator ", reason, "; use ", forward_method()});
        }
    };
    refuse_if(model.is_modulated(), "cannot serve Modulated");
    refuse_if(!model.traits().has_cdf, "needs a law with a cdf");
    if (model.has_vertex_charges()) {
        refuse_if(!model.traits().single_charge && (atoms == 0 || atoms > most_summed_atoms),
                  "takes no vertex law unless the edges have at most 16 charges");
        refuse_if(!model.vertex_traits().has_cdf, "needs a vertex law with a cdf");
    }
}

// A vertex charge that is exceeded with probability 1e-15.
template <Model M>
double far_vertex_charge(const M& model, const ChainPlan& chain) {
    constexpr int most_doublings = 64;
    double charge = chain.vertices.back().charge;
    double step = chain.gain.typical_move();
    for (int k = 0; k < most_doublings && !model.vertex_traits().has_quantile; ++k, step *= 1.25) {
        double below = charge;
        model.vertex_cdf({&below, 1});
        if (1 - below <= finest_tail) {
            break;
        }
        charge += step;
    }
    return smaller(charge, model.vertex_supremum());
}

// The highest landing. One that is exceeded with probability 1e-15 serves, if that is far lower.
template <Model M>
double effective_top(const M& model, const ChainPlan& chain) {
    constexpr double far_below = 0.9;
    constexpr double most_moves = 60;  // that the nodes can cover
    const double highest = model.supremum() + model.vertex_supremum();
    const double top = model.has_vertex_charges()
                           ? model.supremum() + far_vertex_charge(model, chain)
                           : chain.edges.back().charge;
    if (highest < infinity) {
        return model.has_quantiles() && top < far_below * highest ? top : highest;
    }
    if (top > most_moves * chain.gain.typical_move()) {
        throw Advised<WorkLimitError>(
            {"this tail is too long for the smoothed estimator; use ", forward_method()});
    }
    return top;
}

// `edges` are the atoms of a task graph's edges, in engine units. Any other graph has none.
template <Model M>
CdfSource cdf_source(const M& model, const ChainPlan& chain, double top,
                     const std::vector<Atom>& edges = {}) {
    const Traits traits = edges.empty() ? model.traits() : model.vertex_traits();
    // The window's size wanders about its mean. A law with large batches has costly calls.
    CdfSource law{.cdf = [model](std::span<double> values) { model.cdf(values); },
                  .bottom = no_edge,
                  .top = top,
                  .ranks = static_cast<std::size_t>(1.5 * chain.kept + 16),
                  .value_cost = traits.cdf_cost + cost::exact_factor,
                  .call_cost = static_cast<double>(traits.batch) * traits.cdf_cost / 32,
                  .edges = edges};
    if (!law.edges.empty()) {
        law.cdf = [model](std::span<double> values) {
            for (double& x : values) {
                x -= model.supremum();
            }
            model.vertex_cdf(values);
        };
    }
    // Depths under the top, in tops.
    constexpr double deepest = 64, shallowest = 1e-12, thinning = 0.8;
    std::vector<double> levels;
    for (double depth = deepest; depth > shallowest; depth *= thinning) {
        levels.push_back(top - depth * top);
    }
    std::vector<double> below = levels;
    law.cdf(below);
    for (std::size_t i = 0; i < levels.size() && below[i] <= Outcomes::negligible; ++i) {
        law.least_argument = levels[i];
    }
    law.bottom = law.least_argument;
    if (!law.edges.empty()) {
        const double lowest = std::ranges::min(law.edges, {}, &Atom::charge).charge;
        law.bottom += model.edge_probability() < 1 ? no_edge : lowest - model.supremum();
    }
    return law;
}

// If most steps of a task graph gain about the same, it has few distinct states. A fit flattens
// those so well that its error bar can be far too narrow for the rest.
inline void require_varied_gains(const CdfSource& law) {
    constexpr double most = 0.8, ratio = 0.97;
    constexpr std::size_t levels = 1024, alike = 11;  // so many levels span a factor of 1.4
    double present = 0;
    for (const Atom& atom : law.edges) {
        present += atom.weight;
    }
    if (present <= most) {
        return;
    }
    std::vector<double> below(levels);
    for (std::size_t i = 0; i < levels; ++i) {
        below[i] = law.top * std::pow(ratio, static_cast<double>(i) - 1);
    }
    law.cdf(below);
    for (std::size_t i = 0; i + alike < levels; ++i) {
        if (present * (below[i] - below[i + alike]) > most) {
            throw Advised<WorkLimitError>(
                {"these steps vary too little for the smoothed estimator; use ", forward_method()});
        }
    }
}

}  // namespace maxgrowth::detail

// The entry points for the infinite graph. One seed gives the same bits on any number of threads.
#pragma once

#include <optional>
#include <vector>

#include "maxgrowth/chains/forward.hpp"
#include "maxgrowth/chains/variance.hpp"
#include "maxgrowth/hybrid/hybrid.hpp"
#include "maxgrowth/perfect/perfect_estimator.hpp"
#include "maxgrowth/perfect/triangular_costs.hpp"
#include "maxgrowth/run/error_bar.hpp"
#include "maxgrowth/smoothed/smoothed.hpp"
#include "maxgrowth/vertex_charges.hpp"

namespace maxgrowth {

namespace detail {

// make(model, control) runs a method's pilot, and returns its Estimator.
template <Model M>
Estimate estimate(const M& model, std::uint64_t n, const Execution& execution, auto make) {
    require(n > 0 && n < std::uint64_t{1} << 62, "n", "from 1 to 2^62", static_cast<double>(n));
    if (model.never_grows()) {
        return {};
    }
    const auto estimator =
        run_one(execution, [&](Control& control) { return make(model, control); });
    const Layout layout = estimator.layout(n);
    Summary total;
    run_blocks(
        0, layout.blocks(), execution,
        [&](std::uint64_t block, Control& control) {
            return estimator.run(layout, 0, block, control);
        },
        [&](const Summary& part) {
            total.resize(part.size());
            for (std::size_t i = 0; i < part.size(); ++i) {
                total[i].merge(part[i]);
            }
        });
    estimator.verify(total, layout.units * layout.length);
    return with_error_bar(estimator, total[0], layout.units * layout.length);
}

template <class Law>
Estimate estimate_smoothed(Quantity quantity, Law law, std::uint64_t n, std::uint64_t seed,
                           const Execution& execution, const std::vector<Atom>& atoms) {
    return estimate(to_model(std::move(law)), n, execution,
                    [&](const auto& model, Control& control) {
                        return Smoothed(Stationary(model, seed, control), atoms, quantity,
                                        {.steps = static_cast<double>(n)}, control);
                    });
}

template <Model M>
PerfectSampler<M> sampler_for(const M& model, std::uint64_t seed, const PerfectOptions& options,
                              const Execution& execution) {
    return run_one(execution,
                   [&](Control& control) { return PerfectSampler(model, options, seed, control); });
}

}  // namespace detail

// n perfect draws of m-bar: where a new particle lands in the stationary state, seen from the
// front. C(F) is the mean of their positive parts.
template <GraphLaw Law>
std::vector<double> sample(Law law, std::size_t n, std::uint64_t seed, PerfectOptions options = {},
                           const Execution& execution = {}) {
    std::vector<double> draws(n);
    detail::sampler_for(detail::to_model(std::move(law)), seed, options, execution)
        .fill_values(draws, execution);
    return draws;
}

// n draws of |T*|, the depth at which Algorithm 1 stops; by default at the best ell.
template <GraphLaw Law>
std::vector<std::uint64_t> coupling_times(Law law, std::size_t n, std::uint64_t seed,
                                          std::optional<double> ell = std::nullopt,
                                          const Execution& execution = {}) {
    const auto model = detail::to_model(std::move(law));
    const PerfectOptions options{.ell = ell ? *ell : detail::TriangularCosts(model).best_ell()};
    std::vector<std::uint64_t> depths(n);
    detail::sampler_for(model, seed, options, execution).fill_depths(std::span(depths), execution);
    return depths;
}

// C(F) as the mean positive part of n perfect draws.
template <GraphLaw Law>
Estimate estimate_perfect(Law law, std::uint64_t n, std::uint64_t seed, PerfectOptions options = {},
                          const Execution& execution = {}) {
    return detail::estimate(detail::to_model(std::move(law)), n, execution,
                            [&](const auto& model, Control& control) {
                                return detail::PerfectEstimator(
                                    detail::PerfectSampler(model, options, seed, control), control);
                            });
}

// C(F) from about n steps in all of stationary chains.
template <GraphLaw Law>
Estimate estimate_forward(Law law, std::uint64_t n, std::uint64_t seed,
                          const Execution& execution = {}) {
    return detail::estimate(detail::to_model(std::move(law)), n, execution,
                            [&](const auto& model, Control& control) {
                                return detail::Forward(detail::Stationary(model, seed, control));
                            });
}

// The same with far less variance, for a law with a cdf. If the law is purely atomic,
// `atoms` may list them with their probabilities, and a few are then summed exactly. WithVertices,
// the vertex law needs the cdf, and the edges a single charge or that list.
template <GraphLaw Law>
Estimate estimate_smoothed(Law law, std::uint64_t n, std::uint64_t seed,
                           const Execution& execution = {}, const std::vector<Atom>& atoms = {}) {
    return detail::estimate_smoothed(detail::Quantity::constant, std::move(law), n, seed, execution,
                                     atoms);
}

// C for a sparse law with a cdf or a quantile function, from about n units of a wave's time. For a
// single positive charge on edges of any probability p, a unit is 1 / p steps.
template <GraphLaw Law>
Estimate estimate_hybrid(Law law, std::uint64_t n, std::uint64_t seed,
                         const Execution& execution = {}) {
    return detail::estimate(
        detail::to_model(std::move(law)), n, execution, [&](const auto& model, Control& control) {
            return detail::Hybrid(model, seed, {.steps = static_cast<double>(n)}, control);
        });
}

// sigma^2 with far less variance, for the laws that `estimate_smoothed` takes.
template <GraphLaw Law>
Estimate estimate_smoothed_variance(Law law, std::uint64_t n, std::uint64_t seed,
                                    const Execution& execution = {},
                                    const std::vector<Atom>& atoms = {}) {
    return detail::estimate_smoothed(detail::Quantity::variance, std::move(law), n, seed, execution,
                                     atoms);
}

// sigma^2 of the central limit theorem for M_n, from about n steps of stationary chains.
template <GraphLaw Law>
Estimate estimate_variance(Law law, std::uint64_t n, std::uint64_t seed,
                           const Execution& execution = {}) {
    return detail::estimate(
        detail::to_model(std::move(law)), n, execution, [&](const auto& model, Control& control) {
            return detail::ForwardVariance(detail::Stationary(model, seed, control));
        });
}

}  // namespace maxgrowth

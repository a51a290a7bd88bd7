// The ChargeSampler concept, its refinements, and uniform access to whatever a law offers.
//
//   required   law.supremum()            L, the least upper bound of the charges
//              law(rng)                  one charge, or
//              law.fill(rng, out)        a batch of them; -inf is "no edge"
//   optional   law.cdf(x)                P(w <= x)
//              law.quantile(u)           the least x with P(w <= x) >= u
//              law.upper_quantile(s)     quantile(1 - s), precise for tiny s
//              law.edge_probability()    p, with law.fill_edges(rng, out) for the charges
//                                        given that the edge is there
//              law.edge_cdf(values)      their cdf, precise for tiny p; it overwrites a span
//              law.traits()              see Traits
//
// The three functions may instead take a std::span<double> and overwrite it. All operations are
// const, and are called from several threads at once.
#pragma once

#include <concepts>
#include <span>

#include "maxgrowth/run/buffer.hpp"
#include "maxgrowth/run/costs.hpp"
#include "maxgrowth/run/rng.hpp"

namespace maxgrowth {

template <class Law>
concept FillsBatches =
    requires(const Law& law, Rng& rng, std::span<double> out) { law.fill(rng, out); };

template <class Law>
concept DrawsOne = requires(const Law& law, Rng& rng) {
    { law(rng) } -> std::convertible_to<double>;
};

template <class Law>
concept ChargeSampler = (FillsBatches<Law> || DrawsOne<Law>) && requires(const Law& law) {
    { law.supremum() } -> std::convertible_to<double>;
};

template <class Law>
concept WithCdf = ChargeSampler<Law> && (requires(const Law& law) { law.cdf(0.0); } ||
                                         requires(const Law& law, std::span<double> x) { law.cdf(x); });

template <class Law>
concept WithQuantile =
    ChargeSampler<Law> && (requires(const Law& law) { law.quantile(0.0); } ||
                           requires(const Law& law, std::span<double> u) { law.quantile(u); });

template <class Law>
concept WithUpperQuantile =
    ChargeSampler<Law> && (requires(const Law& law) { law.upper_quantile(0.0); } ||
                           requires(const Law& law, std::span<double> s) { law.upper_quantile(s); });

template <class Law>
concept WithDilution =
    ChargeSampler<Law> && requires(const Law& law, Rng& rng, std::span<double> out) {
        { law.edge_probability() } -> std::convertible_to<double>;
        law.fill_edges(rng, out);
    };

// What a law can do and what that costs. Costs are nominal nanoseconds a number: they steer the
// choice of algorithm, which must not depend on a clock.
struct Traits {
    bool has_cdf = false;
    bool has_quantile = false;
    bool single_charge = false;  // every edge that is there has charge L
    std::size_t batch = detail::Buffer::native_batch;
    double draw_cost = detail::cost::draw;
    double function_cost = detail::cost::function;  // of the quantile
    double cdf_cost = function_cost;
    double error = 0;          // of a charge, on average, if it is drawn from an approximation
    bool needs_checks = true;  // false only if no draw can be NaN or above the supremum
};

namespace law {

template <ChargeSampler Law>
Traits traits(const Law& law) {
    if constexpr (requires { law.traits(); }) {
        return law.traits();
    } else {
        return {.has_cdf = WithCdf<Law>,
                .has_quantile = WithQuantile<Law> || WithUpperQuantile<Law>};
    }
}

template <ChargeSampler Law>
void fill(const Law& law, Rng& rng, std::span<double> out) {
    if constexpr (FillsBatches<Law>) {
        law.fill(rng, out);
    } else {
        for (double& charge : out) {
            charge = law(rng);
        }
    }
}

template <ChargeSampler Law>
double edge_probability(const Law& law) {
    if constexpr (WithDilution<Law>) {
        return law.edge_probability();
    } else {
        return 1;
    }
}

template <ChargeSampler Law>
void fill_edges(const Law& law, Rng& rng, std::span<double> out) {
    if constexpr (WithDilution<Law>) {
        law.fill_edges(rng, out);
    } else {
        law::fill(law, rng, out);
    }
}

// Overwrites `values` through the batch form of a function if there is one, else one by one.
template <class Function>
void apply(std::span<double> values, Function function) {
    if constexpr (std::invocable<Function, std::span<double>>) {
        function(values);
    } else {
        for (double& value : values) {
            value = function(value);
        }
    }
}

template <ChargeSampler Law>
void cdf(const Law& law, std::span<double> values) {
    if constexpr (WithCdf<Law>) {
        law::apply(values, [&](auto x) -> decltype(law.cdf(x)) { return law.cdf(x); });
    } else {
        throw LawError("this law has no cdf");
    }
}

template <ChargeSampler Law>
void edge_cdf(const Law& law, std::span<double> values) {
    if constexpr (requires { law.edge_cdf(values); }) {
        law.edge_cdf(values);
    } else {
        law::cdf(law, values);
        for (double& below : values) {
            below = 1 - (1 - below) / law::edge_probability(law);
        }
    }
}

template <ChargeSampler Law>
void upper_quantile(const Law& law, std::span<double> tails) {
    if constexpr (WithUpperQuantile<Law>) {
        law::apply(tails, [&](auto s) -> decltype(law.upper_quantile(s)) {
            return law.upper_quantile(s);
        });
    } else if constexpr (WithQuantile<Law>) {
        for (double& tail : tails) {
            tail = detail::smaller(1 - tail, 1 - 0x1p-53);
        }
        law::apply(tails, [&](auto u) -> decltype(law.quantile(u)) { return law.quantile(u); });
    } else {
        throw LawError("this law has no quantile function");
    }
}

}  // namespace law
}  // namespace maxgrowth

// What an algorithm may ask of the random graph. ModelOf, in model.hpp, makes one from laws.
#pragma once

#include <concepts>
#include <span>

#include "maxgrowth/regimes/markov_chain.hpp"
#include "maxgrowth/run/buffer.hpp"
#include "maxgrowth/run/context.hpp"
#include "maxgrowth/sampler.hpp"

namespace maxgrowth::detail {

// All charges are in engine units. A model with several regimes throws if it is asked for edge
// charges itself: they come from its regimes, each of which is a model of one law.
template <class M>
concept Model = requires(const M& model, Context& context, std::span<double> values) {
    { model.unit() } -> std::same_as<double>;  // one engine unit, in the user's
    { model.supremum() } -> std::same_as<double>;
    { model.edge_probability() } -> std::same_as<double>;
    { model.on_levels() } -> std::same_as<bool>;  // every charge is 1 or -inf
    { model.traits() } -> std::convertible_to<Traits>;
    { model.regimes() } -> std::same_as<std::span<const M>>;
    { model.chain() } -> std::same_as<const MarkovChain&>;      // of the regimes
    { model.charges(context) } -> std::same_as<Buffer>;         // -inf where there is no edge
    { model.edges(context) } -> std::same_as<Buffer>;           // given that the edge is there
    { model.vertex_charges(context) } -> std::same_as<Buffer>;  // zeros if there is no vertex law
    model.cdf(values);                                          // these two only as traits() says
    model.upper_quantile(values);
};

}  // namespace maxgrowth::detail

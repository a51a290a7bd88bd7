// Gives any entry point a law for the vertices too: estimate_forward(WithVertices{edges, vertices},
// ...).
#pragma once

#include <utility>

#include "maxgrowth/modulated.hpp"

namespace maxgrowth {

// A path collects the charge of each vertex after its first. They may be unbounded, but not -inf.
template <class Edges, ChargeSampler Vertices>
struct WithVertices {
    Edges edges;
    Vertices vertices;
};

template <class Edges, class Vertices>
WithVertices(Edges, Vertices) -> WithVertices<Edges, Vertices>;

namespace detail {

template <ChargeSampler Law>
ModelOf<Law> to_model(Law law) {
    return ModelOf<Law>(std::move(law));
}

template <class Law>
ModelOf<Law> to_model(Modulated<Law> edges) {
    return ModelOf<Law>(edges.laws, MarkovChain(std::move(edges.transition)));
}

template <class Law, class Vertices>
ModelOf<Law, Vertices> to_model(WithVertices<Modulated<Law>, Vertices> laws) {
    return ModelOf<Law, Vertices>(laws.edges.laws, MarkovChain(std::move(laws.edges.transition)),
                                  laws.vertices);
}

template <ChargeSampler Edges, class Vertices>
ModelOf<Edges, Vertices> to_model(WithVertices<Edges, Vertices> laws) {
    return ModelOf<Edges, Vertices>(std::move(laws.edges), std::move(laws.vertices));
}

}  // namespace detail

// A law of edge charges or a Modulated one, alone or WithVertices.
template <class Laws>
concept GraphLaw = requires(Laws laws) { detail::to_model(std::move(laws)); };

}  // namespace maxgrowth

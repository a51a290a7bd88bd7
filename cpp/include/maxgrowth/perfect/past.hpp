// The past that coupling from the past explores.
#pragma once

#include "maxgrowth/particles/concept.hpp"

namespace maxgrowth::detail {

// Row k holds the charges w(-k) of the step at time -k. A past may draw a charge when it is first
// read, but must give the same one ever after, because every run must see the same charges.
// Rows are opened in order from 0, and before any other use.
template <class P>
concept Past = System<typename P::Particles> &&
               requires(P& past, std::uint64_t k, double level, typename P::Particles& particles) {
                   past.clear();                   // starts a new, independent past
                   past.open(k);                   // returns w_1(-k)
                   past.supremum();                // L
                   past.supremum(k);               // that of row k, which its regime may lower
                   past.vertex_charge(k);          // v(-k)
                   past.first_at_least(k, level);  // the least rank j with w_j(-k) >= level
                   past.reach(k, particles);       // m(nu, w(-k)), where the new particle lands
               };

}  // namespace maxgrowth::detail

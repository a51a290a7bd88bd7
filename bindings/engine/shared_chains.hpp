// Templates that several files use, and that chains.cpp instantiates for all of them.
#pragma once

#include "maxgrowth/chains/make_bundle.hpp"
#include "maxgrowth/chains/perfect_start.hpp"
#include "shared_tails.hpp"

namespace maxgrowth::detail {

extern template ChainPlan plan_chains(const compiled::AnyModel&, Context&, std::uint64_t, double);
extern template std::unique_ptr<Bundle> make_bundle(const compiled::AnyModel&, const ChainPlan&,
                                                    Context&);
extern template double draw_states(const compiled::AnyModel&, const ChainPlan&, Context&,
                                   std::span<ChainState>, std::uint64_t, std::uint64_t);

}  // namespace maxgrowth::detail

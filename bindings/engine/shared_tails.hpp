// Templates that several files use, and that chains.cpp instantiates for all of them.
#pragma once

#include "maxgrowth/tails/tail_profile.hpp"
#include "model.hpp"

namespace maxgrowth::detail {

extern template TailProfile profile_tails(const compiled::AnyModel&, Context&, std::uint64_t);
extern template double at_least_the_mean_gain(const compiled::AnyModel&, double);

}  // namespace maxgrowth::detail

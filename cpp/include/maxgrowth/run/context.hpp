// The random stream and the stop flag of the work in hand.
#pragma once

#include "maxgrowth/run/control.hpp"
#include "maxgrowth/run/rng.hpp"

namespace maxgrowth::detail {

// Stages from here up are the engine's own pilots; those below are for callers.
inline constexpr std::uint64_t pilot_stage = 1000;

// What one block owns while it runs.
struct Context {
    Context(StreamKey key, Control& shared) : rng(key), control(shared) {}
    Rng rng;
    Control& control;
};

}  // namespace maxgrowth::detail

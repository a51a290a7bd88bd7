// The sizes that plans aim for, and the limits beyond which they refuse a job.
#pragma once

#include <cmath>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// A block's work in nominal nanoseconds: long against starting it, and short enough to share out
// evenly.
inline constexpr double usual_block_cost = 4e6;
// No block is made longer than this to save on starts, since an interruption loses it.
inline constexpr double longest_block_cost = 1e9;

// The most that one chain, or one perfect draw, may plan to hold.
inline constexpr double most_bytes_per_thread = 2e9;

}  // namespace maxgrowth::detail

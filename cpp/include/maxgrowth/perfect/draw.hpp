// The result of coupling from the past.
#pragma once

#include "maxgrowth/run/advice.hpp"

namespace maxgrowth::detail {

// The depth limit is a hard stop. Starting another draw instead would bias the mean.
struct TooDeep : Advised<WorkLimitError> {
    explicit TooDeep(std::uint64_t max_depth)
        : Advised({"a perfect draw did not couple within " + std::to_string(max_depth),
                   " steps of the past. Either charges near the supremum are too rare (use ",
                   forward_method(), ", or raise ", setting("max_depth", "", "max_depth"),
                   "), or the stated supremum is too high"}) {}
};

// One perfect draw.
struct Draw {
    double value;         // m-bar(0), which can be negative
    std::uint64_t depth;  // how many steps before time 0 the certificate starts
};

}  // namespace maxgrowth::detail

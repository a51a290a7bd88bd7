// The result of coupling from the past.
#pragma once

#include <span>

#include "maxgrowth/run/advice.hpp"

namespace maxgrowth::detail {

// The depth limit is a hard stop. Starting another draw instead would bias the mean.
struct TooDeep : Advised<WorkLimitError> {
    explicit TooDeep(std::uint64_t max_depth)
        : Advised({"a perfect draw did not couple within " + std::to_string(max_depth),
                   " steps of the past. Either charges near the supremum are too rare (raise ",
                   setting("max_depth", "", "max_depth"), ", or for C itself use estimate with ",
                   forward_method(), "), or the stated supremum is too high"}) {}
};

// One perfect draw.
struct Draw {
    double value;         // m-bar(0), which can be negative
    std::uint64_t depth;  // how many steps before time 0 the certificate starts
};

// An algorithm at work on one random stream. It must not outlive its model or its context.
class DrawSource {
public:
    DrawSource() = default;
    DrawSource(const DrawSource&) = delete;
    DrawSource& operator=(const DrawSource&) = delete;
    virtual ~DrawSource() = default;

    // From one to `wanted` independent draws, in engine units, which are valid until the next call.
    // If one is too deep, it throws.
    virtual std::span<const Draw> next(std::size_t wanted) = 0;
};

}  // namespace maxgrowth::detail

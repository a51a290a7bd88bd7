// How a user steers perfect draws.
#pragma once

#include <cstdint>
#include <optional>

namespace maxgrowth {

enum class Algorithm : std::uint8_t {
    automatic,  // the quickest of the others, by a pilot
    sandwich,
    geodesic,
    bounding,
};

// The defaults suit any bounded law.
struct PerfectOptions {
    std::optional<double> ell = std::nullopt;  // set for Algorithm 1
    // A draw that needs more steps of the past throws, since dropping it would bias the rest.
    std::optional<std::uint64_t> max_depth = std::nullopt;
    Algorithm algorithm = Algorithm::automatic;
};

}  // namespace maxgrowth

// Which particles can still win a step.
#pragma once

#include <cmath>

#include "maxgrowth/tails/tail_grid.hpp"

namespace maxgrowth::detail {

inline constexpr double window_e_folds = 45;

// The particles that a chain keeps. Those more than `gap` below the one of this rank may be
// forgotten. One of the first `rank` charges of a row reaches L - gap, except with probability
// exp(-window_e_folds), and then none of them can win. Every step checks that.
struct Window {
    std::uint64_t rank = UINT64_MAX;
    double gap = 0;
};

// How thickly particles lie behind the front. Each of several rows leaves its own.
struct Crowding {
    double speed = 0;
    double rows = 1;

    double within(double gap) const {
        // Without a speed to go by, any finite figure ranks the windows by their gaps.
        const double steps = gap / larger(speed, 1e-30);
        return steps * std::clamp(steps / 2, 1.0, rows);
    }
};

// The one that holds the fewest particles.
inline Window best_window(const TailGrid& edges, double supremum, Crowding crowding) {
    constexpr double highest_rank = 1e15;  // that a double counts exactly
    constexpr double rounding_margin = 1e-6;
    Window best;
    double fewest = infinity;
    for (const TailPoint& point : edges) {
        const double gap = supremum - point.charge;
        const double rank = std::ceil(window_e_folds / -std::log1p(-point.tail));
        if (rank < highest_rank && rank + crowding.within(gap) < fewest) {
            fewest = rank + crowding.within(gap);
            // The margin covers rounding in the check. With no gap there is none, and ties can go.
            best = {static_cast<std::uint64_t>(rank),
                    gap > 0 ? gap + rounding_margin * (gap + std::abs(supremum)) : 0};
        }
    }
    return best;
}

// About how many ranks a scan passes.
inline double scan_span(const TailGrid& edges, double supremum, Crowding crowding) {
    double span = infinity;
    for (const TailPoint& point : edges) {
        span = smaller(span, 1 / point.tail + crowding.within(supremum - point.charge));
    }
    return span;
}

// The check that the window allows for: a scan must have reached cut + L.
inline void require_within_window(bool holds) {
    if (!holds) [[unlikely]] {
        throw WorkLimitError(
            "a scan ran past the particles that are kept, which a law does with probability "
            "below 1e-19 a step; check that its draws are independent and match its quantile "
            "function");
    }
}

}  // namespace maxgrowth::detail

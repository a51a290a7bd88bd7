// The entry point for the exact power series of C at p = 1.
#pragma once

#include "maxgrowth/series/size.hpp"
#include "maxgrowth/series/table.hpp"

namespace maxgrowth {

namespace detail::power_series {

// No particle lands more than -x below the front, so deeper levels do not matter.
inline std::size_t levels_of(double x) {
    if (!(x <= 0) || x != std::floor(x)) {
        throw std::invalid_argument("x must be -inf, or a whole number that is at most 0; not " +
                                    to_text(x));
    }
    return to_count(1 - x);
}

inline void require_room(std::size_t order, std::size_t levels, double bytes) {
    if (const std::size_t highest = highest_order(order, levels, bytes); highest < order) {
        throw WorkLimitError("order " + std::to_string(order) + " would not fit in the " +
                             to_text(std::round(bytes / 1e7) / 100) +
                             " GB of memory allowed; the highest that would is " +
                             std::to_string(highest));
    }
}

}  // namespace detail::power_series

// The integers a_0 .. a_order with C = sum of a_n (p - 1)^n, where an edge has the charge 1 with
// probability p, and otherwise x. If that would take more than `most_bytes`, it throws a
// WorkLimitError at once.
inline std::vector<Integer> series(std::size_t order, double x = no_edge,
                                   const Execution& execution = {}, double most_bytes = 4e9) {
    namespace own = detail::power_series;
    own::require_room(order, own::levels_of(x), most_bytes);
    own::Table table(order, own::levels_of(x));
    table.fill(execution);
    std::vector<Integer> terms;
    for (std::size_t n = 0; n <= order; ++n) {
        terms.push_back(table.coefficient(n));
    }
    return terms;
}

}  // namespace maxgrowth

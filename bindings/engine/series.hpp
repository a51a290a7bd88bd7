// The exact series.
#pragma once

#include "maxgrowth/run/control.hpp"
#include "maxgrowth/series/integer.hpp"

namespace maxgrowth::detail::compiled {

// The work that `series` will report in all. It throws where that would.
double series_work(std::size_t order, double x, double most_bytes);

std::vector<Integer> series(std::size_t order, double x, const Execution& execution,
                            double most_bytes);

}  // namespace maxgrowth::detail::compiled

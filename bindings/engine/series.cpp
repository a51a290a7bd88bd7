#include "series.hpp"

#include "maxgrowth/series.hpp"

namespace maxgrowth::detail::compiled {

double series_work(std::size_t order, double x, double most_bytes) {
    const std::size_t levels = power_series::levels_of(x);
    power_series::require_room(order, levels, most_bytes);
    return power_series::size_of(order, levels).coefficients;
}

std::vector<Integer> series(std::size_t order, double x, const Execution& execution,
                            double most_bytes) {
    return maxgrowth::series(order, x, execution, most_bytes);
}

}  // namespace maxgrowth::detail::compiled

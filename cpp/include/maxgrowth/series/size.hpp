// What a series would take, known before any of it is computed.
#pragma once

#include <bit>
#include <cmath>

#include "maxgrowth/series/integer.hpp"
#include "maxgrowth/series/states.hpp"

namespace maxgrowth::detail::power_series {

struct Size {
    double coefficients = 0;  // of all the states
    double bytes = 0;
};

// A little more than the bits of any coefficient of q^n, by a fit to the orders within reach. It
// plans memory alone: the integers widen whatever it says.
inline double likely_bits(double n, double length, std::size_t most_levels) {
    // One level gains bits with the root of n, and more levels with n itself.
    constexpr double rate_of_one = 3.3, rate_of_two = 1.01, rate_of_more = 0.85;
    constexpr double bits_per_level = 0.5, spare_bits = 3;
    const double growth = most_levels == 1 ? rate_of_one * std::sqrt(n)
                                           : (most_levels == 2 ? rate_of_two : rate_of_more) * n;
    return growth + bits_per_level * length + spare_bits;
}

inline Size size_of(std::size_t order, std::size_t most_levels) {
    constexpr double bytes_per_array = 150, bytes_per_place = 40;  // beside the digits
    const States states(order, most_levels);
    Size size;
    for (std::size_t length = 0; length < states.lengths(); ++length) {
        for (std::size_t n = 0; n <= order && states.count(length, order - n) > 0; ++n) {
            const auto count = static_cast<double>(states.count(length, order - n));
            const double bits =
                likely_bits(static_cast<double>(n), static_cast<double>(length), most_levels);
            size.coefficients += count;
            size.bytes += bytes_per_array + std::ceil(bits / Integer::digit_bits) *
                                                (bytes_per_place + count * sizeof(std::int32_t));
        }
    }
    return size;
}

// The highest order up to `wanted` that fits. It searches upwards, since counting the states of a
// far higher order would itself be out of reach.
inline std::size_t highest_order(std::size_t wanted, std::size_t most_levels, double bytes) {
    constexpr double beyond_any_machine = 1e13;
    const auto fits = [&](std::size_t order) {
        return order <= wanted &&
               size_of(order, most_levels).bytes <= smaller(bytes, beyond_any_machine);
    };
    std::size_t order = 0, step = 1;
    for (; fits(order + step); step = std::bit_ceil(order / 4 + 1)) {
        order += step;
    }
    while ((step /= 2) > 0) {
        order += fits(order + step) ? step : 0;
    }
    return order;
}

}  // namespace maxgrowth::detail::power_series

// Constants, errors and compiler requirements that every other header shares.
#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <type_traits>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "maxgrowth writes a missing edge as -infinity: compile without -ffast-math"
#endif

namespace maxgrowth {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double no_edge = -infinity;

// A law broke its contract, or cannot serve the method.
struct LawError : std::invalid_argument {
    using std::invalid_argument::invalid_argument;
};

// The job is out of reach. The message says what to use instead.
struct WorkLimitError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

namespace detail {

// Vector code handles eight independent values at once on every instruction set, so that its
// results do not depend on the set.
inline constexpr std::size_t lanes = 8;

// The shortest text that reads back as the same number.
inline std::string to_text(double value) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

// charge * unit, unless that overflows, which could pass for a missing path.
inline double in_range(double charge, double unit) {
    const double product = charge * unit;
    if (charge != no_edge && !(product > no_edge && product < infinity)) {
        throw std::overflow_error("the charge of a path overflows a float; rescale the charges");
    }
    return product;
}

// The largest count of steps or draws that the engine takes.
inline constexpr double largest_count = 0x1p62;

// A count from a real number, which a plan may have left huge, infinite or NaN.
constexpr std::uint64_t to_count(double count) {
    return static_cast<std::uint64_t>(count < largest_count ? count : largest_count);
}

constexpr std::uint64_t divide_up(std::uint64_t total, std::uint64_t part) {
    return total / part + (total % part != 0 ? 1 : 0);
}

// One instruction each, where std::max may branch. Neither argument may be NaN.
template <class Number>
constexpr Number larger(Number a, std::type_identity_t<Number> b) {
    return a > b ? a : b;
}

template <class Number>
constexpr Number smaller(Number a, std::type_identity_t<Number> b) {
    return a < b ? a : b;
}

}  // namespace detail
}  // namespace maxgrowth

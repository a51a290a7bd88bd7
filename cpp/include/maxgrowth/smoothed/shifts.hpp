// The random shifts of the quadrature's nodes.
#pragma once

#include <bit>

#include "maxgrowth/run/rng.hpp"
#include "maxgrowth/smoothed/kernel_data.hpp"

namespace maxgrowth::detail {

// Each is uniform, which is all that unbiasedness needs. Successive ones of a chain step by the
// golden ratio, so that most of their quadrature errors cancel.
class Shifts {
public:
    // The lanes are eight chains, or with `one_chain` successive states of one.
    Shifts(Rng& rng, bool one_chain) : step_(one_chain ? lanes * golden : golden) {
        rng.fill_bits(turns_);
        for (std::size_t k = 1; one_chain && k < lanes; ++k) {
            turns_[k] = turns_[k - 1] + golden;
        }
    }

    const simd::Lanes& next() {
        for (std::size_t k = 0; k < lanes; ++k) {
            turns_[k] += step_;
            shifts_[k] =
                std::bit_cast<double>(turns_[k] >> 12 | std::bit_cast<std::uint64_t>(1.0)) - 1;
        }
        return shifts_;
    }

private:
    static constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;  // of a turn of 2^64

    std::uint64_t step_;
    std::array<std::uint64_t, lanes> turns_{};
    simd::Lanes shifts_{};
};

}  // namespace maxgrowth::detail

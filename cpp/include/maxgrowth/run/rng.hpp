// The engine's random numbers: eight interleaved SFC64 generators with their own transforms,
// because the standard distributions differ between platforms.
#pragma once

#include <array>
#include <span>

#include "maxgrowth/simd/dispatch.hpp"

namespace maxgrowth {

// Names one random stream. Different keys start from different generator states.
struct StreamKey {
    std::uint64_t seed = 0;
    std::uint64_t stage = 0;  // keeps pilots apart from the runs that they plan
    std::uint64_t block = 0;
};

// One random stream, for one thread. A key gives the same numbers on every processor.
class Rng {
public:
    explicit Rng(StreamKey key) {
        for (std::size_t k = 0; k < detail::lanes; ++k) {
            state_.a[k] = scramble(key.seed);
            state_.b[k] = scramble(state_.a[k] ^ (key.stage * detail::lanes + k));
            state_.c[k] = scramble(state_.b[k] ^ key.block);
        }
        std::array<std::uint64_t, 12 * detail::lanes> warm_up{};
        fill_bits(warm_up);
    }

    void fill_bits(std::span<std::uint64_t> out) { kernels_->bits(state_, out); }

    // offset + scale U, with U uniform and never 0 or 1.
    void fill_uniform(std::span<double> out, double offset = 0, double scale = 1) {
        kernels_->uniform(state_, out, offset, scale);
    }

    // offset + scale E, with E exponential of mean 1.
    void fill_exponential(std::span<double> out, double offset = 0, double scale = 1) {
        kernels_->exponential(state_, out, offset, scale);
    }

    // The same law in other bits, and quicker for long arrays. Checkpoints hold plugins' draws from
    // the first form, so that one stays.
    void fill_exponential_quickly(std::span<double> out, double offset = 0, double scale = 1) {
        kernels_->exponential_triples(state_, out, offset, scale);
    }

    // Keeps each charge with probability p, and otherwise makes it no_edge.
    void dilute(std::span<double> charges, double p) { kernels_->dilute(state_, charges, p); }

    std::uint64_t bits() {
        return words_.take([this](auto& out) { fill_bits(out); });
    }
    double uniform() {
        return uniforms_.take([this](auto& out) { fill_uniform(out); });
    }
    double exponential() {
        return exponentials_.take([this](auto& out) { fill_exponential(out); });
    }

private:
    // SplitMix64's finaliser: a bijection that spreads every input bit over the word.
    static constexpr std::uint64_t scramble(std::uint64_t x) {
        x += 0x9e3779b97f4a7c15;
        x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
        x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
        return x ^ (x >> 31);
    }

    template <class Value>
    struct Stock {
        std::array<Value, 128> values{};
        std::size_t left = 0;

        Value take(auto refill) {
            if (left == 0) [[unlikely]] {
                refill(values);
                left = values.size();
            }
            return values[--left];
        }
    };

    const detail::simd::ArrayKernels* kernels_ = &simd::active();
    detail::simd::Generators state_;
    Stock<std::uint64_t> words_;
    Stock<double> uniforms_;
    Stock<double> exponentials_;
};

}  // namespace maxgrowth

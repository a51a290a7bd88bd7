// The irreducible Markov chain that picks each vertex's regime, in its stationary state.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <vector>

#include "maxgrowth/regimes/transitions.hpp"
#include "maxgrowth/run/rng.hpp"

namespace maxgrowth::detail {

// What comes after or before it is drawn from the stationary law.
inline constexpr std::size_t unknown_regime = SIZE_MAX;

// It throws unless the matrix is stochastic and irreducible. It draws nothing itself: each step
// takes a random word from the caller.
class MarkovChain {
public:
    // One regime.
    MarkovChain() : MarkovChain(Matrix{{1.0}}) {}

    // transition[i][j] is the probability that regime j follows regime i.
    explicit MarkovChain(Matrix transition) {
        transition = stochastic(std::move(transition));
        const std::vector<std::size_t> phases = cyclic_classes(transition);
        shares_ = stationary_law(transition);
        period_ = 1 + *std::max_element(phases.begin(), phases.end());
        width_ = std::bit_ceil(size());
        forward_ = thresholds(transition);
        backward_ = thresholds(reversed(transition, shares_));
        measure_memory(transition, phases);
    }

    std::size_t size() const { return shares_.size(); }
    const std::vector<double>& shares() const { return shares_; }
    std::size_t period() const { return period_; }

    // Steps after which the start, but for its phase, is mostly forgotten, and all but forgotten.
    double time_scale() const { return time_scale_; }
    double memory_span() const { return memory_span_; }

    std::size_t after(std::size_t regime, std::uint64_t bits) const {
        return pick(&forward_[smaller(regime, size()) * width_], width_, bits);
    }
    std::size_t before(std::size_t regime, std::uint64_t bits) const {
        return pick(&backward_[smaller(regime, size()) * width_], width_, bits);
    }

    // `after` for several paths abreast. It overwrites each word with the regime that it draws.
    template <std::size_t Paths>
    void follow(std::array<std::size_t, Paths>& latest, std::span<std::uint64_t> words) const {
        const auto with_width = [&, table = forward_.data()](const auto width) {
            std::array<std::size_t, Paths> now{};
            for (std::size_t k = 0; k < Paths; ++k) {
                now[k] = smaller(latest[k], size());
            }
            for (std::size_t i = 0; i < words.size(); i += Paths) {
                for (std::size_t k = 0; k < Paths; ++k) {
                    words[i + k] = now[k] = pick(table + now[k] * width, width, words[i + k]);
                }
            }
            latest = now;
        };
        // With few regimes, the search unrolls.
        if (width_ == 2) {
            with_width(std::integral_constant<std::size_t, 2>{});
        } else if (width_ == 4) {
            with_width(std::integral_constant<std::size_t, 4>{});
        } else {
            with_width(width_);
        }
    }

private:
    using Thresholds = std::vector<std::uint64_t>;
    static constexpr std::uint64_t never = std::uint64_t{1} << 63;

    // For each row, and then for the stationary law: the draw from which each regime is picked.
    Thresholds thresholds(Matrix rows) const {
        rows.push_back(shares_);
        Thresholds table(rows.size() * width_, never);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            // From the top, so that rounding never gives an impossible regime a chance.
            const double total = std::accumulate(rows[i].rbegin(), rows[i].rend(), 0.0);
            double tail = 0;
            for (std::size_t j = size(); j-- > 0;) {
                tail += rows[i][j];
                table[i * width_ + j] = never - static_cast<std::uint64_t>(tail / total * 0x1p63);
            }
        }
        return table;
    }

    // A binary search without branches, which would be coin tosses.
    static std::size_t pick(const std::uint64_t* row, std::size_t width, std::uint64_t bits) {
        std::size_t found = 0;
        for (std::size_t half = width / 2; half > 0; half /= 2) {
            found += half & -static_cast<std::size_t>(bits / 2 >= row[found + half]);
        }
        return found;
    }

    void measure_memory(const Matrix& transition, const std::vector<std::size_t>& phases) {
        constexpr double mostly = 0.25, all_but = 1e-6;  // distances in total variation
        constexpr double longest = 1e18;                 // no run is longer
        Matrix steps = power(transition, period_);
        time_scale_ = memory_span_ = static_cast<double>(period_);
        for (; memory_span_ < longest; steps = product(steps, steps)) {
            const double distance = distance_from_limit(steps, phases);
            if (distance < all_but) {
                break;
            }
            memory_span_ *= 2;
            time_scale_ = distance < mostly ? time_scale_ : memory_span_;
        }
    }

    // Of the furthest row, after whole periods.
    double distance_from_limit(const Matrix& steps, const std::vector<std::size_t>& phases) const {
        double furthest = 0;
        for (std::size_t i = 0; i < size(); ++i) {
            double distance = 0;
            for (std::size_t j = 0; j < size(); ++j) {
                const double limit =
                    phases[i] == phases[j] ? static_cast<double>(period_) * shares_[j] : 0;
                distance += larger(steps[i][j] - limit, 0);
            }
            furthest = larger(furthest, distance);
        }
        return furthest;
    }

    std::vector<double> shares_;
    std::size_t period_ = 1, width_ = 1;
    Thresholds forward_, backward_;
    double time_scale_ = 1, memory_span_ = 1;
};

// The regimes of one graph's vertices, in order. A single regime draws nothing.
class RegimePath {
public:
    RegimePath(const MarkovChain& chain, Rng& rng)
        : chain_(chain), rng_(rng), switches_(chain.size() > 1) {}

    // Goes on from a vertex in this regime.
    void start(std::size_t regime) { now_ = regime; }

    std::size_t next() { return switches_ ? now_ = chain_.after(now_, rng_.bits()) : 0; }

private:
    const MarkovChain& chain_;
    Rng& rng_;
    bool switches_;
    std::size_t now_ = unknown_regime;
};

}  // namespace maxgrowth::detail

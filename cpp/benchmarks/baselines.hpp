// The two baselines: careful scalar C++ with a fast generator and reused buffers.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

namespace baseline {

class Sfc64 {
public:
    Sfc64() {
        for (int round = 0; round < 12; ++round) {
            uniform();
        }
    }

    double uniform() {
        const std::uint64_t word = a_ + b_ + counter_++;
        a_ = b_ ^ (b_ >> 11);
        b_ = c_ + (c_ << 3);
        c_ = std::rotl(c_, 24) + word;
        return (static_cast<double>(static_cast<std::int64_t>(word >> 12)) + 0.5) * 0x1p-52;
    }

private:
    std::uint64_t a_ = 1, b_ = 2, c_ = 3, counter_ = 1;
};

struct ReflectedExponential {
    double operator()(Sfc64& rng) const { return 1 + std::log(rng.uniform()); }
};

struct BarakErdos {
    double p;
    double operator()(Sfc64& rng) const {
        // A table, because a branch here would be mispredicted.
        static constexpr std::array<double, 2> charges{-std::numeric_limits<double>::infinity(), 1};
        return charges[rng.uniform() < p ? 1 : 0];
    }
};

// `particles` increases, so that a new front is appended.
inline void insert_sorted(std::vector<double>& particles, double position) {
    particles.push_back(position);
    std::size_t slot = particles.size() - 1;
    for (; slot > 0 && particles[slot - 1] > position; --slot) {
        particles[slot] = particles[slot - 1];
    }
    particles[slot] = position;
}

// Algorithm 1 as printed: the forward half fills the whole triangle.
template <class Law>
class Literal {
public:
    Literal(Law law, double ell) : law_(law), ell_(ell) {}

    [[gnu::flatten]] double draw() {
        const std::size_t depth = look_back();
        particles_.assign(1, 0.0);
        for (std::size_t k = depth - 1; k > 0; --k) {
            insert_sorted(particles_, reach(k));
        }
        return reach(0) - particles_.back();
    }

    std::uint64_t charges_drawn() const { return charges_drawn_; }

private:
    void open(std::size_t k) {
        if (k == rows_.size()) {
            rows_.emplace_back();
        }
        rows_[k].clear();
    }

    void extend(std::size_t k, std::size_t length) {
        for (auto& row = rows_[k]; row.size() < length; ++charges_drawn_) {
            row.push_back(law_(rng_));
        }
    }

    std::size_t first_high_enough(std::size_t k, std::size_t width) {
        extend(k, width);
        for (double best = *std::max_element(rows_[k].begin(), rows_[k].end()); best < 1 - ell_;) {
            extend(k, ++width);
            best = rows_[k].back();
        }
        return width;
    }

    std::size_t look_back() {
        std::size_t k = 0;
        open(k);
        do {
            for (std::size_t width = first_high_enough(k, 1); width > 1;) {
                open(++k);
                width = first_high_enough(k, width - 1);
            }
            open(++k);
            extend(k, 1);
        } while (rows_[k][0] < ell_);
        return k;
    }

    double reach(std::size_t k) {
        const std::size_t size = particles_.size();
        extend(k, size);
        double best = -std::numeric_limits<double>::infinity();
        for (std::size_t j = 0; j < size; ++j) {
            best = std::max(best, particles_[size - 1 - j] + rows_[k][j]);
        }
        return best;
    }

    Law law_;
    double ell_;
    Sfc64 rng_;
    std::vector<std::vector<double>> rows_;
    std::vector<double> particles_;
    std::uint64_t charges_drawn_ = 0;
};

// One forward chain with the lazy scan.
template <class Law>
class Plain {
public:
    [[gnu::flatten]] double run(std::uint64_t steps) {
        for (; steps > 0; --steps) {
            double best = -std::numeric_limits<double>::infinity();
            for (std::size_t j = particles_.size(); j > 0 && particles_[j - 1] + 1 > best; --j) {
                best = std::max(best, particles_[j - 1] + law_(rng_));
            }
            insert_sorted(particles_, best);
            if (particles_.size() == 1024) {
                particles_.erase(particles_.begin(), particles_.end() - 64);
            }
        }
        return particles_.back();
    }

private:
    Law law_;
    Sfc64 rng_;
    std::vector<double> particles_{0.0};
};

}  // namespace baseline

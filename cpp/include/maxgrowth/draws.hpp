// A buffer between a law, which fills batches, and an algorithm, which takes single numbers.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth {

class Draws {
public:
    using Fill = std::function<void(std::span<double>)>;

    // A native batch stays in the first-level cache.
    static constexpr std::size_t native_batch = 1024;

    explicit Draws(Fill fill, std::size_t batch = native_batch)
        : fill_(std::move(fill)), batch_(std::max(batch, smallest_batch)) {}
    Draws(const Draws&) = delete;
    Draws& operator=(const Draws&) = delete;

    double take() { return *take(1); }

    const double* take(std::size_t count) { return std::exchange(next_, peek(count) + count); }
    void skip(std::size_t count) { next_ += count; }

    // The next `count` (at most 256) numbers, valid until the next call. A refill drops the
    // leftovers; nothing has depended on them, so that adds no bias.
    const double* peek(std::size_t count) {
        if (static_cast<std::size_t>(end_ - next_) < count) [[unlikely]] {
            refill();
        }
        return next_;
    }

private:
    static constexpr std::size_t smallest_batch = 256;

    // Batches grow, so that a short job does not pay for a long one.
    [[gnu::noinline]] void refill() {
        buffer_.resize(std::clamp(4 * buffer_.size(), smallest_batch, batch_));
        fill_(buffer_);
        next_ = buffer_.data();
        end_ = next_ + buffer_.size();
    }

    const double* next_ = nullptr;
    const double* end_ = nullptr;
    Fill fill_;
    std::size_t batch_;
    std::vector<double> buffer_;
};

}  // namespace maxgrowth

// Where a kernel takes its numbers from. run/buffer.hpp refills one from a law.
#pragma once

#include <utility>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail::simd {

// A stream of independent numbers, for one thread.
class Feed {
public:
    static constexpr std::size_t longest_peek = 256;

    Feed() = default;
    Feed(const Feed&) = delete;
    Feed& operator=(const Feed&) = delete;
    virtual ~Feed() = default;

    double take() { return *take(1); }

    const double* take(std::size_t count) { return std::exchange(next_, peek(count) + count); }
    void skip(std::size_t count) { next_ += count; }
    void discard() { next_ = end_; }

    // The next `count` numbers, valid until the next call. A refill drops the leftovers; nothing
    // has depended on them, so that adds no bias.
    const double* peek(std::size_t count) {
        if (static_cast<std::size_t>(end_ - next_) < count) [[unlikely]] {
            refill();
        }
        return next_;
    }

protected:
    // Sets next_ and end_ at least longest_peek apart.
    virtual void refill() = 0;

    const double* next_ = nullptr;
    const double* end_ = nullptr;
};

}  // namespace maxgrowth::detail::simd

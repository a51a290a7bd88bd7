// The steps of a chain from one observed state to the next.
#pragma once

#include <utility>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// It is `stride` steps, but for a while after a forced event, whose effect changes fastest at
// first. It also counts the steps that have passed.
class Spacing {
public:
    explicit Spacing(std::uint64_t stride) : stride_(stride), next_(stride) {}

    // So many steps were forced. The gaps start again at 1, and grow back to the stride.
    void after_event(std::uint64_t steps) {
        elapsed_ += steps;
        next_ = 1;
    }

    // Before that, so many gaps are 1.
    void skip_none_of(std::uint64_t states) { singles_ = states; }

    std::uint64_t next_gap() {
        constexpr std::uint64_t growth = 3;
        std::uint64_t gap = 1;
        if (singles_ > 0) {
            --singles_;
        } else {
            gap = std::exchange(next_, smaller(growth * next_, stride_));
        }
        elapsed_ += gap;
        return gap;
    }

    std::uint64_t elapsed() const { return elapsed_; }

private:
    std::uint64_t stride_, next_, singles_ = 0, elapsed_ = 0;
};

}  // namespace maxgrowth::detail

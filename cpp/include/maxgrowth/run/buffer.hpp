// A buffer between a law, which fills batches, and an algorithm, which takes single numbers.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "maxgrowth/simd/feed.hpp"

namespace maxgrowth::detail {

// A Feed that calls `fill` whenever it runs out. It may drop numbers that nobody has seen.
class Buffer final : public simd::Feed {
public:
    using Fill = std::function<void(std::span<double>)>;

    // A native batch stays in the first-level cache, and is whole strips of exponentials.
    static constexpr std::size_t native_batch = 960;

    explicit Buffer(Fill fill, std::size_t batch = native_batch)
        : fill_(std::move(fill)), batch_(std::max(batch, longest_peek)) {}

    // Takes as many numbers as `out` has places. Whole batches are drawn straight into it.
    void fill(std::span<double> out) {
        while (!out.empty()) {
            std::size_t count = batch_;
            if (next_ == end_ && out.size() >= batch_) {
                fill_(out.first(count));
            } else {
                const double* first = peek(1);
                count = std::min(out.size(), static_cast<std::size_t>(end_ - first));
                std::copy_n(first, count, out.begin());
                skip(count);
            }
            out = out.subspan(count);
        }
    }

private:
    // Batches grow, so that a short job does not pay for a long one.
    [[gnu::noinline]] void refill() override {
        values_.resize(std::clamp(4 * values_.size(), longest_peek, batch_));
        fill_(values_);
        next_ = values_.data();
        end_ = next_ + values_.size();
    }

    Fill fill_;
    std::size_t batch_;
    std::vector<double> values_;
};

}  // namespace maxgrowth::detail

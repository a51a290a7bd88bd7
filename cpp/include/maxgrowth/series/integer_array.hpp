// Arrays of exact integers, which widen as their numbers need.
#pragma once

#include <cstdlib>
#include <memory>
#include <mutex>
#include <new>
#include <span>

#include "maxgrowth/series/integer.hpp"

namespace maxgrowth::detail::power_series {

// It keeps one plain array for each place, with that digit of every number. A place is added when
// some number first carries into it, so no number can overflow. At first every number is 0.
//
// Threads may store to different parts at once. None may read while any stores.
class IntegerArray {
public:
    explicit IntegerArray(std::size_t size) : size_(size) {}

    std::size_t size() const { return size_; }
    std::size_t places() const { return places_.size(); }
    const std::int32_t* digits(std::size_t place) const { return places_[place].get(); }

    // Sets `count` numbers, from `first` on, which must still be 0. `sums` has `count` sums of
    // digits for each place in turn, each below 2^62. It is left all zeros.
    void store(std::size_t first, std::size_t count, std::span<std::int64_t> sums) {
        // The carries stay where the first place was.
        std::int64_t* const carries = sums.data();
        for (std::size_t place = 0;; ++place) {
            const bool has_sums = (place + 1) * count <= sums.size();
            std::int64_t any = 0;
            for (std::size_t i = 0; i < count; ++i) {
                carries[i] += place > 0 && has_sums ? std::exchange(sums[place * count + i], 0) : 0;
                any |= carries[i];
            }
            if (any == 0 && !has_sums) {
                return;
            }
            if (any != 0) {
                std::int32_t* const out = digits_to_write(place) + first;
                for (std::size_t i = 0; i < count; ++i) {
                    out[i] = static_cast<std::int32_t>(carries[i]);
                    carries[i] = (carries[i] - out[i]) >> Integer::digit_bits;
                }
            }
        }
    }

    Integer at(std::size_t index) const {
        Integer number;
        for (std::size_t place = 0; place < places(); ++place) {
            number.digits.push_back(digits(place)[index]);
        }
        while (!number.digits.empty() && number.digits.back() == 0) {
            number.digits.pop_back();
        }
        return number;
    }

private:
    struct Free {
        void operator()(std::int32_t* digits) const { std::free(digits); }  // NOLINT(*-no-malloc)
    };

    std::int32_t* digits_to_write(std::size_t place) {
        const std::scoped_lock lock(mutex_);
        while (places() <= place) {
            // Unlike a vector, calloc leaves the pages alone, so those that stay 0 take no memory.
            std::unique_ptr<std::int32_t, Free> zeros(static_cast<std::int32_t*>(
                std::calloc(size_, sizeof(std::int32_t))));  // NOLINT(*-no-malloc)
            if (!zeros) {
                throw std::bad_alloc();
            }
            places_.push_back(std::move(zeros));
        }
        return places_[place].get();
    }

    std::size_t size_;
    std::vector<std::unique_ptr<std::int32_t, Free>> places_;
    std::mutex mutex_;
};

}  // namespace maxgrowth::detail::power_series

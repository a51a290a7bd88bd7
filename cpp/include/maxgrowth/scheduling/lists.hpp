// Numbers grouped by a key.
#pragma once

#include <numeric>
#include <span>
#include <vector>

namespace maxgrowth::detail {

// The numbers from 0 up to a count, in a list for each key. It is a counting sort.
class Lists {
public:
    Lists(std::size_t keys, std::size_t count, auto key_of) : starts_(keys + 1), items_(count) {
        for (std::size_t item = 0; item < count; ++item) {
            ++starts_[key_of(item)];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (std::size_t item = count; item-- > 0;) {
            items_[--starts_[key_of(item)]] = item;
        }
    }

    std::span<const std::size_t> operator[](std::size_t key) const {
        return std::span(items_).subspan(starts_[key], starts_[key + 1] - starts_[key]);
    }

private:
    std::vector<std::size_t> starts_, items_;
};

}  // namespace maxgrowth::detail

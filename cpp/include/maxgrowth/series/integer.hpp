// The exact integers that the series returns.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth {

// An integer of any size, to be read and not to calculate with: pass to_string() to GMP or Boost.
// It is the sum of digits[k] 2^(32 k). Digits are signed, so a number has no sign of its own.
struct Integer {
    static constexpr int digit_bits = 32;

    std::vector<std::int32_t> digits;  // the last is not 0

    bool operator==(const Integer&) const = default;

    // In decimal.
    std::string to_string() const {
        constexpr std::int64_t billion = 1'000'000'000;
        const bool is_negative = !digits.empty() && digits.back() < 0;
        std::vector<std::int64_t> groups{0};  // of nine decimal digits, the lowest first
        for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
            std::int64_t carry = is_negative ? -std::int64_t{*digit} : *digit;
            for (std::size_t k = 0; k < groups.size() || carry > 0; ++k) {
                groups.resize(std::max(groups.size(), k + 1));
                const std::int64_t sum = (groups[k] << digit_bits) + carry;
                groups[k] = (sum % billion + billion) % billion;
                carry = (sum - groups[k]) / billion;
            }
        }
        std::string text = is_negative ? "-" : "";
        text += std::to_string(groups.back());
        for (auto group = groups.rbegin() + 1; group != groups.rend(); ++group) {
            text += std::to_string(billion + *group).substr(1);
        }
        return text;
    }
};

}  // namespace maxgrowth

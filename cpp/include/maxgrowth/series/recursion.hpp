// The recursion of the series. docs/series.md derives it from Poisson's equation.
//
// Each state s has a power series G(s) in q = 1 - p. If s has m levels, and A_i particles on the
// top i of them, then
//
//   G(s) = G(s') - q G(s'+) + q^(m+1) G(s_0) + sum of q^(A_i+m-i+1) (G(s_i) - q G(s_(i-1))),
//
// where i runs from 1 to m. Here s_0 has a new top level of one particle, s_i has one more particle
// on level i, s' lacks the deepest level, and s'+ has one more particle on the deepest of s'.
// The state with no levels has G = -C = -1 - q G(s_0).
#pragma once

#include "maxgrowth/series/states.hpp"

namespace maxgrowth::detail::power_series {

// sign q^power G(the state of this length and index).
struct Term {
    int sign;
    std::size_t power, length, index;
};

// Calls add(term) for each term of G(s) whose power is at most `most_power`, apart from the
// constant -1. The degree of s plus `most_power` must be at most the order of `states`.
// It changes `s`, and changes it back.
void for_each_term(const States& states, State& s, std::size_t most_power, auto add) {
    const std::size_t m = s.size();
    const auto term = [&](int sign, std::size_t power) {
        // Beyond the longest states, G is 0.
        if (power <= most_power && s.size() < states.lengths()) {
            add(Term{sign, power, s.size(), states.index_of(s)});
        }
    };
    // G(s_i) comes in the terms i and i + 1 of the sum, and G(s_0) before the sum and in its first.
    if (m + 1 <= most_power) {
        s.insert(s.begin(), 1);
        term(m > 0 ? +1 : -1, m + 1);
        if (m > 0) {
            term(-1, s[1] + m + 1);
        }
        s.erase(s.begin());
    }
    for (std::size_t i = 1, above = 0; i <= m && above + m - i + 2 <= most_power; ++i) {
        above += s[i - 1]++;  // A_i, and s becomes s_i
        term(+1, above + m - i + 1);
        if (i < m) {
            term(-1, above + s[i] + m - i + 1);
        }
        --s[i - 1];
    }
    if (m > 0) {
        const std::uint32_t deepest = s.back();
        s.pop_back();
        term(+1, 0);
        if (m > 1) {
            ++s.back();
            term(-1, 1);
            --s.back();
        }
        s.push_back(deepest);
    }
}

}  // namespace maxgrowth::detail::power_series

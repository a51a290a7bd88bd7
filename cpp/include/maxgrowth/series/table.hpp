// The coefficients of every G(s), and the order in which they are computed.
#pragma once

#include <bit>
#include <deque>

#include "maxgrowth/run/blocks.hpp"
#include "maxgrowth/series/integer_array.hpp"
#include "maxgrowth/series/recursion.hpp"

namespace maxgrowth::detail::power_series {

// It holds the coefficient of q^n in G(s) wherever n plus the degree of s is at most `order`.
// Those of one length and one n are an array, by index.
class Table {
public:
    Table(std::size_t order, std::size_t most_levels)
        : order_(order), states_(order, most_levels), arrays_(states_.lengths()) {
        for (std::size_t length = 0; length < states_.lengths(); ++length) {
            for (std::size_t n = 0; n <= order && states_.count(length, order - n) > 0; ++n) {
                arrays_[length].emplace_back(states_.count(length, order - n));
            }
        }
    }

    // Call it once. It reports coefficients.
    void fill(const Execution& execution) {
        // A state of length m reads those of length m - 1 at the same n. It reads all others at
        // n - m - 1 or below, so up to m of its coefficients can be computed in one visit.
        for (std::size_t end = 1; end <= order_ + most_per_visit; ++end) {
            for (std::size_t length = 0; length < states_.lengths(); ++length) {
                const std::size_t span =
                    std::bit_floor(std::clamp<std::size_t>(length, 1, most_per_visit));
                if (end % span == 0 && end - span < arrays_[length].size()) {
                    fill_range({length, end - span, smaller(end, arrays_[length].size())},
                               execution);
                }
            }
        }
    }

    // a_n, where C is the sum of a_n (-q)^n, and G = -C for the state with no levels.
    Integer coefficient(std::size_t n) const {
        const IntegerArray& g = arrays_[0][n];
        std::vector<std::int64_t> sums(g.places() + 1);
        for (std::size_t place = 0; place < g.places(); ++place) {
            sums[place] = std::int64_t{n % 2 == 0 ? -1 : 1} * g.digits(place)[0];
        }
        IntegerArray a(1);
        a.store(0, 1, sums);
        return a.at(0);
    }

private:
    static constexpr std::size_t most_per_visit = 8;
    // The sums of a chunk of states stay in the first-level cache, and its terms in the second.
    static constexpr std::size_t chunk_states = 1024, block_states = 8 * chunk_states;

    // The coefficients from `first` up to `end`, for the states of one length.
    struct Range {
        std::size_t length, first, end;
    };

    // The terms of a chunk with the same sign, power and length, which all read one array.
    struct LikeTerms {
        struct Use {
            std::size_t state, index;  // within the chunk, and of the state that it reads
        };
        Term kind{};
        std::vector<Use> uses;
    };

    void fill_range(Range range, Execution execution) {
        const std::size_t count = arrays_[range.length][range.first].size();
        const std::size_t blocks = divide_up(count, block_states);
        execution.threads = blocks > 1 ? execution.threads : 1;
        if (execution.poll) {
            execution.poll = [this, poll = execution.poll](std::uint64_t n) { poll(done_ + n); };
        }
        run_in_order(0, blocks, execution, [&](std::uint64_t block, Control& control) {
            std::vector<LikeTerms> groups;
            std::vector<std::int64_t> sums;
            const std::size_t end = smaller((block + 1) * block_states, count);
            for (std::size_t first = block * block_states; first < end; first += chunk_states) {
                list_terms(range, first, smaller(first + chunk_states, end), groups);
                for (std::size_t n = range.first; n < range.end; ++n) {
                    control.check();
                    control.report(add_terms(range.length, n, first, groups, sums));
                }
            }
            return Delivery();
        });
        for (std::size_t n = range.first; n < range.end; ++n) {
            done_ += arrays_[range.length][n].size();
        }
    }

    void list_terms(Range range, std::size_t first, std::size_t end,
                    std::vector<LikeTerms>& groups) const {
        for (LikeTerms& like : groups) {
            like.uses.clear();
        }
        State state(range.length);
        std::size_t last = range.end - 1;  // the state's last coefficient in this range
        for (std::size_t index = first; index < end; ++index) {
            while (arrays_[range.length][last].size() <= index) {
                --last;
            }
            states_.find(index, state);
            for_each_term(states_, state, last, [&](const Term& term) {
                // For each power there are three lengths, and for each of those two signs.
                const std::size_t group =
                    6 * term.power + 2 * (term.length + 1 - range.length) + (term.sign > 0 ? 1 : 0);
                if (group >= groups.size()) {
                    groups.resize(group + 1);
                }
                if (groups[group].uses.empty()) {
                    groups[group].kind = term;
                }
                groups[group].uses.push_back({index - first, term.index});
            });
        }
    }

    // Computes the chunk's coefficients of q^n, and returns how many it has.
    std::size_t add_terms(std::size_t length, std::size_t n, std::size_t first,
                          const std::vector<LikeTerms>& groups, std::vector<std::int64_t>& sums) {
        IntegerArray& target = arrays_[length][n];
        if (target.size() <= first) {
            return 0;
        }
        const std::size_t count = smaller(target.size() - first, chunk_states);
        sums.assign(count, length == 0 && n == 0 ? -1 : 0);
        for (const auto& [kind, all_uses] : groups) {
            if (all_uses.empty() || kind.power > n || all_uses.front().state >= count) {
                continue;
            }
            const std::span uses(
                all_uses.begin(),
                std::ranges::lower_bound(all_uses, count, {}, &LikeTerms::Use::state));
            const IntegerArray& source = arrays_[kind.length][n - kind.power];
            sums.resize(larger(sums.size(), source.places() * count));
            for (std::size_t place = 0; place < source.places(); ++place) {
                std::int64_t* const sum = &sums[place * count];
                const std::int32_t* const digits = source.digits(place);
                const std::int64_t sign = kind.sign;
                for (const auto [state, index] : uses) {
                    sum[state] += sign * digits[index];
                }
            }
        }
        target.store(first, count, sums);
        return count;
    }

    std::size_t order_;
    States states_;
    std::vector<std::deque<IntegerArray>> arrays_;  // [length][n]
    std::uint64_t done_ = 0;
};

}  // namespace maxgrowth::detail::power_series

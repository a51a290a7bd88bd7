// Rows that are drawn entry by entry, as far as a scan reads them.
#pragma once

#include <cmath>

#include "maxgrowth/model/model.hpp"
#include "maxgrowth/rows/concept.hpp"

namespace maxgrowth::detail {

// Below this edge probability, skipping the missing edges beats reading them.
inline constexpr double sparse_below = 0.5;

// A gap is 1 plus an exponential variable of this mean, rounded down.
inline double gap_scale(double edge_probability) {
    constexpr double widest = 1e300;  // keeps the product finite
    return smaller(-1 / std::log1p(-edge_probability), widest);
}

// A longer gap is cut to this, which fits 64 bits and still passes every particle.
inline constexpr double longest_gap = 0x1p60;

// Geometric numbers of ranks from one edge to the next. Take them with `take_gap`.
inline Buffer edge_gaps(Context& context, double edge_probability) {
    return Buffer([&context, scale = gap_scale(edge_probability)](std::span<double> out) {
        constexpr double largest_exponential = 128;
        context.control.check();
        context.rng.fill_exponential(out, 1, scale);
        if (scale * largest_exponential > longest_gap) {
            for (double& gap : out) {
                gap = smaller(gap, longest_gap);
            }
        }
    });
}

inline std::uint64_t take_gap(Buffer& gaps) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(gaps.take()));
}

// Every rank has an entry.
class DenseRows {
public:
    static constexpr bool skips = false;

    DenseRows(const Model auto& model, Context& context) : charges_(model.charges(context)) {}

    Entry after(std::uint64_t rank) { return {rank + 1, charges_.take()}; }
    const double* first(std::size_t count) { return charges_.take(count); }

private:
    Buffer charges_;
};

// Only the edges that are there have entries.
class SparseRows {
public:
    static constexpr bool skips = true;

    SparseRows(const Model auto& model, Context& context)
        : gaps_(edge_gaps(context, model.edge_probability())), charges_(model.edges(context)) {}

    Entry after(std::uint64_t rank) { return {rank + take_gap(gaps_), charges_.take()}; }

private:
    Buffer gaps_, charges_;
};

}  // namespace maxgrowth::detail

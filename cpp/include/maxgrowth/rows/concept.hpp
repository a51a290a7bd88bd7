// Sources of rows. A row w(t) = (w_1, w_2, ...) holds the charges of the edges into one new vertex,
// by the rank of the particle that each comes from.
#pragma once

#include <concepts>
#include <cstdint>
#include <span>

namespace maxgrowth::detail {

// A charge and its rank, from 1. Ranks that have no entry hold no charge that could win.
struct Entry {
    std::uint64_t rank;
    double charge;
};

// Draws a row entry by entry: after(rank) is a fresh entry of a higher rank, and after(0) starts
// a row. If `skips` is false, every rank has an entry.
template <class R>
concept LazyRows = requires(R& rows, std::uint64_t rank) {
    { rows.after(rank) } -> std::same_as<Entry>;
    { R::skips } -> std::convertible_to<bool>;
};

// Draws a row at once: next(ranks) has every entry that could win among so many particles.
template <class R>
concept WholeRows = requires(R& rows, std::uint64_t ranks) {
    { rows.next(ranks) } -> std::same_as<std::span<const Entry>>;
};

// Each is made from a model of one law and a context, which must outlive it. Its rows are
// independent.
template <class R>
concept Rows = LazyRows<R> || WholeRows<R>;

}  // namespace maxgrowth::detail

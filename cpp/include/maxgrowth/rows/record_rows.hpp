// Rows given by their running records alone, about log n of them in n ranks. The particles are
// sorted, so no other charge can win.
//
// If the latest record is exceeded with probability s, the next comes after a geometric number
// of ranks and is exceeded with probability s U. Rows are made many at a time, so that the
// quantile function sees whole batches.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "maxgrowth/rows/scanned_rows.hpp"

namespace maxgrowth::detail {

// WholeRows for a law with a quantile function, bounded or not.
class RecordRows {
public:
    template <Model M>
    RecordRows(const M& model, Context& context)
        : context_(context),
          upper_quantile_([&model](std::span<double> tails) { model.upper_quantile(tails); }),
          edge_probability_(model.edge_probability()),
          most_rows_(model.traits().batch / usual_records) {}

    // A fresh row's records among its first `ranks` ranks, and perhaps some more.
    std::span<const Entry> next(std::uint64_t ranks) {
        if (row_ == counts_.size() || ranks > horizon_) {  // dropping unseen rows adds no bias
            refill(ranks);
        }
        const std::size_t count = counts_[row_++];
        return {entries_.data() + (std::exchange(taken_, taken_ + count)), count};
    }

    // For a caller whose ranks jump about, and would have most rows dropped.
    void always_cover(std::uint64_t ranks) { least_horizon_ = ranks; }

private:
    static constexpr std::size_t usual_records = 8;  // in a row, so that a refill is one batch
    static constexpr std::size_t fewest_rows = 32;   // that are worth the fixed cost of a refill
    static constexpr double longest_wait = 1e17;     // keeps a rank within 64 bits

    void refill(std::uint64_t ranks) {
        context_.control.check();
        const std::size_t rows = std::clamp<std::size_t>(2 * counts_.size(), fewest_rows,
                                                         larger(most_rows_, fewest_rows));
        horizon_ = larger(ranks + rows, least_horizon_);
        counts_.assign(rows, 0);
        row_ = taken_ = 0;
        tails_.clear();
        ranks_.clear();
        owners_.clear();
        live_tails_.assign(rows, edge_probability_);
        live_ranks_.assign(rows, 0);
        live_rows_.resize(rows);
        for (std::size_t row = 0; row < rows; ++row) {
            live_rows_[row] = row;
        }
        while (!live_rows_.empty()) {
            add_a_record_to_each_live_row();
        }
        if (!tails_.empty()) {
            upper_quantile_(tails_);
        }
        group_by_row();
    }

    void add_a_record_to_each_live_row() {
        const std::size_t live = live_rows_.size();
        scratch_.resize(3 * live);
        const auto waits = std::span(scratch_).first(live);
        const auto shrinks = std::span(scratch_).subspan(live, live);
        const auto rates = std::span(scratch_).last(live);
        context_.rng.fill_exponential(waits);
        context_.rng.fill_uniform(shrinks);
        std::copy(live_tails_.begin(), live_tails_.end(), rates.begin());
        minus_log_complement(rates);
        std::size_t kept = 0;
        for (std::size_t i = 0; i < live; ++i) {
            const double wait = smaller(waits[i] / rates[i], longest_wait);
            live_ranks_[kept] =
                live_ranks_[i] + 1 + static_cast<std::uint64_t>(static_cast<std::int64_t>(wait));
            live_tails_[kept] = live_tails_[i] * shrinks[i];
            live_rows_[kept] = live_rows_[i];
            kept += live_ranks_[kept] <= horizon_ ? 1 : 0;
        }
        live_rows_.resize(kept);
        live_tails_.resize(kept);
        live_ranks_.resize(kept);
        tails_.insert(tails_.end(), live_tails_.begin(), live_tails_.end());
        ranks_.insert(ranks_.end(), live_ranks_.begin(), live_ranks_.end());
        owners_.insert(owners_.end(), live_rows_.begin(), live_rows_.end());
    }

    void group_by_row() {
        for (const std::size_t row : owners_) {
            ++counts_[row];
        }
        starts_.assign(counts_.size(), 0);
        for (std::size_t row = 1; row < counts_.size(); ++row) {
            starts_[row] = starts_[row - 1] + counts_[row - 1];
        }
        entries_.resize(owners_.size());
        for (std::size_t i = 0; i < owners_.size(); ++i) {
            entries_[starts_[owners_[i]]++] = {ranks_[i], tails_[i]};
        }
    }

    Context& context_;
    std::function<void(std::span<double>)> upper_quantile_;
    double edge_probability_;
    std::size_t most_rows_;
    std::uint64_t horizon_ = 0;  // the rows in stock are complete up to this rank
    std::uint64_t least_horizon_ = 0;
    std::size_t row_ = 0, taken_ = 0;
    std::vector<Entry> entries_;
    std::vector<std::size_t> counts_, starts_, owners_, live_rows_;
    std::vector<std::uint64_t> ranks_, live_ranks_;
    std::vector<double> tails_, live_tails_, scratch_;
};

}  // namespace maxgrowth::detail

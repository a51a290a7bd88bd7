// The pasts of many draws, which the bounding chain explores together.
#pragma once

#include <span>
#include <vector>

#include "maxgrowth/perfect/bounding/kernels.hpp"
#include "maxgrowth/perfect/bounding/row_dealer.hpp"
#include "maxgrowth/run/aligned_room.hpp"

namespace maxgrowth::detail {

// It holds the draws that are still unfinished, in their order, with every charge that they have
// drawn. It must not outlive the model or the context.
class PastBatch {
public:
    PastBatch(const Model auto& model, Context& context,
              const simd::BoundingKernels& kernels = bounding_kernels())
        : dealer_(model, context), kernels_(kernels) {
        run_.extras = dealer_.extras();
        run_.has_vertex_charge = dealer_.has_vertex_charge();
        run_.has_supremum = dealer_.is_modulated();
        run_.supremum = dealer_.supremum();
    }

    // Starts so many new draws.
    void start(std::size_t count, Stage stage) {
        held_ = {};
        unfinished_ = count;
        unfinished_sets_.resize(count);
        run_.unfinished = unfinished_sets_.data();
        run_.values = values_.for_numbers(count);
        extend(stage);
    }

    // Runs a stage that lies within the one that is held. Returns how many it leaves unfinished.
    std::size_t run(Stage stage) {
        run_.stage = stage;
        run_.scratch = scratch_.for_numbers(simd::BoundingRun::scratch_size(stage));
        return unfinished_ = kernels_.run(run_);
    }

    // Drops the draws that the last run finished, and draws what a larger stage adds to the rest.
    void extend(Stage stage) {
        const std::size_t count = unfinished_, extras = run_.extras;
        std::swap(current_, previous_);
        double* row = current_.for_numbers((1 + stage.rows * extras + stage.charges()) * count);
        if (held_.rows > 0) {
            kernels_.pack(run_, places_, 1, row, count);
        } else {
            for (int place = 0; place < static_cast<int>(count); ++place) {
                row[place] = place;
            }
        }
        places_ = row;
        row += count;
        rows_.resize(stage.rows);
        for (std::size_t k = 0; k < stage.rows; ++k) {
            const std::size_t kept = extras + (k < held_.rows ? held_.charges_in_row(k) : 0);
            const std::size_t columns = extras + stage.charges_in_row(k);
            if (k < held_.rows) {
                kernels_.pack(run_, rows_[k], kept, row, count);
            } else {
                dealer_.deal_extras(row, k > 0 ? rows_[k - 1] : nullptr, count);
            }
            dealer_.deal_charges(row, kept, columns, count);
            rows_[k] = std::exchange(row, row + columns * count);
        }
        held_ = stage;
        run_.rows = rows_.data();
        run_.count = count;
    }

    // For each draw that is held: which of the started ones it is, and its value if the last run
    // finished it.
    std::span<const double> places() const { return {places_, run_.count}; }
    std::span<const double> values() const { return {run_.values, run_.count}; }

    Stage held() const { return held_; }
    RowDealer& dealer() { return dealer_; }

    // A number of the row of time -k, for the i-th draw that is held.
    double at(std::size_t k, std::size_t column, std::size_t i) const {
        return rows_[k][column * run_.count + i];
    }

private:
    RowDealer dealer_;
    const simd::BoundingKernels& kernels_;
    simd::BoundingRun run_{};
    Stage held_;
    std::size_t unfinished_ = 0;
    AlignedRoom current_, previous_, scratch_, values_;
    const double* places_ = nullptr;  // the first column, so that it is packed with the others
    std::vector<const double*> rows_;
    std::vector<std::uint8_t> unfinished_sets_;
};

}  // namespace maxgrowth::detail

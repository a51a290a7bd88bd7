// Lets the sandwich finish a draw that is too deep for the bounding chain.
#pragma once

#include <array>
#include <vector>

#include "maxgrowth/particles/sorted_particles.hpp"
#include "maxgrowth/perfect/bounding/batch.hpp"
#include "maxgrowth/rows/concept.hpp"

namespace maxgrowth::detail {

// The Past of one draw that a batch holds. It has every charge that the batch has drawn, and draws
// the others when they are first read. A fresh past would favour the draws that end early.
// The arguments must outlive it.
class ContinuedPast {
public:
    using Particles = SortedParticles;

    ContinuedPast(PastBatch& batch, std::size_t draw, const Control& control)
        : batch_(batch), dealer_(batch.dealer()), draw_(draw), control_(control) {}

    void clear() { rows_.clear(); }
    double supremum() const { return dealer_.supremum(); }
    double supremum(std::uint64_t k) const {
        return dealer_.is_modulated() ? rows_[k].cells[dealer_.extras() - 1] : supremum();
    }
    double vertex_charge(std::uint64_t k) const {
        return dealer_.has_vertex_charge() ? rows_[k].cells[0] : 0;
    }

    double open(std::uint64_t k) {
        Row& row = rows_.emplace_back();
        if (k < batch_.held().rows) {
            for (std::size_t column = 0; column < dealer_.extras(); ++column) {
                row.cells[column] = batch_.at(k, column, draw_);
            }
        } else {
            dealer_.deal_extras(row.cells.data(), rows_[k - 1].cells.data(), 1);
        }
        return extend(k).charge;
    }

    std::uint64_t first_at_least(std::uint64_t k, double level) {
        for (const Entry& record : rows_[k].records) {
            if (record.charge >= level) {
                return record.rank;
            }
        }
        while (extend(k).charge < level) {
        }
        return rows_[k].read;
    }

    double reach(std::uint64_t k, const SortedParticles& system) {
        control_.check();
        double best = no_edge;
        for (const Entry& record : rows_[k].records) {
            best = larger(best, system.at(record.rank) + record.charge);
        }
        while (system.at(rows_[k].read + 1) + supremum(k) > best) {
            const Entry entry = extend(k);
            best = larger(best, system.at(entry.rank) + entry.charge);
        }
        return best;
    }

private:
    struct Row {
        std::array<double, 4> cells{};  // the dealer's extras, and then the last charge
        std::uint64_t read = 0;
        std::vector<Entry> records;  // no other charge can win a scan
    };

    Entry extend(std::uint64_t k) {
        Row& row = rows_[k];
        const std::size_t column = dealer_.extras();
        if (k < batch_.held().rows && row.read < batch_.held().charges_in_row(k)) {
            row.cells[column] = batch_.at(k, column + row.read, draw_);
        } else {
            dealer_.deal_charges(row.cells.data(), column, column + 1, 1);
        }
        const Entry entry{++row.read, row.cells[column]};
        if (entry.charge > (row.records.empty() ? no_edge : row.records.back().charge)) {
            row.records.push_back(entry);
        }
        return entry;
    }

    const PastBatch& batch_;
    RowDealer& dealer_;
    std::size_t draw_;
    const Control& control_;
    std::vector<Row> rows_;
};

}  // namespace maxgrowth::detail

// Draws the rows of many pasts at once.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "maxgrowth/model/concept.hpp"

namespace maxgrowth::detail {

// Fills the columns of a row, for one draw in each place. Before its charges a row has extras: the
// vertex charge if there is one, and for a modulated law the regime and that regime's supremum.
// It must not outlive the model or the context.
class RowDealer {
public:
    RowDealer(const Model auto& model, Context& context)
        : supremum_(model.supremum()),
          vertices_(model.vertex_charges(context)),
          chain_(model.chain()),
          rng_(context.rng),
          has_vertex_charge_(model.has_vertex_charges()) {
        for (const auto& regime : model.regimes()) {
            charges_.emplace_back([&](std::span<double> out) { regime.fill_charges(context, out); },
                                  regime.traits().batch);
            suprema_.push_back(regime.supremum());
        }
    }

    bool has_vertex_charge() const { return has_vertex_charge_; }
    bool is_modulated() const { return suprema_.size() > 1; }
    double supremum() const { return supremum_; }
    std::size_t extras() const { return (has_vertex_charge_ ? 1 : 0) + (is_modulated() ? 2 : 0); }

    // For a new row. `later` is the row that follows it in time, or null.
    void deal_extras(double* row, const double* later, std::size_t count) {
        if (has_vertex_charge_) {
            vertices_.fill({row, count});
        }
        if (is_modulated()) {
            const std::size_t regimes = regime_column() * count;
            for (std::size_t i = regimes; i < regimes + count; ++i) {
                const std::size_t regime =
                    chain_.before(later != nullptr ? index(later[i]) : unknown_regime, rng_.bits());
                row[i] = static_cast<double>(regime);
                row[i + count] = suprema_[regime];
            }
        }
    }

    // The columns from `first` up to `end`, of a row that has its extras.
    void deal_charges(double* row, std::size_t first, std::size_t end, std::size_t count) {
        if (!is_modulated()) {
            charges_[0].fill({row + first * count, (end - first) * count});
            return;
        }
        for (std::size_t i = 0; i < count; ++i) {
            Buffer& own = charges_[index(row[regime_column() * count + i])];
            for (std::size_t column = first; column < end; ++column) {
                row[column * count + i] = own.take();
            }
        }
    }

private:
    std::size_t regime_column() const { return has_vertex_charge_ ? 1 : 0; }
    static std::size_t index(double regime) { return static_cast<std::uint32_t>(regime); }

    std::deque<Buffer> charges_;  // by regime
    std::vector<double> suprema_;
    double supremum_;
    Buffer vertices_;
    const MarkovChain& chain_;
    Rng& rng_;
    bool has_vertex_charge_;
};

}  // namespace maxgrowth::detail

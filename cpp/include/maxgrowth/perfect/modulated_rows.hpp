// The rows of a modulated past. Going back, the regimes follow the time-reversed chain.
#pragma once

#include <vector>

#include "maxgrowth/rows/regime_rows.hpp"
#include "maxgrowth/rows/scanned_rows.hpp"

namespace maxgrowth::detail {

// Like LazyRows, but each row has the law of its own regime, so a call names the row.
class ModulatedRows {
public:
    static constexpr bool skips = true;

    ModulatedRows(const Model auto& model, Context& context)
        : sources_(model, context), chain_(model.chain()), rng_(context.rng) {}

    // Rows are opened in order, from 0.
    void open(std::uint64_t k) {
        regimes_.resize(k);
        const std::size_t later = k > 0 ? regimes_.back() : unknown_regime;
        regimes_.push_back(static_cast<std::uint8_t>(chain_.before(later, rng_.bits())));
    }

    std::size_t regime(std::uint64_t k) const { return regimes_[k]; }
    double supremum(std::uint64_t k) const { return sources_[regime(k)].supremum; }
    Entry after(std::uint64_t k, std::uint64_t rank) {
        return sources_[regime(k)].rows.after(rank);
    }

private:
    RegimeRows<SparseRows> sources_;
    const MarkovChain& chain_;
    Rng& rng_;
    std::vector<std::uint8_t> regimes_;
};

}  // namespace maxgrowth::detail

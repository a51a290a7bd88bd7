// A source of rows for each regime of a model.
#pragma once

#include <memory>
#include <vector>

#include "maxgrowth/model/model.hpp"

namespace maxgrowth::detail {

// Each source is made from its regime's model and the one context.
template <std::destructible R>
class RegimeRows {
public:
    struct Source {
        Source(const Model auto& regime, Context& context)
            : rows(regime, context), supremum(regime.supremum()) {}

        R rows;
        double supremum;
    };

    RegimeRows(const Model auto& model, Context& context) {
        for (const auto& regime : model.regimes()) {
            sources_.push_back(std::make_unique<Source>(regime, context));
        }
    }

    std::size_t size() const { return sources_.size(); }
    Source& operator[](std::size_t regime) const { return *sources_[regime]; }

private:
    std::vector<std::unique_ptr<Source>> sources_;  // rows cannot move
};

}  // namespace maxgrowth::detail

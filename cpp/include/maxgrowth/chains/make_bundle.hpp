// Builds the kind of bundle that a plan calls for.
#pragma once

#include <memory>

#include "maxgrowth/chains/lane_chains.hpp"
#include "maxgrowth/chains/level_chain.hpp"
#include "maxgrowth/chains/single_chain.hpp"

namespace maxgrowth::detail {

template <Model M>
std::unique_ptr<Bundle> make_bundle(const M& model, const ChainPlan& plan, Context& context) {
    switch (plan.kind) {
        case ChainKind::lanes:
            return std::make_unique<LaneChains>(model, plan, context);
        case ChainKind::levels:
            return std::make_unique<LevelChain>(model, plan, context);
        case ChainKind::sparse:
            return std::make_unique<SingleChain<SparseRows>>(model, plan, context);
        case ChainKind::records:
            return std::make_unique<SingleChain<RecordRows>>(model, plan, context);
        case ChainKind::dense:
            break;
    }
    return std::make_unique<SingleChain<DenseRows>>(model, plan, context);
}

}  // namespace maxgrowth::detail

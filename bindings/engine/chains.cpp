#include "chains.hpp"

#include "maxgrowth/chains/forward.hpp"
#include "maxgrowth/chains/variance.hpp"
#include "shared_chains.hpp"

namespace maxgrowth::detail {

template TailProfile profile_tails(const compiled::AnyModel&, Context&, std::uint64_t);
template double at_least_the_mean_gain(const compiled::AnyModel&, double);
template ChainPlan plan_chains(const compiled::AnyModel&, Context&, std::uint64_t, double);
template std::unique_ptr<Bundle> make_bundle(const compiled::AnyModel&, const ChainPlan&, Context&);
template double draw_states(const compiled::AnyModel&, const ChainPlan&, Context&,
                            std::span<ChainState>, std::uint64_t, std::uint64_t);

namespace compiled {

Chains::Chains(const AnyModel& model, std::uint64_t seed, Control& control)
    : held(std::make_shared<Stationary<AnyModel>>(model, seed, control)) {}

double typical_move(const AnyModel& model, std::uint64_t seed, Control& control) {
    Context context({seed, pilot_stage, 0}, control);
    return profile_tails(model, context).gain.typical_move() * model.unit();
}

std::pair<double, double> tail_indices(const AnyModel& model, Control& control) {
    const HeavyTails tails = read_tails(model, 0, control);
    return {tails.edge_index(), tails.vertex_index()};
}

EstimatorPointer forward(const Chains& chains, Quantity quantity) {
    if (quantity == Quantity::variance) {
        return std::make_unique<ForwardVariance<AnyModel>>(*chains.held);
    }
    return std::make_unique<Forward<AnyModel>>(*chains.held);
}

}  // namespace compiled
}  // namespace maxgrowth::detail

#include "maxgrowth/chains/lane_chains.hpp"

#include <gtest/gtest.h>

#include "every_width.hpp"
#include "maxgrowth/system.hpp"

namespace maxgrowth::detail {
namespace {

TEST_AT_EVERY_WIDTH(LaneKernels);

// Quarters from -2 to 1, and -inf: sums are exact, and ties are common.
struct Quarters {
    static double supremum() { return 1; }
    double operator()(Rng& rng) const {
        const double charge = 1 - std::floor(16 * rng.uniform()) / 4;
        return charge < -2 ? no_edge : charge;
    }
};

// The documented order of draws, lane by lane, with a full scan by the definition.
void step_by_definition(std::vector<MaxGrowthSystem>& systems, std::size_t full, Buffer& charges,
                        std::size_t eager) {
    std::vector<std::vector<double>> rows(lanes);
    std::array<double, lanes> best{}, known{};
    best.fill(no_edge);
    charges.peek(eager * lanes);
    for (std::size_t j = 0, readers = 1; readers > 0 || j < eager; ++j) {
        const auto position = [&](std::size_t k) {
            return j < systems[k].atoms().size() ? systems[k].atoms()[j] : no_edge;
        };
        readers = 0;
        known = j <= full || j >= eager ? best : known;
        for (std::size_t k = 0; k < lanes; ++k) {
            if (j < full || position(k) + 1 > known[k]) {
                if (readers++ == 0 && j >= eager) {
                    charges.peek(lanes);
                }
                rows[k].push_back(charges.take());
                best[k] = larger(best[k], position(k) + rows[k].back());
            }
        }
    }
    for (std::size_t k = 0; k < lanes; ++k) {
        // Whatever the scan left unread is as high as a charge can be.
        rows[k].resize(std::max(rows[k].size(), systems[k].atoms().size()), 1);
        systems[k].step(rows[k]);
    }
}

TEST_P(LaneKernels, LanesFollowTheDefinitionThroughForgetting) {
    const ModelOf model{Quarters{}};
    Control control;
    Context pilot({1}, control), tuned({2}, control), plain({2}, control);
    ChainPlan plan = plan_chains(model, pilot);
    plan.span = 4;  // five eager ranks, two of them full
    LaneChains chains(model, plan, tuned, GetParam().lanes);
    chains.start(std::vector<ChainState>(lanes), false);
    std::vector<MaxGrowthSystem> systems(lanes);
    Buffer charges = model.charges(plain);
    for (int step = 0; step < 900; ++step) {
        chains.run(1);
        step_by_definition(systems, 2, charges, 5);
        for (std::size_t k = 0; k < lanes; ++k) {
            ASSERT_EQ(chains.front(k), systems[k].front()) << step;
            std::size_t rank = 0;
            chains.visit_from_front(k, [&](double position, std::uint64_t) {
                EXPECT_EQ(position, systems[k].atoms()[rank] - systems[k].front());
                return ++rank < 12;
            });
        }
    }
}

TEST_P(LaneKernels, ModulatedLanesHaveTheBitsOfTheBaseline) {
    const ModelOf<Uniform> model({Uniform(-1, 3), Uniform(-30, 1), Uniform(-2, -1)},
                                 MarkovChain({{0.1, 0.9, 0}, {0, 0.2, 0.8}, {1, 0, 0}}));
    const auto fronts = [&](const simd::LaneKernels& kernels) {
        Control control;
        Context context({1}, control);
        LaneChains chains(model, plan_chains(model, context), context, kernels);
        chains.start(std::vector<ChainState>(lanes), false);
        return advance(chains, [&] { chains.run(2000); });
    };
    EXPECT_EQ(fronts(GetParam().lanes), fronts(simd::baseline::lane_kernels));
}

}  // namespace
}  // namespace maxgrowth::detail

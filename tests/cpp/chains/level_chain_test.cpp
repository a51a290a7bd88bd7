#include "maxgrowth/chains/level_chain.hpp"

#include <gtest/gtest.h>

namespace maxgrowth::detail {
namespace {

TEST(LevelChain, PackedLevelsTakeTheSameStepsAsPlainOnes) {
    for (const double p : {0.02, 0.001}) {
        const ModelOf model{BarakErdos(p)};
        Control control;
        Context first({3}, control), second({3}, control);
        Context pilot({4}, control);
        const ChainPlan plan = plan_chains(model, pilot);
        LevelChain packed(model, plan, first), plain(model, plan, second);
        const auto levels_of = [](const LevelChain& chain) {
            std::vector<std::uint64_t> counts;
            chain.visit_from_front(
                0, [&](double, std::uint64_t count) { return counts.emplace_back(count) > 0; });
            return std::tuple(chain.front(0), chain.last(0), counts);
        };
        for (int round = 0; round < 100; ++round) {
            packed.run(1000);
            for (int step = 0; step < 1000; ++step) {
                plain.run(1);
            }
            ASSERT_EQ(levels_of(packed), levels_of(plain));
        }
    }
}

}  // namespace
}  // namespace maxgrowth::detail

#include "maxgrowth/regimes/markov_chain.hpp"

#include <gtest/gtest.h>

namespace maxgrowth::detail {
namespace {

// In equilibrium the flow from i to j is the same, whichever way it is drawn.
TEST(MarkovChain, StepsBackwardsHaveTheFlowsOfStepsForwards) {
    const Matrix transition{{0.1, 0.9, 0}, {0, 0.2, 0.8}, {1, 0, 0}};
    const std::vector<double> shares{40.0 / 121, 45.0 / 121, 36.0 / 121};
    const MarkovChain chain(transition);
    constexpr int draws = 100'000;
    Matrix forward(3, std::vector<double>(3)), backward = forward;
    Rng rng({1});
    for (int i = 0; i < draws; ++i) {
        const std::size_t now = chain.after(unknown_regime, rng.bits());
        forward[now][chain.after(now, rng.bits())] += 1.0 / draws;
        backward[chain.before(now, rng.bits())][now] += 1.0 / draws;
    }
    for (std::size_t i = 0; i < 3; ++i) {
        EXPECT_NEAR(chain.shares()[i], shares[i], 1e-15);
        for (std::size_t j = 0; j < 3; ++j) {
            const double error = transition[i][j] > 0 ? 0.006 : 0;
            EXPECT_NEAR(forward[i][j], shares[i] * transition[i][j], error);
            EXPECT_NEAR(backward[i][j], shares[i] * transition[i][j], error);
        }
    }
}

TEST(MarkovChain, PathsAbreastAreSinglePaths) {
    for (const std::size_t size : {2UL, 3UL, 9UL}) {
        Matrix transition(size, std::vector<double>(size, 0.5 / static_cast<double>(size)));
        for (std::size_t i = 0; i < size; ++i) {
            transition[i][(i + 1) % size] += 0.5;
        }
        const MarkovChain chain(transition);
        std::vector<std::uint64_t> bits(400);
        Rng({2}).fill_bits(bits);
        std::vector<std::uint64_t> regimes = bits;
        std::array<std::size_t, 2> latest{unknown_regime, 1}, single = latest;
        chain.follow(latest, regimes);
        for (std::size_t i = 0; i < bits.size(); ++i) {
            ASSERT_EQ(regimes[i], single[i % 2] = chain.after(single[i % 2], bits[i]));
        }
        EXPECT_EQ(latest, single);
    }
}

TEST(MarkovChain, PeriodAndMemory) {
    const MarkovChain cycles({{0, 1, 0, 0}, {0.5, 0, 0.5, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}});
    EXPECT_EQ(cycles.period(), 2U);
    // Cycles of 2 and 3 steps, met in an order in which a step leads backwards.
    EXPECT_EQ(MarkovChain({{0, 1, 0}, {0.5, 0, 0.5}, {1, 0, 0}}).period(), 1U);
    const MarkovChain slow({{1, 1e-17}, {3e-17, 1}});
    EXPECT_DOUBLE_EQ(slow.shares()[0], 0.75);
    // From regime 1 the distance is 0.75 exp(-4e-17 t), which is 0.25 at t = 2.7e16.
    EXPECT_EQ(slow.time_scale(), 0x1p55);
}

}  // namespace
}  // namespace maxgrowth::detail

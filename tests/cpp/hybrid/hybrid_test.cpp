#include "maxgrowth/hybrid/hybrid.hpp"

#include <gtest/gtest.h>

#include "every_width.hpp"
#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

// C(p) / p is 2.443076 at p = 0.001, by single steps.
TEST(Hybrid, AgreesWithSingleStepsOnAnyThreads) {
    const AnyLaw law{BarakErdos(1e-3)};
    const Estimate result = estimate_hybrid(law, 1500, 1, {.threads = 3});
    EXPECT_NEAR(result.value, 2.443076e-3, 4 * result.standard_error);
    EXPECT_LT(result.standard_error, 0.02 * result.value);
    EXPECT_EQ(estimate_hybrid(law, 1500, 1, {.threads = 1}).value, result.value);
}

// The speed tends to e p as p falls, and is 1 where every edge is there.
TEST(Hybrid, TheWidestAndTheNarrowestWaves) {
    EXPECT_NEAR(estimate_hybrid(AnyLaw(BarakErdos(1e-9)), 300, 1).value, 2.69e-9, 0.05e-9);
    const Estimate dense = estimate_hybrid(AnyLaw(BarakErdos(1)), 300, 1);
    EXPECT_LE(dense.low, 1);
    EXPECT_GE(dense.high, 1);
    EXPECT_THROW(estimate_hybrid(AnyLaw(Uniform()), 1, 1), LawError);
}

// C / p is 3.444 by single steps.
TEST(Hybrid, TakesVertexCharges) {
    const WithVertices tasks{AnyLaw(Diluted(Constant(0), 1e-3)), AnyLaw(Exponential(1))};
    const Estimate result = estimate_hybrid(tasks, 500, 1);
    EXPECT_NEAR(result.value, 3.444e-3, 4 * result.standard_error);
    EXPECT_LT(result.standard_error, 0.04 * result.value);
}

// C is sqrt(2 p / pi) where p is small.
TEST(Hybrid, FollowsAFrontThatMovesRarely) {
    const Estimate result = estimate_hybrid(AnyLaw(Discrete({{1, 1e-12}, {0, 1}})), 20'000, 1);
    EXPECT_NEAR(result.value, 7.9788e-7, 4 * result.standard_error);
    EXPECT_LT(result.standard_error, 0.004 * result.value);
}

// These laws decide the sizes of lattices and windows, so the sanitizers should see them.
TEST(Hybrid, AnswersOrRefusesChargesOfVeryDifferentSizes) {
    const auto atoms = [](double usual, double rare, double chance) {
        return AnyLaw(Discrete({{usual, 1}, {rare, chance}}));
    };
    int answered = 0, refused = 0;
    for (const AnyLaw& charges :
         {AnyLaw(Gamma(1e-6)), AnyLaw(Gamma(1e-5)), AnyLaw(Gamma(1e-3)), AnyLaw(Gumbel(-600, 1)),
          AnyLaw(Uniform(-1e15, 1)), atoms(1e-200, 1, 1e-6), atoms(1, 1e200, 1e-250),
          atoms(-1e12, 1, 1e-3), atoms(1, 1e5, 1e-20), atoms(-1e-12, 1, 1e-9)}) {
        for (const WithVertices<AnyLaw, AnyLaw>& laws :
             {WithVertices{AnyLaw(Diluted(Constant(0), 0.5)), charges},
              WithVertices{AnyLaw(Diluted(charges, 1e-6)), AnyLaw(Constant(0))}}) {
            try {
                const Estimate result = estimate_hybrid(laws, 1, 1);
                EXPECT_TRUE(0 <= result.low && result.low <= result.high && result.high < infinity);
                ++answered;
            } catch (const LawError&) {
                ++refused;
            } catch (const WorkLimitError&) {
                ++refused;
            }
        }
    }
    EXPECT_GE(answered, 5);
    EXPECT_GE(refused, 5);
}

Walk walk_of(const auto& edges, std::optional<AnyLaw> vertices = std::nullopt) {
    return WalkFinder(ModelOf<AnyLaw>(AnyLaw(edges), std::move(vertices))).find();
}

TEST(Walk, HasTheScalesOfTheClosedForms) {
    // Phi is p / (1 - theta), and exp(theta^2 / 2 - 5 theta).
    const Walk tasks = walk_of(Diluted(Constant(0), 1e-20), AnyLaw(Exponential(1)));
    EXPECT_NEAR(tasks.theta, 0.5, 1e-6);
    EXPECT_NEAR(tasks.steps, 0.5e20, 1e15);
    EXPECT_NEAR(tasks.spread, 2, 1e-4);
    EXPECT_NEAR(walk_of(Normal(-5, 1)).theta, (5 + std::sqrt(29.0)) / 2, 1e-4);
    EXPECT_NEAR(walk_of(Discrete({{1, 1e-6}, {-0.7, 1 - 1e-6}})).own_spacing.length, 0.1, 1e-12);
}

TEST(WaveLattice, KeepsPhiNearTheta) {
    const Walk walk = walk_of(Diluted(Uniform(), 1e-12), AnyLaw(Uniform(-1, 2)));
    const WaveLattice lattice = rounded_lattice(walk, 2);
    for (const double theta : {0.9 * walk.theta, walk.theta, 1.1 * walk.theta}) {
        const auto sum = [&](const std::vector<simd::Jump>& jumps) {
            double total = 0;
            for (const auto [levels, weight] : jumps) {
                total += weight * std::exp(theta * levels * lattice.spacing);
            }
            return total;
        };
        const double exact = 1e-12 * std::expm1(theta) / theta *
                             (std::exp(2 * theta) - std::exp(-theta)) / (3 * theta);
        EXPECT_NEAR(sum(lattice.edges) * sum(lattice.vertices) / exact, 1, 3e-6);
    }
}

TEST_AT_EVERY_WIDTH(WaveKernel);

TEST_P(WaveKernel, GivesTheBaselinesBits) {
    const Walk walk = walk_of(Diluted(Uniform(), 1e-7), AnyLaw(Exponential(2)));
    const WaveLattice lattice = rounded_lattice(walk, 2);
    const auto fronts = [&](const simd::WaveKernels& kernels) {
        Control control;
        Context context({.seed = 1}, control);
        FixedWaves waves(walk, lattice, {walk, lattice}, context, kernels);
        waves.run({walk.steps, 6, 16, 0.01}, 30);
        return waves.fronts();
    };
    const WaveLanes own = fronts(GetParam().wave);
    EXPECT_EQ(own, fronts(every_width()[0].wave));
    EXPECT_NE(own[0], own[7]);
}

TEST_P(WaveKernel, GivesTheBaselinesBitsInAdaptiveLeaps) {
    const Walk walk =
        walk_of(Discrete({{1, 1e-4}, {-1, 1 - 1e-4}}), AnyLaw(Discrete({{0, 0.999}, {1, 0.001}})));
    const WaveLattice lattice = own_lattice(walk);
    const auto fronts = [&](const simd::WaveKernels& kernels) {
        Control control;
        Context context({.seed = 1}, control);
        AdaptiveWaves waves(lattice, {walk, lattice}, context, kernels);
        waves.run({.growth = 0.5, .bulk = 6}, 30'000);
        return waves.fronts();
    };
    const WaveLanes own = fronts(GetParam().wave);
    EXPECT_EQ(own, fronts(every_width()[0].wave));
    EXPECT_NE(own[0], own[7]);
}

}  // namespace
}  // namespace maxgrowth::detail

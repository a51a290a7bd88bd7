#include "maxgrowth/estimate.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

TEST(EntryPoints, AnErrorBarAllowsForAChargeThatWasNeverMet) {
    const AnyLaw law{Discrete({{30, 1}, {1, 999'999}})};
    const Estimate result = estimate_forward(law, 2000, 1);
    EXPECT_EQ(result.value, 1);
    EXPECT_GT(result.high, 1.000435);
    EXPECT_GT(result.standard_error, 0.000435 / 2);
}

TEST(EntryPoints, VertexLawsAndTheVariance) {
    const WithVertices tasks{AnyLaw(Constant(0)), AnyLaw(Exponential(0.5))};
    const Estimate mean = estimate_perfect(tasks, 20'000, 1);
    EXPECT_NEAR(mean.value, 2, 4 * mean.standard_error);
    const Estimate variance = estimate_variance(tasks, 500'000, 1);
    EXPECT_NEAR(variance.value, 4, 4 * variance.standard_error);
    EXPECT_LT(variance.standard_error, 0.2);
    // A path of 9 edges has 10 vertices, and only a free start counts the first.
    EXPECT_NEAR(Moments::of(passage_times(tasks, 9, 4000, 1)).mean, 18, 0.4);
    EXPECT_NEAR(Moments::of(passage_times(tasks, 9, 4000, 1, {PathEnds::anywhere})).mean, 20, 0.4);
    EXPECT_EQ(trajectory(AnyLaw(Constant(2)), 3, 1), (std::vector<double>{0, 2, 4, 6}));
}

TEST(EntryPoints, CouplingTimesAreAtTheBestEll) {
    const AnyLaw law{ReflectedExponential()};
    EXPECT_NEAR(TriangularCosts(ModelOf(law)).best_ell(), 0.7302, 1e-4);
    const auto depths = coupling_times(law, 20'000, 1, 0.7);
    EXPECT_NEAR(Moments::of(std::vector<double>(depths.begin(), depths.end())).mean, 15.513, 0.5);
    EXPECT_EQ(coupling_times(AnyLaw(Constant(1)), 2, 1), (std::vector<std::uint64_t>{1, 1}));
}

TEST(Threads, OneSeedGivesTheSameBits) {
    const AnyLaw law{Uniform(-1, 1)};
    const auto draws = sample(law, 70'000, 5, {}, {.threads = 1});
    const Estimate forward = estimate_forward(law, 200'000, 5, {.threads = 1});
    for (const unsigned threads : {2U, 7U}) {
        EXPECT_EQ(sample(law, 70'000, 5, {}, {.threads = threads}), draws);
        EXPECT_EQ(estimate_forward(law, 200'000, 5, {.threads = threads}).value, forward.value);
    }
}

}  // namespace
}  // namespace maxgrowth::detail

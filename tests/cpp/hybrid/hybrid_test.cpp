#include "maxgrowth/hybrid/hybrid.hpp"

#include <gtest/gtest.h>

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

}  // namespace
}  // namespace maxgrowth::detail

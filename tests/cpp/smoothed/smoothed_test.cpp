#include "maxgrowth/smoothed/smoothed.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

TEST(FittedFront, TheEstimatesHaveTheKnownValuesOnAnyThreads) {
    const AnyLaw law{ReflectedExponential()};
    const Estimate result = estimate_smoothed(law, 100'000, 1, {.threads = 3});
    EXPECT_NEAR(result.value, 0.44325709, 4 * result.standard_error);
    EXPECT_LT(result.standard_error, 1e-5);  // forward steps have 8e-4
    EXPECT_EQ(estimate_smoothed(law, 100'000, 1, {.threads = 1}).value, result.value);
    const Estimate variance =
        estimate_smoothed_variance(AnyLaw(BarakErdos(0.5)), 20'000, 1, {}, {{1, 0.5}});
    EXPECT_NEAR(variance.value, 0.14291812424, 4 * variance.standard_error);
    EXPECT_LT(variance.standard_error, 4e-4);
}

TEST(FittedFront, ServesTaskGraphs) {
    const WithVertices tasks{AnyLaw(Diluted(Discrete({{0, 0.5}, {1, 0.5}}), 0.2)),
                             AnyLaw(Exponential(1))};
    const Estimate smoothed = estimate_smoothed(tasks, 100'000, 1, {}, {{0, 0.1}, {1, 0.1}});
    const Estimate forward = estimate_forward(tasks, 1'000'000, 2);
    EXPECT_NEAR(smoothed.value, forward.value, 4 * forward.standard_error);
    EXPECT_LT(smoothed.standard_error, forward.standard_error);
}

struct WrongCdf {
    static double supremum() { return 1; }
    static double cdf(double x) { return std::pow(std::clamp(x, 0.0, 1.0), 1.08); }
    double operator()(Rng& rng) const { return rng.uniform(); }
};

TEST(FittedFront, ACdfThatDisagreesWithTheChainsIsAnError) {
    EXPECT_THROW(estimate_smoothed(AnyLaw(WrongCdf()), 200'000, 1), LawError);
}

}  // namespace
}  // namespace maxgrowth::detail

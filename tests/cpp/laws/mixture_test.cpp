#include "maxgrowth/laws/mixture.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth {
namespace {

TEST(Mixture, ItsQuantileFunctionInvertsTheSumOfItsLawsTails) {
    const Mixture<AnyLaw> law(
        {AnyLaw(Exponential(1)), AnyLaw(Affine(Exponential(1), 1e-3, 2)), AnyLaw(Constant(1))},
        {0.5, 0.3, 0.2});
    for (const double charge : {0.01, 0.9, 1.5, 2.0005, 2.1, 30.0, 400.0}) {
        double value = 0.5 * std::exp(-charge) + 0.3 * std::exp(std::min(2e3 - 1e3 * charge, 0.0)) +
                       (charge < 1 ? 0.2 : 0);
        law.upper_quantile({&value, 1});
        EXPECT_NEAR(value, charge, 1e-9 * charge);
    }
    double in_the_atom = 0.6;
    law.upper_quantile({&in_the_atom, 1});
    EXPECT_EQ(in_the_atom, 1);
    EXPECT_THROW(Mixture<Uniform>({Uniform(), Uniform()}, {0.5, 0.6}), std::invalid_argument);
}

struct OnlyDraws {
    static double supremum() { return 1; }
    double operator()(Rng& rng) const { return rng.uniform(); }
};

TEST(Affine, AReflectedExponentialHasThePapersConstant) {
    const Estimate result = estimate_smoothed(AnyLaw(Affine(Exponential(1), -1, 1, 0)), 50'000, 1);
    EXPECT_NEAR(result.value, 0.44325709, 4 * result.standard_error);
    EXPECT_THROW(Affine(Uniform(), 0, 1), std::invalid_argument);
    EXPECT_THROW(Affine(OnlyDraws(), -1, 0), LawError);
    EXPECT_EQ(Affine(OnlyDraws(), -2, 1, 0).supremum(), 1);
}

}  // namespace
}  // namespace maxgrowth

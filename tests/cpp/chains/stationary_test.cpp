#include "maxgrowth/chains/stationary.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

// From delta_0 the first step would gain E[w^+] = 0.368.
TEST(Chains, APerfectStartIsStationaryFromItsFirstStep) {
    Control control;
    const Stationary chains{ModelOf{AnyLaw(ReflectedExponential())}, 1, control};
    ASSERT_TRUE(chains.perfect_start());
    const Forward forward(chains);
    Moments first_steps;
    for (std::uint64_t block = 0; block < 2500; ++block) {
        first_steps.merge(forward.run({lanes, lanes, 1}, 0, block, control)[0]);
    }
    EXPECT_NEAR(first_steps.mean, 0.4432572, 4 * first_steps.standard_error());
}

}  // namespace
}  // namespace maxgrowth::detail

#include "maxgrowth/bracket/bracket.hpp"

#include <gtest/gtest.h>

namespace maxgrowth::detail {
namespace {

TEST(Bracket, EveryRoundHoldsTheConstantUpToTheMemoryLimit) {
    Bracket bracket(find_lattice({{2, 0.3}}).value_or(Lattice{}), 1e6);
    double width = 3;
    while (bracket.can_narrow()) {
        bracket.narrow({.threads = 2});
        ASSERT_LE(bracket.low(), 2 * 0.39480184797);
        ASSERT_GE(bracket.high(), 2 * 0.39480184794);
        ASSERT_LE(bracket.high() - bracket.low(), width);
        width = bracket.high() - bracket.low();
    }
    EXPECT_LT(width, 1e-6);
    EXPECT_LT(bracket.states(), 5000U);
}

TEST(Lattice, IsFoundAtAnyScaleOrNotAtAll) {
    const Lattice lattice =
        find_lattice({{0.3e-9, 0.5}, {-0.7e-9, 0.25}, {0.05e-9, 0.25}}).value_or(Lattice{});
    ASSERT_EQ(lattice.atoms.size(), 3U);
    EXPECT_EQ(lattice.atoms[0].charge, 6);
    EXPECT_EQ(lattice.atoms[1].charge, -14);
    EXPECT_LT(lattice.rounding, 1e-24);
    EXPECT_FALSE(find_lattice({{1, 0.5}, {std::numbers::sqrt2 / 2, 0.5}}));
}

TEST(Lattice, WeightsAreProbabilitiesAndTheRestIsNoEdge) {
    const auto finite = [](const std::vector<Atom>& atoms) {
        return find_lattice(atoms).value_or(Lattice{}).atoms.size();
    };
    EXPECT_EQ(finite({{1, 0.25}, {-1, 0.25}}), 2U);
    EXPECT_EQ(finite({{1, 0.25}, {-1, 0.25}, {no_edge, 0.5}, {7, 0}}), 2U);
    EXPECT_THROW(finite({{1, 1}, {-1, 1}}), std::invalid_argument);
    EXPECT_THROW(finite({{1, 0.5}, {-1, -0.1}}), std::invalid_argument);
}

}  // namespace
}  // namespace maxgrowth::detail

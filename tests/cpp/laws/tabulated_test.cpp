#include "maxgrowth/laws/tabulated.hpp"

#include <gtest/gtest.h>

namespace maxgrowth::detail {
namespace {

// In the log-odds y, the charge is y on [-2, 0], an atom at 1 on [0, 1], and 2 + t + t^2 with
// t = (y - 1) / 11 on [1, 12], which ends beyond the guide.
Tabulated three_pieces() {
    return {{{-2, 0, 1, 12}, {-2, 1, 2}, {0, 1, 4}, {2, 0, 0, 0, 1, 1}}, 4};
}

TEST(Tabulated, TheQuantileFunctionAndTheCdfAreThoseOfThePieces) {
    const Tabulated law = three_pieces();
    for (double y = -1.95; y < 12; y += 0.1) {
        const double t = (y - 1) / 11;
        std::array value{1 / (1 + std::exp(y))};
        law.upper_quantile(value);
        ASSERT_NEAR(value[0], y < 0 ? y : y < 1 ? 1 : 2 + t + t * t, 1e-9);
        law.cdf(value);
        ASSERT_NEAR(value[0], 1 / (1 + std::exp(y > 0 && y < 1 ? -1 : -y)), 1e-12);
    }
}

TEST(Tabulated, TheEndsStayWithinTheTable) {
    std::array tails{1.0, 0.0};
    three_pieces().upper_quantile(tails);
    EXPECT_EQ(tails, (std::array{-2.0, 4.0}));
    std::array charges{no_edge, infinity};
    three_pieces().cdf(charges);
    EXPECT_LT(charges[0], 1e-300);
    EXPECT_EQ(charges[1], 1);
    EXPECT_THROW(Tabulated({{0, 1}, {0}, {}, {}}, 1), std::invalid_argument);
}

}  // namespace
}  // namespace maxgrowth::detail

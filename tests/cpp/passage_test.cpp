#include "maxgrowth/passage.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/any_law.hpp"

namespace maxgrowth::detail {
namespace {

TEST(EntryPoints, SlabsOverAChainOrAnOrder) {
    const WithVertices steps{Modulated{std::vector{AnyLaw(Constant(2))}, {{1}}},
                             AnyLaw(Constant(1))};
    EXPECT_EQ(passage_times(steps, 9, 1, 1, {.rows = 3})[0], 3 * 11);
    const RowOrder fork({{0, 1}, {1, 2}, {0, 3}});
    EXPECT_EQ(passage_times(steps, 9, 1, 1, {.rows = fork})[0], 3 * 10);
    EXPECT_EQ(passage_times(steps, 9, 1, 1, {PathEnds::anywhere, fork})[0], 3 * 11 + 1);
    EXPECT_EQ(passage_times(AnyLaw(BarakErdos(1)), 2, 1, 1, {.rows = 700})[0], 701);
}

}  // namespace
}  // namespace maxgrowth::detail

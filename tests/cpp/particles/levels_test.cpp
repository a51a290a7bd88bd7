#include "maxgrowth/particles/levels.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/run/rng.hpp"
#include "sorted_vector.hpp"

namespace maxgrowth::detail {
namespace {

TEST(Containers, LevelsAreTheInfiniteBinModel) {
    Rng rng({2});
    std::vector<double> sorted{0};
    Levels levels;
    while (sorted[0] < 700) {  // past the length of the ring
        const auto rank = static_cast<std::uint64_t>(1 + 8 * rng.exponential());
        const Levels::Position reach = levels.reach(rank);
        if (rank > sorted.size()) {
            ASSERT_EQ(reach, Levels::nowhere);
        } else {
            ASSERT_EQ(static_cast<double>(reach), sorted[rank - 1] + 1);
            insert_sorted(sorted, sorted[rank - 1] + 1);
        }
        levels.insert(reach);
    }
    Levels copy;
    copy.assign(levels);
    for (std::uint64_t rank = 1; rank < 1500; ++rank) {
        ASSERT_EQ(static_cast<double>(copy.reach(rank)), sorted[rank - 1] + 1);
    }
}

}  // namespace
}  // namespace maxgrowth::detail

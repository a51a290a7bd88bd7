#include "maxgrowth/particles/chunked_particles.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/particles/sorted_particles.hpp"
#include "maxgrowth/run/rng.hpp"
#include "sorted_vector.hpp"

namespace maxgrowth::detail {
namespace {

TEST(Containers, ChunksAndArraysKeepTheOrder) {
    Rng rng({1});
    std::vector<double> sorted{0};
    ChunkedParticles chunked(1);
    chunked.assign(sorted);
    SortedParticles flat;
    for (int i = 0; i < 3000; ++i) {
        const double position =
            std::round(sorted[0] + 3 - rng.exponential() * (i % 2 == 0 ? 3 : 300));
        insert_sorted(sorted, position);
        chunked.insert(position);
        flat.insert(position);
    }
    const double cut = chunked.forget(sorted[1000], 100);
    EXPECT_LT(chunked.size(), 1400U);
    EXPECT_EQ(cut, sorted[chunked.size()]);
    EXPECT_LE(cut, sorted[1000]);
    ChunkedParticles::Cursor cursor(chunked);
    for (std::size_t rank = 1; rank <= sorted.size(); ++rank) {
        ASSERT_EQ(flat.at(rank), sorted[rank - 1]);
        ASSERT_EQ(cursor.at(rank), rank <= chunked.size() ? sorted[rank - 1] : no_edge);
    }
}

}  // namespace
}  // namespace maxgrowth::detail

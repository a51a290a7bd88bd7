#include <gtest/gtest.h>

#include "maxgrowth/heaviest_path.hpp"

namespace maxgrowth::detail {
namespace {

TEST(HeaviestPath, AMatrixThatIsTooShortIsRefused) {
    const std::vector<double> matrix{0, 2, 1, 0, 0, -0.5, 0, 0, 0};
    EXPECT_EQ(heaviest_path(matrix, 3).charge, 1.5);
    for (const std::size_t size : {std::size_t{0}, std::size_t{4}, std::size_t{1} << 32}) {
        EXPECT_THROW(heaviest_path(matrix, size), std::invalid_argument);
    }
}

TEST(HeaviestPath, EdgesInAnyOrder) {
    const std::vector<std::size_t> tails{2, 0, 1, 0, 3}, heads{1, 2, 3, 3, 0};
    const Digraph graph(4, tails, heads, std::vector<double>{5, 5, 5, 1, no_edge});
    EXPECT_EQ(heaviest_path(graph).vertices, (std::vector<std::size_t>{0, 2, 1, 3}));
    EXPECT_EQ(heaviest_path(graph, {2, 3, std::vector<double>{1, 2, 4, 8}}).charge, 20);
    EXPECT_THROW(heaviest_path(graph, {4}), std::invalid_argument);
    EXPECT_THROW(heaviest_path(Digraph(4, tails, heads, std::vector<double>(5))),
                 std::invalid_argument);
    EXPECT_THROW(Digraph(SIZE_MAX, tails, heads, std::vector<double>(5)), std::length_error);
    EXPECT_THROW(Digraph(3, tails, heads, std::vector<double>(5)), std::invalid_argument);
}

}  // namespace
}  // namespace maxgrowth::detail

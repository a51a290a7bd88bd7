#include "maxgrowth/series.hpp"

#include <gtest/gtest.h>

namespace maxgrowth::detail::power_series {
namespace {

TEST(Series, HasTheKnownTermsOnAnyThreads) {
    const std::vector<Integer> terms = series(80, no_edge, {.threads = 3});
    EXPECT_EQ(terms[0].to_string(), "1");
    EXPECT_EQ(terms[44].to_string(), "-108321991235");
    EXPECT_EQ(terms[80].to_string(), "49874474585055449543");
    EXPECT_EQ(series(35, -1, {.threads = 1}).back().to_string(), "19516574603");
    EXPECT_THROW(series(500), WorkLimitError);
}

TEST(Series, RanksEveryStateOnce) {
    const States states(40, 100);
    for (std::size_t depth = 0; depth < states.depths(); ++depth) {
        State state(depth);
        for (std::size_t rank = 0; rank < states.count(depth, 40); ++rank) {
            states.find(rank, state);
            ASSERT_EQ(states.rank(state), rank);
        }
    }
}

TEST(Series, IntegersWidenAtEveryCarry) {
    constexpr std::int64_t half = std::int64_t{1} << 31;
    // Two places of five numbers.
    std::vector<std::int64_t> sums{half - 1, half, -half, -half - 1,  0,  //
                                   0,        0,    -half, half << 30, 0};
    IntegerArray numbers(6);
    numbers.store(1, 5, sums);
    EXPECT_EQ(numbers.places(), 3);
    std::vector<std::string> texts;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        texts.push_back(numbers.at(i).to_string());
    }
    EXPECT_EQ(texts,
              (std::vector<std::string>{"0", "2147483647", "2147483648", "-9223372039002259456",
                                        "9903520314283042197045510143", "0"}));
}

}  // namespace
}  // namespace maxgrowth::detail::power_series

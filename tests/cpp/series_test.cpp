#include "maxgrowth/series.hpp"

#include <gtest/gtest.h>

namespace maxgrowth::detail::power_series {
namespace {

TEST(Series, HasTheKnownTermsOnAnyThreads) {
    ASSERT_GT(States(80, 100).count(7, 80), 10'000);  // enough to share among threads
    const std::vector<Integer> terms = series(80, no_edge, {.threads = 3});
    EXPECT_EQ(terms[0].to_string(), "1");
    EXPECT_EQ(terms[44].to_string(), "-108321991235");
    EXPECT_EQ(terms[80].to_string(), "49874474585055449543");
    EXPECT_EQ(series(35, -1, {.threads = 1}).back().to_string(), "19516574603");
    EXPECT_THROW(series(500), WorkLimitError);
}

TEST(Series, NumbersEveryStateOnce) {
    const States states(40, 100);
    for (std::size_t length = 0; length < states.lengths(); ++length) {
        State state(length);
        for (std::size_t index = 0; index < states.count(length, 40); ++index) {
            states.find(index, state);
            ASSERT_EQ(states.index_of(state), index);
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
    const std::array<std::string, 6> expected{
        "0", "2147483647", "2147483648", "-9223372039002259456", "9903520314283042197045510143",
        "0"};
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        EXPECT_EQ(numbers.at(i).to_string(), expected[i]);
    }
}

}  // namespace
}  // namespace maxgrowth::detail::power_series

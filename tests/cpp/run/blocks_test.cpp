#include "maxgrowth/run/blocks.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "maxgrowth/run/moments.hpp"

namespace maxgrowth::detail {
namespace {

int spin_until_stopped(const Control& control) {
    while (true) {
        control.check();
        std::this_thread::yield();
    }
}

TEST(Blocks, ResultsArriveInOrderBehindASlowBlock) {
    std::vector<std::uint64_t> seen, expected(9990);
    run_blocks(
        10, 10'000, {.threads = 7},
        [](std::uint64_t index, Control&) {
            std::this_thread::sleep_for(std::chrono::milliseconds(index == 10 ? 80 : 0));
            return index;
        },
        [&](std::uint64_t index) { seen.push_back(index); });
    std::iota(expected.begin(), expected.end(), 10);
    EXPECT_EQ(seen, expected);
}

TEST(Blocks, AWorkersErrorStopsTheOthersAndReachesTheCaller) {
    const auto run = [](std::uint64_t index, Control& control) {
        return index == 2 ? throw std::domain_error("block 2") : spin_until_stopped(control);
    };
    EXPECT_THROW(run_blocks(0, 100, {.threads = 4}, run, [](int) {}), std::domain_error);
}

TEST(Blocks, ThePollCanEndALongBlock) {
    const Execution impatient{.threads = 2,
                              .poll = [](std::uint64_t) { throw std::range_error("stop"); }};
    EXPECT_THROW(run_one(impatient, spin_until_stopped), std::range_error);
}

TEST(Blocks, OneThreadIsTheCallingThreadAndStillPolls) {
    const auto here = std::this_thread::get_id();
    EXPECT_EQ(run_one({.threads = 1}, [](Control&) { return std::this_thread::get_id(); }), here);
    const Execution impatient{.threads = 1,
                              .poll = [](std::uint64_t) { throw std::range_error("stop"); }};
    EXPECT_THROW(run_one(impatient, spin_until_stopped), std::range_error);
}

TEST(Moments, MergingEqualsSummarisingTogether) {
    const std::vector<double> values{1e9 + 1, 1e9 + 2, 1e9 + 4, 1e9 + 5, 1e9 + 8};
    Moments merged;
    merged.merge(Moments::of(std::span(values).first(2)));
    merged.merge(Moments::of(std::span(values).subspan(2)));
    EXPECT_DOUBLE_EQ(merged.mean, 1e9 + 4);
    EXPECT_NEAR(merged.variance(), 7.5, 1e-6);
}

}  // namespace
}  // namespace maxgrowth::detail

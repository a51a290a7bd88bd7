#include <gtest/gtest.h>

#include "every_width.hpp"
#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

// Task 3 comes first, then 0 and 2 side by side, and then 1.
Project<AnyLaw> diamond() {
    return {.durations = {AnyLaw(Pert(0, 1, 5)), 0.5, AnyLaw(Pert(0, 1, 5)),
                          AnyLaw(Triangular(1, 2, 6))},
            .links = {{3, 0, 1.0}, {3, 2, AnyLaw(Constant(1))}, {0, 1}, {2, 1}}};
}

TEST(Schedule, HasTheKnownMeansOnAnyThreads) {
    const Schedule found = schedule(diamond(), 300'001, 1, {.threads = 3});
    EXPECT_NEAR(found.start[0], 4, 0.01);
    EXPECT_NEAR(found.criticality[0], 0.5, 0.005);
    EXPECT_EQ(found.criticality[3], 1);
    EXPECT_NEAR(found.start[1] - found.slack[2], 4 + 1.5, 0.01);
    const Schedule alone = schedule(diamond(), 300'001, 1, {.threads = 1});
    EXPECT_EQ(alone.times, found.times);
    EXPECT_EQ(alone.slack, found.slack);
}

TEST(Schedule, RefusesWhatIsNoProject) {
    Project<AnyLaw> project = diamond();
    EXPECT_THROW(schedule(project, 0, 1), std::invalid_argument);
    project.links.push_back({1, 9});
    EXPECT_THROW(schedule(project, 1, 1), std::invalid_argument);
    project.links.back() = {1, 3};
    EXPECT_THROW(schedule(project, 1, 1), std::invalid_argument);
    EXPECT_THROW(schedule(Project<AnyLaw>{}, 1, 1), std::invalid_argument);
}

TEST_AT_EVERY_WIDTH(ScheduleKernel);

TEST_P(ScheduleKernel, GivesTheBaselinesBits) {
    const Project<AnyLaw> project = diamond();
    const Scenarios scenarios(project, Control());
    for (const std::size_t size : {1, 9, 203}) {
        std::vector<double> times(size), expected(size);
        const Schedule own = scenarios.run(times, 1, {.threads = 1}, GetParam().schedule);
        const Schedule plain =
            scenarios.run(expected, 1, {.threads = 1}, every_width()[0].schedule);
        EXPECT_EQ(times, expected);
        EXPECT_EQ(own.start, plain.start);
        EXPECT_EQ(own.slack, plain.slack);
    }
}

TEST_P(ScheduleKernel, AndSoDoPertDraws) {
    constexpr std::size_t tries = 64;
    std::vector<double> uniforms(tries * simd::PertKernels::uniforms_per_try);
    Rng({.seed = 1}).fill_uniform(uniforms);
    for (const simd::PertShape shape :
         {simd::PertShape{0, 0, 0, 1}, {1, 0.4, -1, 2}, {3, 1, 0, 1}}) {
        const auto accepted = [&](const simd::PertKernels& kernels) {
            std::vector<double> out(tries);
            out.resize(kernels.accept(shape, uniforms.data(), tries, out.data()));
            return out;
        };
        EXPECT_EQ(accepted(GetParam().pert), accepted(every_width()[0].pert));
    }
}

}  // namespace
}  // namespace maxgrowth::detail

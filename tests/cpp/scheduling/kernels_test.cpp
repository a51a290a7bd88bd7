#include <gtest/gtest.h>

#include "every_width.hpp"
#include "scheduling/diamond.hpp"

namespace maxgrowth::detail {
namespace {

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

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
    std::vector<double> uniforms(tries * simd::ThreePointKernels::uniforms_per_try);
    Rng({.seed = 1}).fill_uniform(uniforms);
    for (const simd::PertShape shape :
         {simd::PertShape{0, 0, 0, 1}, {1, 0.4, -1, 2}, {3, 1, 0, 1}}) {
        const auto accepted = [&](const simd::ThreePointKernels& kernels) {
            std::vector<double> out(tries);
            out.resize(kernels.accept_pert(shape, uniforms.data(), tries, out.data()));
            return out;
        };
        EXPECT_EQ(accepted(GetParam().three_point), accepted(every_width()[0].three_point));
    }
}

TEST_P(ScheduleKernel, AndTriangularDraws) {
    std::vector<double> values(19), others(19);
    Rng({.seed = 1}).fill_uniform(values, 0, 3);
    Rng({.seed = 2}).fill_uniform(others, 0, 3);
    std::vector<double> drawn = values;
    GetParam().three_point.make_triangular(drawn, others.data(), -1, 0.25, 2);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto [lower, higher] = std::minmax(values[i], others[i]);
        EXPECT_EQ(drawn[i], -1 + (lower + 0.25 * (higher - lower)));
    }
}

}  // namespace
}  // namespace maxgrowth::detail

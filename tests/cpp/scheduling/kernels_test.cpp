#include <gtest/gtest.h>

#include "every_width.hpp"
#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

TEST_AT_EVERY_WIDTH(ScheduleKernel);

// It always gives one number, but the engine takes it for random.
struct Steady {
    double value;

    double supremum() const { return value; }
    double operator()(Rng&) const { return value; }
};

// It has every kind of link, nested groups, not-before times and progress. `law(x)` makes a length.
template <ChargeSampler Law>
Project<Law> tangle(std::uint64_t seed, auto law) {
    constexpr std::size_t tasks = 12, inner = tasks, outer = tasks + 1;
    Rng rng({.seed = seed});
    const auto below = [&](std::size_t count) { return rng.bits() % count; };
    const auto length = [&] { return static_cast<double>(below(5)); };
    Project<Law> project;
    for (std::size_t task = 0; task < tasks; ++task) {
        project.durations.emplace_back(law(length()));
    }
    project.durations.resize(tasks + 2, 0.0);
    project.groups = {{inner, {4, 5, 6}}, {outer, {3, inner, 7}}};
    const auto link = [&](std::size_t earlier, std::size_t later) {
        const double lag = length() - 2, share = below(4) == 0 ? 0.5 : 0;
        project.links.emplace_back(earlier, later, below(2) ? Duration<Law>(law(lag)) : lag,
                                   static_cast<LinkKind>(below(4)), share);
    };
    for (std::size_t task = 1; task < tasks; ++task) {
        link(below(task), task);
        link(below(task), task);
    }
    for (const std::size_t group : {inner, outer}) {
        link(below(3), group);
        link(group, 8 + below(4));
    }
    project.not_before = {{below(tasks + 2), 6}, {below(tasks + 2), 9, true}};
    project.progress = {{below(tasks), 1, 0.5}};
    if (seed % 3 == 0) {
        project.target = below(tasks + 2);
    }
    return project;
}

TEST_P(ScheduleKernel, FollowsTheScalarDefinition) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        const auto project = tangle<Steady>(seed, [](double x) { return Steady{x}; });
        const Scenarios scenarios(project, sampled_means(project), Control());
        std::vector<double> times(11);
        const Schedule own = scenarios.run(times, 1, {.threads = 1}, GetParam().schedule);
        const Schedule& plan = scenarios.plan();
        EXPECT_EQ(times.back(), plan.times[0]);
        EXPECT_EQ(own.start, plan.start);
        EXPECT_EQ(own.end, plan.end);
        EXPECT_EQ(own.slack, plan.slack);
        EXPECT_EQ(own.criticality, plan.criticality);
    }
}

TEST_P(ScheduleKernel, GivesTheBaselinesBits) {
    auto project = tangle<AnyLaw>(1, [](double x) { return AnyLaw(Pert(x, x + 1, x + 3)); });
    project.durations[5] = 3.0;
    project.uncertainty = {{AnyLaw(Triangular(0.9, 1, 1.4))}};
    project.risks = {{"rain", std::nullopt, 0.4, AnyLaw(LogNormal(0, 0.2))},
                     {"strike", {{13, 9}}, 0.7, 1.5, AnyLaw(Gamma(0.5))}};
    const Scenarios scenarios(project, sampled_means(project), Control());
    for (const std::size_t size : {1, 9, 203}) {
        std::vector<double> times(size), expected(size);
        const Schedule own = scenarios.run(times, 1, {.threads = 1}, GetParam().schedule);
        const Schedule plain =
            scenarios.run(expected, 1, {.threads = 1}, every_width()[0].schedule);
        EXPECT_EQ(times, expected);
        EXPECT_EQ(own.start, plain.start);
        EXPECT_EQ(own.end, plain.end);
        EXPECT_EQ(own.slack, plain.slack);
        EXPECT_EQ(own.sensitivity, plain.sensitivity);
        EXPECT_EQ(
            scenarios.risk_delays(size, 1, {.threads = 1}, GetParam().schedule)[1].mean,
            scenarios.risk_delays(size, 1, {.threads = 1}, every_width()[0].schedule)[1].mean);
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
    std::vector<std::uint64_t> words(19);
    Rng({.seed = 1}).fill_bits(words);
    std::vector<double> drawn(words.size());
    GetParam().three_point.make_triangular(drawn, words.data(), -1, 0.25, 2);
    for (std::size_t i = 0; i < words.size(); ++i) {
        const double one = (static_cast<double>(words[i] >> 32) + 0.5) * 0x1p-32;
        const double other = (static_cast<double>(words[i] & 0xffffffff) + 0.5) * 0x1p-32;
        const auto [lower, higher] = std::minmax(one, other);
        EXPECT_EQ(drawn[i], -1 + 3 * (lower + 0.25 * (higher - lower)));
    }
}

}  // namespace
}  // namespace maxgrowth::detail

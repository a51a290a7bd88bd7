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

// Some of the periods end at odd minutes, which no table's slots fit.
template <ChargeSampler Law>
void add_calendars(Project<Law>& project, std::uint64_t seed) {
    Rng rng({.seed = seed + 1000});
    const auto below = [&](std::size_t count) { return rng.bits() % count; };
    const std::vector<Calendar::Hours> days{
        {{8, 12}, {13, 17}}, {{0, 6}, {22, 24}}, {{7.5, 15.25}}, {{8.1, 16.77}}, {{0, 24}}};
    for (std::size_t k = 0; k < 3; ++k) {
        Calendar calendar{.week = {}, .hours_per_day = below(2) ? 8.0 : 10.0};
        std::fill_n(calendar.week.begin() + below(3), 3 + below(3), days[below(days.size())]);
        calendar.exceptions = {{below(20), {}}, {below(20), days[0]}};
        project.calendars.push_back(calendar);
    }
    project.start_hour = static_cast<double>(below(48)) / 3;
    for (std::size_t task = 0; task < project.durations.size(); ++task) {
        project.task_calendars.push_back(below(3));
    }
    for (auto& link : project.links) {
        link.calendar = below(3);
        link.from_remaining = below(2) == 0;
    }
    for (std::size_t k = 0; k < 3; ++k) {
        project.durations[below(12)] = 0.0;
    }
    project.ending_at_a_start = {below(12), below(12)};
}

TEST_P(ScheduleKernel, AndOnSeveralCalendars) {
    const auto expect_near = [](const auto& found, const auto& expected, std::uint64_t seed) {
        for (std::size_t k = 0; k < expected.size(); ++k) {
            EXPECT_TRUE(found[k] == expected[k] || std::abs(found[k] - expected[k]) < 1e-6)
                << "seed " << seed << ", task " << k << ": " << found[k] << ", " << expected[k];
        }
    };
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        auto project = tangle<Steady>(seed, [](double x) { return Steady{x}; });
        add_calendars(project, seed);
        const Scenarios scenarios(project, sampled_means(project), Control());
        std::vector<double> times(11);
        const Schedule found = scenarios.run(times, 1, {.threads = 1}, GetParam().schedule);
        const Schedule& plan = scenarios.plan();
        expect_near(times, plan.times, seed);
        for (const auto figures :
             {&Schedule::instants, &Schedule::start, &Schedule::end, &Schedule::slack,
              &Schedule::criticality, &Schedule::start_instant, &Schedule::end_instant}) {
            expect_near(found.*figures, plan.*figures, seed);
        }
    }
}

TEST(Calendars, ConcreteCuresOverTheWeekend) {
    Calendar weekdays{.week = {}, .name = "weekdays"};
    std::fill_n(weekdays.week.begin(), 5, Calendar::Hours{{8, 16}});
    Project<Steady> project{.durations = {5.0, 3.0, 1.0},
                            .links = {{0, 1}, {1, 2}},
                            .calendars = {weekdays, Calendar::round_the_clock()},
                            .task_calendars = {0, 1, 0}};
    const Schedule found = schedule(project, 1, 0);
    EXPECT_NEAR(found.times[0], 7, 1e-9);
    EXPECT_NEAR(found.instants[0], 8 + 16.0 / 24, 1e-9);  // the second Tuesday, at 16:00
    EXPECT_NEAR(found.slack[1], 16.0 / 24, 1e-9);
    EXPECT_EQ(found.criticality, std::vector<double>(3, 1));

    project.calendars[0].week = {};
    EXPECT_THROW(schedule(project, 1, 0), std::invalid_argument);
}

TEST_P(ScheduleKernel, GivesTheBaselinesBits) {
    auto project = tangle<AnyLaw>(1, [](double x) { return AnyLaw(Pert(x, x + 1, x + 3)); });
    project.durations[5] = 3.0;
    project.uncertainty = {{AnyLaw(Triangular(0.9, 1, 1.4))}};
    project.risks = {{"rain", std::nullopt, 0.4, AnyLaw(LogNormal(0, 0.2))},
                     {"strike", {{13, 9}}, 0.7, 1.5, AnyLaw(Gamma(0.5))}};
    for (const std::size_t size : {1, 9, 203, 204}) {
        if (size == 204) {
            add_calendars(project, 1);
        }
        const Scenarios scenarios(project, sampled_means(project), Control());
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

#include <gtest/gtest.h>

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

TEST(Schedule, TakesARealPlan) {
    // A permit, a group of two tasks that overlap, and an inspection.
    const Project<AnyLaw> project{.durations = {10.0, 0.0, 5.0, 4.0, 2.0},
                                  .links = {{0, 1}, {2, 3, 1.0, LinkKind::SS, 0.4}, {1, 4}},
                                  .groups = {{1, {2, 3}}},
                                  .not_before = {{0, 1}}};
    const Schedule found = schedule(project, 1, 1);
    EXPECT_EQ(found.start, (std::vector<double>{1, 11, 11, 14, 18}));
    EXPECT_EQ(found.end, (std::vector<double>{11, 18, 16, 18, 20}));
    EXPECT_EQ(found.critical_path, (std::vector<std::size_t>{0, 2, 3, 4}));
}

TEST(Schedule, SharesARisksDraws) {
    Project<Uniform> project{.durations = {2.0, 6.0}, .links = {{0, 1}}};
    project.risks = {{"rain", std::nullopt, 0.25, Uniform(1, 3)}, {"theft", {{1}}, 0.5, 1.0, 4.0}};
    const std::vector<RiskDelay> delays = risk_delays(project, 100'000, 1, {.threads = 3});
    EXPECT_NEAR(delays[0].mean, 0.25 * 8, 4 * delays[0].standard_error);
    EXPECT_NEAR(delays[1].mean, 0.5 * 4, 4 * delays[1].standard_error);
    EXPECT_NEAR(delays[1].standard_error, 2 / std::sqrt(1e5), 1e-5);
    project.risks.pop_back();
    EXPECT_NEAR(schedule(project, 1000, 1).sensitivity[0], 1, 1e-12);
    project.uncertainty = {{Uniform(-1, 1), 0}};
    EXPECT_THROW(schedule(project, 1000, 1), LawError);
}

TEST(Schedule, AMilestoneEndsAsATargetDoes) {
    Project<AnyLaw> project = diamond();
    project.milestones = {0, 3};
    const Schedule found = schedule(project, 5000, 1, {.threads = 3});
    project.target = 0;
    EXPECT_EQ(found.milestones[0].times, schedule(project, 5000, 1).times);
    EXPECT_LT(std::ranges::max(found.milestones[1].times), 6);
    project.milestones = {4};
    EXPECT_THROW(schedule(project, 1, 1), std::invalid_argument);
}

TEST(Schedule, RefusesWhatIsNoProject) {
    Project<AnyLaw> project = diamond();
    EXPECT_THROW(schedule(project, 0, 1), std::invalid_argument);
    project.links.emplace_back(1, 9);
    EXPECT_THROW(schedule(project, 1, 1), std::invalid_argument);
    project.links.back() = {1, 3};
    EXPECT_THROW(schedule(project, 1, 1), CycleError);
    project = diamond();
    project.groups = {{1, {0}}};  // it has a duration
    EXPECT_THROW(schedule(project, 1, 1), std::invalid_argument);
    EXPECT_THROW(schedule(Project<AnyLaw>{}, 1, 1), std::invalid_argument);
}

}  // namespace
}  // namespace maxgrowth::detail

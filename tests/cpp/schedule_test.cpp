#include <gtest/gtest.h>

#include "scheduling/diamond.hpp"

namespace maxgrowth::detail {
namespace {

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
    project.links.emplace_back(1, 9);
    EXPECT_THROW(schedule(project, 1, 1), std::invalid_argument);
    project.links.back() = {1, 3};
    EXPECT_THROW(schedule(project, 1, 1), std::invalid_argument);
    EXPECT_THROW(schedule(Project<AnyLaw>{}, 1, 1), std::invalid_argument);
}

}  // namespace
}  // namespace maxgrowth::detail

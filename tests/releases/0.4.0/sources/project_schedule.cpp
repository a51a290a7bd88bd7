// Tasks of random length, each of which depends on each earlier one with probability 0.1.
#include <algorithm>
#include <cstdio>
#include <maxgrowth/maxgrowth.hpp>

int main() try {
    namespace mg = maxgrowth;
    const mg::WithVertices project{mg::Diluted(mg::Constant(0), 0.1), mg::Exponential(1)};

    const auto speed = mg::estimate_forward(project, 2'000'000, /*seed=*/1);
    const auto spread = mg::estimate_variance(project, 4'000'000, /*seed=*/2);
    std::printf("constant %.4f in %.4f .. %.4f\n", speed.value, speed.low, speed.high);
    std::printf("variance %.4f in %.4f .. %.4f\n", spread.value, spread.low, spread.high);

    auto makespans =
        mg::passage_times(project, 999, /*size=*/501, /*seed=*/3, {.ends = mg::PathEnds::anywhere});
    std::sort(makespans.begin(), makespans.end());
    std::printf("median %.1f for 1000 tasks\n", makespans[250]);
    std::printf("finish %.1f of the last task in one project\n",
                mg::trajectory(project, 999, /*seed=*/4).back());

    const auto depths = mg::coupling_times(mg::BarakErdos(0.5), 1000, /*seed=*/5);
    std::printf("deepest %.0f of 1000 runs of Algorithm 1\n",
                static_cast<double>(*std::max_element(depths.begin(), depths.end())));
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

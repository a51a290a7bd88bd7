// Runs the benchmarks interleaved, so that a busy spell slows all of them alike, and prints the
// median costs and their ratios.
#include <cstdio>
#include <map>

#include "maxgrowth/simd/instruction_sets.hpp"
#include "report.hpp"

namespace {

namespace simd = maxgrowth::detail::simd;

class Ratios : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override {
        PrintBasicContext(&GetErrorStream(), context);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.aggregate_name.empty() || run.aggregate_name == "median") {
                costs_[run.run_name.function_name] = run.counters.at("cost");
            }
        }
    }

    void Finalize() override {
        std::printf("kernels: %s\n\n", simd::name_of(simd::active_set()));
        for (const auto& [name, cost] : costs_) {
            std::printf("%-62s %12.4g ns\n", name.c_str(), cost);
        }
        std::printf("\n%-62s %12s %8s\n", "ratio", "measured", "floor");
        for (const bench::Goal& goal : bench::goals()) {
            if (costs_.contains(goal.subject) && costs_.contains(goal.baseline)) {
                const double ratio = goal.factor * costs_[goal.baseline] / costs_[goal.subject];
                std::printf("%-62s %12.2f %8g %s\n", goal.title.c_str(), ratio, goal.floor,
                            ratio < goal.floor ? "MISSED" : "");
            }
        }
    }

private:
    std::map<std::string, double> costs_;
};

}  // namespace

int main(int argc, char** argv) try {
    std::vector<std::string> words{argv[0], "--benchmark_repetitions=11",
                                   "--benchmark_min_time=0.1",
                                   "--benchmark_enable_random_interleaving=true"};
    words.insert(words.end(), argv + 1, argv + argc);
    std::vector<char*> arguments;
    arguments.reserve(words.size());
    for (std::string& word : words) {
        arguments.push_back(word.data());
    }
    int count = static_cast<int>(arguments.size());
    benchmark::Initialize(&count, arguments.data());
    bench::add_baselines();
    bench::add_speed();
    bench::add_precision();
    Ratios ratios;
    benchmark::RunSpecifiedBenchmarks(&ratios);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

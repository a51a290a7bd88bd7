// What the benchmarks share. Each sets a counter "cost", in which lower is better.
#pragma once

#include <benchmark/benchmark.h>

#include <chrono>
#include <string>
#include <vector>

namespace bench {

// The cost of `baseline`, times `factor`, should be at least `floor` times that of `subject`.
struct Goal {
    std::string title, subject, baseline;
    double floor;
    double factor = 1;
};

inline std::vector<Goal>& goals() {
    static std::vector<Goal> all;
    return all;
}

// make() sets up, and returns the work. The cost is wall nanoseconds a call, times what the
// work returns: one over the number of items, or the variance of the estimate that it made.
template <class Make>
void add(const std::string& name, const Make& make) {
    benchmark::RegisterBenchmark(name.c_str(), [make](benchmark::State& state) {
        auto work = make();
        double weight = 0;
        const auto began = std::chrono::steady_clock::now();
        for ([[maybe_unused]] auto round : state) {
            weight += work();
        }
        const std::chrono::duration<double, std::nano> took =
            std::chrono::steady_clock::now() - began;
        const auto rounds = static_cast<double>(state.iterations());
        state.counters["cost"] = took.count() / rounds * weight / rounds;
    })->UseRealTime();
}

void add_baselines();
void add_speed();
void add_precision();

}  // namespace bench

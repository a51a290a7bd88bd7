// A graph of tasks with random durations, and what is found out about it.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "maxgrowth/sampler.hpp"

namespace maxgrowth {

// A fixed length of time, or the law of a random one.
template <ChargeSampler Law>
using Duration = std::variant<double, Law>;

// The task waits for the predecessor, and then for the lag.
template <ChargeSampler Law>
struct Link {
    // A default for the member itself would crash GCC 12.
    Link(std::size_t earlier, std::size_t later, Duration<Law> wait = 0.0)
        : predecessor(earlier), task(later), lag(std::move(wait)) {}

    std::size_t predecessor, task;
    Duration<Law> lag;
};

// A task starts at time 0, or when all its predecessors have ended and their lags have passed,
// whichever is later. Durations and lags are independent. Tasks may come in any order.
template <ChargeSampler Law>
struct Project {
    std::vector<Duration<Law>> durations;  // by task
    std::vector<Link<Law>> links = {};
    std::optional<std::size_t> target =
        std::nullopt;                     // it ends the project; otherwise the last does
    std::vector<std::string> names = {};  // for errors, which otherwise give numbers
};

// The last three are by task, and are means over the scenarios.
struct Schedule {
    std::vector<double> times;        // the end of the project in each scenario
    std::vector<double> criticality;  // how often it lies on some heaviest path
    std::vector<double> start;        // its earliest
    std::vector<double> slack;        // infinite if it does not lead to the target
};

}  // namespace maxgrowth

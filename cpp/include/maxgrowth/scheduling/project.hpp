// A graph of tasks with random durations, and what is found out about it.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "maxgrowth/sampler.hpp"

namespace maxgrowth {

// A task starts at time 0, or when all its predecessors have ended and their lags have passed,
// whichever is later. Durations and lags are independent. Tasks may come in any order.
template <ChargeSampler Law>
struct Project {
    using Duration = std::variant<double, Law>;

    struct Link {
        std::size_t predecessor, task;
        Duration lag = 0.0;
    };

    std::vector<Duration> durations;  // by task
    std::vector<Link> links = {};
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

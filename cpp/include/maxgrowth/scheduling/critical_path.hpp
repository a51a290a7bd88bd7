// The critical path method on one scenario, in plain scalar code. It is the definition that the
// kernels are tested against, and it gives the plan.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/scheduling/network.hpp"

namespace maxgrowth::detail {

// The network and the lengths must outlive it.
class CriticalPathMethod {
public:
    CriticalPathMethod(const Network& network, const Lengths& lengths)
        : network_(network),
          lengths_(lengths),
          starts_(network.nodes.size()),
          ends_(starts_),
          slacks_(starts_) {
        pass_forward();
        pass_backward();
    }

    // It has one time.
    Schedule schedule() const {
        const auto tasks = static_cast<std::ptrdiff_t>(network_.tasks);
        Schedule found{.times = {end_},
                       .criticality = {},
                       .start = {starts_.begin(), starts_.begin() + tasks},
                       .slack = {slacks_.begin(), slacks_.begin() + tasks},
                       .critical_path = critical_path(),
                       .sensitivity = std::vector<double>(network_.tasks)};
        for (std::size_t task = 0; task < network_.tasks; ++task) {
            const Node& own = network_.nodes[task];
            found.end.push_back(ends_[own.exit]);
            if (network_.is_group(task)) {
                found.start[task] = found.slack[task] = infinity;
            } else if (own.started != absent) {
                found.start[task] = starts_[own.started];
            }
        }
        // Members come after their group in the order.
        for (std::size_t step = network_.order.size(); step-- > 0;) {
            const std::size_t node = network_.order[step];
            if (const std::size_t group = network_.nodes[node].group; group != absent) {
                found.start[group] = smaller(found.start[group], found.start[node]);
                found.slack[group] = smaller(found.slack[group], found.slack[node]);
            }
        }
        for (const double slack : found.slack) {
            found.criticality.push_back(slack == 0 ? 1 : 0);
        }
        return found;
    }

private:
    void pass_forward() {
        double scale = 0;
        for (const std::size_t node : network_.order) {
            starts_[node] = network_.earliest_start(node, starts_, lengths_);
            ends_[node] = in_range(starts_[node] + network_.duration(node, lengths_), 1);
            scale = larger(scale, std::abs(ends_[node]));
        }
        end_ = network_.target == absent ? std::ranges::max(ends_) : ends_[network_.target];
        tolerance_ = network_.tie_tolerance() * scale;
    }

    // A node can slip by what the next node can, plus what the inequality between them has to
    // spare.
    void pass_backward() {
        for (std::size_t node = 0; node < slacks_.size(); ++node) {
            const bool may_end_it = network_.target == absent || node == network_.target;
            slacks_[node] = may_end_it ? end_ - ends_[node] : infinity;
        }
        for (std::size_t step = network_.order.size(); step-- > 0;) {
            const std::size_t node = network_.order[step];
            slacks_[node] = slacks_[node] <= tolerance_ ? 0 : slacks_[node];
            for (const std::size_t k : network_.into[node]) {
                double& earlier = slacks_[network_.all[k].from];
                earlier = smaller(earlier, slacks_[node] + spare(network_.all[k]));
            }
        }
    }

    double spare(const Inequality& own) const {
        return starts_[own.to] - (starts_[own.from] + network_.gap(own, lengths_));
    }

    // It follows links with no time to spare as far as they go, and so takes in a user's
    // milestones.
    std::vector<std::size_t> critical_path() const {
        std::vector<std::size_t> before(slacks_.size(), absent);
        std::vector<bool> leads_on(slacks_.size());
        for (const Inequality& own : network_.all) {
            if (slacks_[own.from] == 0 && slacks_[own.to] == 0 && spare(own) <= tolerance_) {
                std::size_t& best = before[own.to];
                best = best == absent ? own.from : larger(best, own.from);
                leads_on[own.from] = true;
            }
        }
        std::size_t last = network_.target;
        for (std::size_t node = 0; network_.target == absent && node < slacks_.size(); ++node) {
            if (slacks_[node] == 0 && !leads_on[node] &&
                (last == absent || ends_[node] > ends_[last])) {
                last = node;
            }
        }
        std::vector<std::size_t> path;
        for (std::size_t node = last; node != absent; node = before[node]) {
            if (!network_.is_milestone(node)) {
                path.push_back(node);
            }
        }
        std::ranges::reverse(path);
        return path;
    }

    const Network& network_;
    const Lengths& lengths_;
    std::vector<double> starts_, ends_, slacks_;  // by node
    double end_ = 0, tolerance_ = 0;
};

}  // namespace maxgrowth::detail

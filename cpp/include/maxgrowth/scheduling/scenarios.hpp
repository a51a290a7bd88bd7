// Jobs of independent scenarios of one project.
#pragma once

#include "maxgrowth/run/aligned_room.hpp"
#include "maxgrowth/run/blocks.hpp"
#include "maxgrowth/run/limits.hpp"
#include "maxgrowth/scheduling/critical_path.hpp"
#include "maxgrowth/scheduling/kernels.hpp"
#include "maxgrowth/scheduling/sources.hpp"
#include "maxgrowth/scheduling/strip_layout.hpp"

namespace maxgrowth::detail {

// It throws if the project is not sound. The project must outlive it. It is immutable, so threads
// share it.
template <ChargeSampler Law>
class Scenarios {
public:
    // `means` are the lengths of the plan.
    Scenarios(const Project<Law>& project, const Lengths& means, const Control& control)
        : project_(project),
          network_(project, means, control),
          layout_(project, network_),
          plan_(CriticalPathMethod(network_, means).schedule()) {
        for (const std::size_t node : network_.order) {
            const Node& own = network_.nodes[node];
            sources_.push_back(
                source_of(project, project.durations[own.task], own.remaining, own.task));
        }
        for (const auto& link : project.links) {
            if (const auto lag = source_of(project, link.lag, 1, link.task, link.predecessor);
                lag.law) {
                sources_.push_back(lag);
            }
        }
        cost_ = cost::scheduled_task * static_cast<double>(nodes() + network_.all.size());
        for (const Source<Law>& source : sources_) {
            cost_ += source.law != nullptr ? law::traits(*source.law).draw_cost : 0;
            buffers_ += source.has_costly_calls ? 1 : 0;
        }
    }

    // The scenario in which every length is at its mean.
    const Schedule& plan() const { return plan_; }

    // Whether every scenario is the plan.
    bool is_exact() const {
        return std::ranges::none_of(sources_,
                                    [](const Source<Law>& own) { return own.law != nullptr; });
    }

    // Nominal nanoseconds a scenario, and bytes a thread.
    double cost() const { return cost_; }
    double memory() const {
        const std::size_t sums = nodes() * simd::Strip::sum_count * lanes;
        return sizeof(double) * static_cast<double>(rows() * length + sums + buffers_ * batch());
    }

    // Fills `times`, and returns the rest of the schedule. It reports scenarios.
    Schedule run(std::span<double> times, std::uint64_t seed, const Execution& execution,
                 const simd::ScheduleKernels& kernels = schedule_kernels()) const {
        const std::size_t size = block_size();
        std::vector<double> totals(nodes() * simd::Strip::sum_count);
        // Finished blocks wait with their sums, so only so many are started at a time.
        const std::size_t round = larger(most_waiting_sums / totals.size(), 8 * execution.threads);
        const std::size_t blocks = divide_up(times.size(), size);
        for (std::size_t first = 0; first < blocks; first += round) {
            Execution counted = execution;
            if (execution.poll) {
                counted.poll = [&](std::uint64_t done) { execution.poll(first * size + done); };
            }
            run_blocks(
                first, smaller(first + round, blocks), counted,
                [&](std::uint64_t block, Control& control) {
                    Context context({seed, 0, block}, control);
                    const auto rest = times.subspan(block * size);
                    return run_block(rest.first(smaller(rest.size(), size)), context, kernels);
                },
                [&](const std::vector<double>& sums) {
                    std::transform(sums.begin(), sums.end(), totals.begin(), totals.begin(),
                                   std::plus{});
                });
        }
        return schedule_of(totals, times.size());
    }

private:
    static constexpr std::size_t length = simd::Strip::length;
    static constexpr std::size_t most_waiting_sums = 1 << 20;

    std::size_t nodes() const { return network_.nodes.size(); }

    std::size_t rows() const { return 3 + nodes() + sources_.size() + layout_.group_rows(); }

    Schedule schedule_of(std::span<const double> totals, std::size_t size) const {
        using enum simd::Strip::Sum;
        const auto mean = [&](std::size_t node, simd::Strip::Sum sum) {
            return totals[layout_.place_of(node) * sum_count + sum] / static_cast<double>(size);
        };
        Schedule found = plan_;
        found.times.clear();
        for (std::size_t task = 0; task < network_.tasks; ++task) {
            const Node& own = network_.nodes[task];
            found.start[task] = own.started == absent ? mean(task, of_start) : plan_.start[task];
            found.end[task] = mean(own.exit, of_end);
            found.slack[task] = mean(task, of_slack);
            found.criticality[task] = mean(task, of_criticality);
        }
        return found;
    }

    std::size_t batch() const {
        constexpr std::size_t most_buffered = 1 << 22, longest = 4096;
        return std::clamp(most_buffered / larger(buffers_, 1), Buffer::longest_peek, longest);
    }

    std::size_t block_size() const {
        // Setting up a block's rows, and adding up its sums, costs about as much as a strip.
        constexpr std::size_t fewest_strips = 32;
        const std::size_t strips = to_count(usual_block_cost / cost_) / length;
        return length * std::max({strips, fewest_strips, buffers_ > 0 ? 2 * batch() / length : 0});
    }

    // Returns the sums, without their parts.
    std::vector<double> run_block(std::span<double> times, Context& context,
                                  const simd::ScheduleKernels& kernels) const {
        constexpr std::size_t stretch = 16;  // nodes, whose durations stay in the first-level cache
        const std::size_t sum_count = nodes() * simd::Strip::sum_count;
        AlignedRoom room;
        double* ends = room.for_numbers(rows() * length + sum_count * lanes);
        simd::Strip strip = layout_.strip();
        strip.latest = ends + length;
        strip.earliest = strip.latest + length;
        strip.rows = strip.earliest + length;
        strip.lengths = strip.rows + nodes() * length;
        strip.group_rows = strip.lengths + sources_.size() * length;
        strip.sums = strip.group_rows + layout_.group_rows() * length;
        RowFiller<Law> filler(project_, sources_, context, batch());
        for (std::size_t first = 0; first < times.size(); first += length) {
            strip.counted = smaller(length, times.size() - first);
            std::fill_n(strip.latest, length, no_edge);
            std::fill_n(strip.earliest, length, 0.0);
            filler.fill(nodes(), sources_.size(), strip.lengths + nodes() * length, length);
            for (std::size_t node = 0; node < nodes(); node += stretch) {
                context.control.check();
                filler.fill(node, smaller(node + stretch, nodes()), strip.lengths + node * length,
                            length);
                kernels.forward(strip, node, smaller(node + stretch, nodes()));
            }
            layout_.reset_groups(strip);
            kernels.backward(strip, ends);
            for (std::size_t i = 0; i < strip.counted; ++i) {
                in_range(strip.latest[i], 1);
                times[first + i] = ends[i];
            }
            context.control.report(strip.counted);
        }
        std::vector<double> sums(sum_count);
        for (std::size_t i = 0; i < sum_count; ++i) {
            sums[i] = std::accumulate(strip.sums + i * lanes, strip.sums + (i + 1) * lanes, 0.0);
        }
        return sums;
    }

    const Project<Law>& project_;
    Network network_;
    StripLayout layout_;
    Schedule plan_;
    std::vector<Source<Law>> sources_;  // those of the nodes in order, and then the random lags
    std::size_t buffers_ = 0;           // the sources with costly calls
    double cost_ = 0;
};

}  // namespace maxgrowth::detail

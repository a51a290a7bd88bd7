// Jobs of independent scenarios of one project.
#pragma once

#include <cmath>

#include "maxgrowth/graphs/path_ends.hpp"
#include "maxgrowth/run/aligned_room.hpp"
#include "maxgrowth/run/blocks.hpp"
#include "maxgrowth/run/limits.hpp"
#include "maxgrowth/scheduling/network.hpp"
#include "maxgrowth/scheduling/sources.hpp"

namespace maxgrowth::detail {

// It throws if the project is not sound. The project must outlive it. It is immutable, so threads
// share it.
template <ChargeSampler Law>
class Scenarios {
public:
    Scenarios(const Project<Law>& project, const Control& control)
        : project_(project), network_(sorted(project, control), links_of(project)) {
        sources_.resize(network_.size());
        for (std::size_t task = 0; task < network_.size(); ++task) {
            sources_[network_.place_of(task)] = source_of(project.durations[task], task, {});
        }
        for (const auto& link : project.links) {
            if (const auto lag = source_of(link.lag, link.task, link.predecessor); lag.law) {
                sources_.push_back(lag);
            }
        }
        cost_ = cost::scheduled_task * static_cast<double>(network_.size() + network_.links());
        for (const Source<Law>& source : sources_) {
            cost_ += source.law != nullptr ? law::traits(*source.law).draw_cost : 0;
            buffers_ += source.has_costly_calls ? 1 : 0;
        }
    }

    // Nominal nanoseconds a scenario, and bytes a thread.
    double cost() const { return cost_; }
    double memory() const {
        const std::size_t rows = sources_.size() * length;
        const std::size_t sums = network_.size() * simd::Strip::sum_count * lanes;
        return sizeof(double) * static_cast<double>(rows + sums + buffers_ * batch());
    }

    // Fills `times`, and returns the rest of the schedule. It reports scenarios.
    Schedule run(std::span<double> times, std::uint64_t seed, const Execution& execution,
                 const simd::ScheduleKernels& kernels = schedule_kernels()) const {
        const std::size_t size = block_size();
        std::vector<double> totals(network_.size() * simd::Strip::sum_count);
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
        const auto means = [&](simd::Strip::Sum sum) {
            std::vector<double> by_task(network_.size());
            for (std::size_t task = 0; task < by_task.size(); ++task) {
                by_task[task] = totals[network_.place_of(task) * simd::Strip::sum_count + sum] /
                                static_cast<double>(times.size());
            }
            return by_task;
        };
        using enum simd::Strip::Sum;
        return {{}, means(of_criticality), means(of_start), means(of_slack)};
    }

private:
    static constexpr std::size_t length = simd::Strip::length;
    static constexpr std::size_t most_waiting_sums = 1 << 20;

    static Digraph sorted(const Project<Law>& project, const Control& control) {
        const std::size_t tasks = project.durations.size();
        if (tasks == 0 || tasks + project.links.size() >= UINT32_MAX) {
            throw std::invalid_argument("a project needs from one task to four billion");
        }
        if (project.target.value_or(0) >= tasks) {
            throw std::invalid_argument("the target is no task of the project");
        }
        std::vector<std::size_t> tails, heads;
        for (const auto& link : project.links) {
            tails.push_back(link.predecessor);
            heads.push_back(link.task);
        }
        Digraph graph(tasks, tails, heads, std::vector<double>(tails.size()), control);
        if (!graph.cycle().empty()) {
            throw std::invalid_argument("the project has a cycle through " +
                                        name_of(project, graph.cycle()[0]));
        }
        return graph;
    }

    // Random lags have their rows in order.
    static std::vector<Network::Link> links_of(const Project<Law>& project) {
        std::vector<Network::Link> links;
        std::uint32_t row = 0;
        for (const auto& [predecessor, task, lag] : project.links) {
            const double* fixed = std::get_if<double>(&lag);
            links.push_back({predecessor, task, fixed != nullptr ? simd::Neighbour::fixed : row++,
                             fixed != nullptr ? *fixed : 0});
        }
        return links;
    }

    Source<Law> source_of(const Duration<Law>& duration, std::size_t task,
                          std::optional<std::size_t> predecessor) const {
        Source<Law> source{
            .law = std::get_if<Law>(&duration), .task = task, .predecessor = predecessor};
        if (source.law != nullptr) {
            source.supremum = source.law->supremum();
            source.needs_checks =
                law::traits(*source.law).needs_checks || law::edge_probability(*source.law) < 1;
            source.has_costly_calls = law::traits(*source.law).batch > Buffer::native_batch;
        } else if (source.fixed = std::get<double>(duration); !std::isfinite(source.fixed)) {
            throw std::invalid_argument(name_of(project_, source) + " must be finite");
        }
        return source;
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
        constexpr std::size_t group = 16;  // tasks, whose durations stay in the first-level cache
        const std::size_t tasks = network_.size(), sum_count = tasks * simd::Strip::sum_count;
        AlignedRoom room;
        double* durations =
            room.for_numbers((group + 3 + sources_.size()) * length + sum_count * lanes);
        double* ends = durations + group * length;
        double* rows = ends + 3 * length;
        simd::Strip strip{.tasks = tasks,
                          .predecessors = network_.predecessors(),
                          .successors = network_.successors(),
                          .target = project_.target ? network_.place_of(*project_.target) : tasks,
                          .tie_tolerance = network_.tie_tolerance(),
                          .counted = length,
                          .rows = rows,
                          .lags = rows + tasks * length,
                          .latest = ends + length,
                          .earliest = ends + 2 * length,
                          .sums = rows + sources_.size() * length};
        RowFiller<Law> filler(project_, sources_, context, batch());
        for (std::size_t first = 0; first < times.size(); first += length) {
            strip.counted = smaller(length, times.size() - first);
            std::fill_n(strip.latest, length, no_edge);
            std::fill_n(strip.earliest, length, 0.0);
            filler.fill(tasks, sources_.size(), rows + tasks * length, length);
            for (std::size_t task = 0; task < tasks; task += group) {
                context.control.check();
                filler.fill(task, smaller(task + group, tasks), durations, length);
                kernels.forward(strip, task, smaller(task + group, tasks), durations);
            }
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
    std::vector<Source<Law>> sources_;  // those of the tasks in order, and then the random lags
    std::size_t buffers_ = 0;           // the sources with costly calls
    double cost_ = 0;
};

}  // namespace maxgrowth::detail

// Jobs of independent scenarios of one project.
#pragma once

#include "maxgrowth/run/blocks.hpp"
#include "maxgrowth/run/limits.hpp"
#include "maxgrowth/scheduling/critical_path.hpp"
#include "maxgrowth/scheduling/strip_runner.hpp"

namespace maxgrowth::detail {

// It throws if the project is not sound. The project must outlive it. It is immutable, so threads
// share it. Its runs report scenarios.
template <ChargeSampler Law>
class Scenarios {
public:
    // `means` are the lengths of the plan.
    Scenarios(const Project<Law>& project, const Lengths& means, const Control& control)
        : project_(project),
          network_(project, means, control),
          draws_(project, network_),
          plan_(CriticalPathMethod(network_, means).schedule()),
          layout_(project, network_, means, plan_),
          cost_without_risks_(cost::scheduled_task *
                                  static_cast<double>(nodes() + network_.all.size()) +
                              draws_.cost) {}

    // The scenario in which every length is at its mean, with no uncertainty or risks.
    const Schedule& plan() const { return plan_; }

    // Whether every scenario is the plan.
    bool is_exact() const { return draws_.is_the_plan; }

    const DrawList<Law>& draws() const { return draws_; }

    // Times that differ by no more than this, relatively, may differ only by rounding.
    double rounding() const { return layout_.strip().tie_tolerance; }

    // Nominal nanoseconds a scenario, and bytes a thread.
    double cost() const { return cost_without_risks_ + draws_.cost_of_risks; }
    double memory() const {
        const std::size_t kept = project_.risks.empty() ? 0 : Runner::kept_rows * nodes() * length;
        return sizeof(double) * static_cast<double>(Runner::numbers(layout_, draws_) + kept +
                                                    draws_.buffers * batch());
    }

    // Fills `times`, and returns the rest of the schedule.
    Schedule run(std::span<double> times, std::uint64_t seed, const Execution& execution,
                 const simd::ScheduleKernels& kernels = schedule_kernels()) const {
        Schedule found = plan_;
        const std::size_t instants = network_.calendars.empty() ? 0 : times.size();
        found.times.clear();
        found.instants.resize(instants);
        for (Milestone& milestone : found.milestones) {
            milestone.times.resize(times.size());
            milestone.instants.resize(instants);
        }
        const auto work = [&](Runner& runner, std::size_t first, std::size_t count) {
            return runner.run(times.subspan(first, count), found, first);
        };
        const std::size_t sums = layout_.off_main().sums();
        add_means(found, totals(sums, times.size(), seed, execution, kernels, work), times);
        return found;
    }

    // On the draws of `run` with this size and seed.
    std::vector<RiskDelay> risk_delays(
        std::size_t size, std::uint64_t seed, const Execution& execution,
        const simd::ScheduleKernels& kernels = schedule_kernels()) const {
        std::vector<RiskDelay> found(project_.risks.size());
        if (found.empty() || is_exact()) {
            return found;
        }
        const auto work = [](Runner& runner, std::size_t /*first*/, std::size_t count) {
            return runner.run_without_each_risk(count);
        };
        const std::vector<double> sums =
            totals(2 * found.size(), size, seed, execution, kernels, work);
        const auto n = static_cast<double>(size);
        for (std::size_t risk = 0; risk < found.size(); ++risk) {
            const double mean = sums[2 * risk] / n;
            const double variance = larger(sums[2 * risk + 1] / n - mean * mean, 0);
            found[risk] = {mean, size > 1 ? std::sqrt(variance / (n - 1)) : infinity};
        }
        return found;
    }

private:
    using Runner = StripRunner<Law>;
    using enum simd::Strip::Sum;

    static constexpr std::size_t length = simd::Strip::length;
    static constexpr std::size_t most_waiting_sums = 1 << 20;

    std::size_t nodes() const { return network_.nodes.size(); }

    // Of the `count` sums that work(runner, first, size) gives for each block.
    std::vector<double> totals(std::size_t count, std::size_t size, std::uint64_t seed,
                               const Execution& execution, const simd::ScheduleKernels& kernels,
                               auto work) const {
        const std::size_t each = block_size(), blocks = divide_up(size, each);
        std::vector<double> found(count);
        // Finished blocks wait with their sums, so only so many are started at a time.
        const std::size_t round = larger(most_waiting_sums / count, 8 * execution.threads);
        for (std::size_t first = 0; first < blocks; first += round) {
            Execution counted = execution;
            if (execution.poll) {
                counted.poll = [&](std::uint64_t done) { execution.poll(first * each + done); };
            }
            run_blocks(
                first, smaller(first + round, blocks), counted,
                [&](std::uint64_t block, Control& control) {
                    Context context({seed, 0, block}, control);
                    RiskDraws risks(project_, draws_, seed, block * each, control);
                    Runner runner(project_, layout_, draws_, context, risks, batch(), kernels);
                    return work(runner, block * each, smaller(size - block * each, each));
                },
                [&](const std::vector<double>& sums) {
                    std::ranges::transform(sums, found, found.begin(), std::plus{});
                });
        }
        return found;
    }

    // `found` starts as the plan.
    void add_means(Schedule& found, std::span<const double> totals,
                   std::span<const double> times) const {
        // A smaller variance, against the mean square, is what rounding leaves of none.
        constexpr double least_variance = 1e-11;
        const auto n = static_cast<double>(times.size());
        const auto [lateness, spread] = lateness_and_spread(times);
        std::vector<double> starts(network_.tasks), ends(starts);  // in each node's own times
        for (std::size_t task = 0; task < network_.tasks; ++task) {
            const auto mean = [&](simd::Strip::Sum sum) {
                return totals[layout_.place_of(task) * sum_count + sum] / n;
            };
            const Node& node = network_.nodes[task];
            const double duration = layout_.planned(task) + mean(of_excess);
            double start = starts[task] = mean(of_start);
            found.end[task] = ends[task] =
                node.works_on == absent ? start + duration
                                        : network_.calendars.moved(start, duration, node.works_on);
            if (const std::uint32_t off = layout_.off_main().place_of(task); off != simd::no_row) {
                const std::size_t sum = layout_.off_main().all()[off].sums;
                start = totals[sum] / n;
                found.end[task] = totals[sum + 1] / n;
                if (node.works_on != absent) {
                    starts[task] = typical_instant(starts[task], start);
                    ends[task] = typical_instant(ends[task], found.end[task]);
                }
            }
            if (node.started == absent) {
                found.start[task] = start;
            }
            found.slack[task] = mean(of_slack);
            found.criticality[task] = mean(of_criticality);
            const double variance = mean(of_square) - mean(of_excess) * mean(of_excess);
            const double noise = network_.is_group(task) ? rounding() * found.end[task] : 0;
            if (spread > 0 && variance > least_variance * mean(of_square) + noise * noise) {
                const double covariance = mean(of_product) - mean(of_excess) * lateness;
                found.sensitivity[task] =
                    std::clamp(covariance / std::sqrt(variance) / spread, -1.0, 1.0);
            }
        }
        if (!network_.calendars.empty()) {
            add_instants(found, network_, starts, ends);
        }
    }

    // A mean of instants may be on a day off that none of them is on. Unless it agrees with the
    // mean time on the main calendar, as it does if they are all one, that gives the day.
    double typical_instant(double mean_instant, double mean_time) const {
        const WorkingTime& main_calendar = network_.calendars[Calendars::main_calendar];
        const bool agrees =
            std::abs(main_calendar.work_at(mean_instant) - mean_time) <= main_calendar.rounding();
        return agrees ? mean_instant : main_calendar.instant_at(mean_time, Event::finish);
    }

    // The mean of the times less the plan's, and their standard deviation, or 0 if that is
    // rounding.
    std::pair<double, double> lateness_and_spread(std::span<const double> times) const {
        const auto n = static_cast<double>(times.size());
        double offset = 0, square = 0;  // from the first, so that equal times give exactly 0
        for (const double time : times) {
            offset += (time - times[0]) / n;
        }
        for (const double time : times) {
            square += (time - times[0] - offset) * (time - times[0] - offset) / n;
        }
        const bool varies = std::sqrt(square) > rounding() * std::abs(times[0] + offset);
        return {times[0] - plan_.times[0] + offset, varies ? std::sqrt(square) : 0};
    }

    std::size_t batch() const {
        constexpr std::size_t most_buffered = 1 << 22, longest = 4096;
        return std::clamp(most_buffered / larger(draws_.buffers, 1), Buffer::longest_peek, longest);
    }

    // It decides the draws of the durations, so it must not depend on the risks. It is at least
    // one of their periods, beside which setting up a block's rows costs little.
    std::size_t block_size() const {
        constexpr std::size_t period = RiskDraws<Law>::period;
        const std::size_t for_buffers = draws_.buffers > 0 ? 2 * batch() : 0;
        const std::size_t wanted = to_count(usual_block_cost / cost_without_risks_);
        return period * (std::max({wanted, for_buffers, period}) / period);
    }

    const Project<Law>& project_;
    Network network_;
    DrawList<Law> draws_;
    Schedule plan_;
    StripLayout layout_;
    double cost_without_risks_;
};

}  // namespace maxgrowth::detail

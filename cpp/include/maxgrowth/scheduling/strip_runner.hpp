// Runs the strips of one block.
#pragma once

#include "maxgrowth/run/aligned_room.hpp"
#include "maxgrowth/scheduling/kernels.hpp"
#include "maxgrowth/scheduling/risk_draws.hpp"
#include "maxgrowth/scheduling/strip_layout.hpp"

namespace maxgrowth::detail {

// Its two kinds of run draw the same numbers. It serves one of them, once, and must
// not outlive its arguments.
template <ChargeSampler Law>
class StripRunner {
public:
    static constexpr std::size_t length = simd::Strip::length;
    static constexpr std::size_t kept_rows = 3;  // for each node, by a run without each risk

    StripRunner(const Project<Law>& project, const StripLayout& layout, const DrawList<Law>& draws,
                Context& context, RiskDraws<Law>& risks, std::size_t batch,
                const simd::ScheduleKernels& kernels)
        : project_(project),
          layout_(layout),
          draws_(draws),
          context_(context),
          risks_(risks),
          kernels_(kernels),
          filler_(project, context, length, batch),
          strip_(layout.strip()),
          criticalities_(layout.critical_rows()) {
        strip_.exposures = draws.exposures.data();
        strip_.effects = draws.effect_rows.data();
        strip_.latest = room_.for_numbers(numbers(layout, draws));
        strip_.rows = strip_.latest + length;
        strip_.lengths = strip_.rows + strip_.nodes * length;
        strip_.risk_rows = strip_.lengths + (strip_.nodes + draws.lags.size()) * length;
        strip_.group_rows = strip_.risk_rows + draws.effects.size() * length;
        strip_.critical_starts = strip_.group_rows + layout.group_rows() * length;
        strip_.sums = strip_.critical_starts + layout.critical_rows() * length;
        strip_.criticalities = criticalities_.data();
    }

    // How many it keeps.
    static std::size_t numbers(const StripLayout& layout, const DrawList<Law>& draws) {
        const std::size_t nodes = draws.durations.size();
        const std::size_t rows = 1 + 2 * nodes + draws.lags.size() + draws.effects.size() +
                                 layout.group_rows() + layout.critical_rows();
        return rows * length + layout.off_main().sums() * lanes;
    }

    // Fills `times`, and from the scenario `offset` on the instants and the milestones of `found`.
    // It returns the strip's sums, without their parts.
    std::vector<double> run(std::span<double> times, Schedule& found, std::size_t offset) {
        const std::vector<EndTables>& tables = layout_.off_main().ends();
        for (std::size_t first = 0; first < times.size(); first += length) {
            strip_.counted = smaller(length, times.size() - first);
            const Row ends = draw_and_pass_forward(strip_.lengths);
            keep(project_ends(), tables[0].to_clock, found.instants, offset + first);
            for (std::size_t k = 0; k < found.milestones.size(); ++k) {
                const double* row = strip_.rows + layout_.place_of_milestone(k) * length;
                keep(row, tables[k + 1].to_main, found.milestones[k].times, offset + first);
                keep(row, tables[k + 1].to_clock, found.milestones[k].instants, offset + first);
            }
            layout_.reset_groups(strip_);
            kernels_.backward(strip_, ends.data());
            for (std::size_t i = 0; i < strip_.counted; ++i) {
                in_range(strip_.latest[i], 1);
                times[first + i] = ends[i];
            }
            context_.control.report(strip_.counted);
        }
        std::vector<double> sums(layout_.off_main().sums());
        for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] = std::accumulate(strip_.sums + i * lanes, strip_.sums + (i + 1) * lanes, 0.0);
        }
        return sums;
    }

    // For each risk in turn, the sum of what the end gains without it, and the sum of the squares.
    std::vector<double> run_without_each_risk(std::size_t size) {
        std::vector<double> sums(2 * project_.risks.size());
        AlignedRoom room;
        const std::size_t each = strip_.nodes * length;
        double* const numbers = room.for_numbers(kept_rows * each);
        const Kept kept{numbers, numbers + each, numbers + 2 * each};
        std::vector<simd::Exposure> factors_alone = draws_.exposures;
        for (simd::Exposure& exposure : factors_alone) {
            exposure.delays = 0;
        }
        strip_.counted = 0;
        simd::Strip before_delays = strip_;
        before_delays.exposures = factors_alone.data();
        before_delays.lengths = kept.multiplied;
        for (std::size_t first = 0; first < size; first += length) {
            const std::size_t count = smaller(length, size - first);
            const Row with = draw_and_pass_forward(kept.draws);
            kernels_.apply_risks(before_delays, 0, strip_.nodes, kept.draws);
            std::copy_n(strip_.lengths, each, kept.durations);
            for (std::size_t risk = 0; risk < project_.risks.size(); ++risk) {
                const Row without = ends_without(risk, kept, with);
                for (std::size_t i = 0; i < count; ++i) {
                    sums[2 * risk] += with[i] - without[i];
                    sums[2 * risk + 1] += (with[i] - without[i]) * (with[i] - without[i]);
                }
            }
            context_.control.report(count);
        }
        return sums;
    }

private:
    using Row = std::array<double, length>;

    // Each has a row for every node: its draws, those after all factors, and after all delays too.
    struct Kept {
        double *draws, *multiplied, *durations;
    };

    // The nodes' draws go to `rows`.
    Row draw_and_pass_forward(double* rows) {
        filler_.fill(draws_.lags, strip_.lengths + strip_.nodes * length);
        risks_.fill(strip_.risk_rows);
        return pass_forward([&](std::size_t first, std::size_t end) {
            filler_.fill(std::span(draws_.durations).subspan(first, end - first),
                         rows + first * length);
            kernels_.apply_risks(strip_, first, end, rows);
        });
    }

    // Returns the project's ends. `make_durations(first, end)` comes before each stretch of nodes.
    Row pass_forward(auto make_durations) {
        constexpr std::size_t stretch = 16;  // nodes, whose durations stay in the first-level cache
        std::fill_n(strip_.latest, length, no_edge);
        for (std::size_t node = 0; node < strip_.nodes; node += stretch) {
            const std::size_t end = smaller(node + stretch, strip_.nodes);
            context_.control.check();
            make_durations(node, end);
            kernels_.forward(strip_, node, end);
        }
        return converted(project_ends(), layout_.off_main().ends()[0].to_main);
    }

    // After a forward pass, in the times of the node that ends the project.
    const double* project_ends() const {
        return strip_.target < strip_.nodes ? strip_.rows + strip_.target * length : strip_.latest;
    }

    Row converted(const double* row, const ConversionTable* table) const {
        Row found;  // NOLINT(*-member-init): it is filled next
        if (table == nullptr) {
            std::copy_n(row, length, found.begin());
        } else {
            kernels_.convert(*table, row, found.data());
        }
        return found;
    }

    void keep(const double* row, const ConversionTable* table, std::span<double> all,
              std::size_t first) const {
        if (!all.empty()) {
            std::copy_n(converted(row, table).begin(), strip_.counted, all.subspan(first).begin());
        }
    }

    // It takes the risk out of its tasks' durations, at a cost that other risks do not raise.
    Row ends_without(std::size_t risk, const Kept& kept, const Row& with) {
        // Taking out a factor beyond these would leave little but rounding.
        constexpr double least_factor = 1e-6, most_factor = 1e6;
        const std::span own(strip_.risk_rows + 2 * risk * length, 2 * length);
        std::array<double, 2 * length> neutral{};
        std::fill_n(neutral.begin(), length, 1.0);
        if (std::ranges::equal(own, neutral)) {
            return with;
        }
        if (const auto [least, most] = std::ranges::minmax(own.first(length));
            least < least_factor || most > most_factor) {
            std::ranges::swap_ranges(own, neutral);
            const Row ends = pass_forward([&](std::size_t first, std::size_t end) {
                kernels_.apply_risks(strip_, first, end, kept.draws);
            });
            std::ranges::swap_ranges(own, neutral);
            std::copy_n(kept.durations, strip_.nodes * length, strip_.lengths);
            return ends;
        }
        Row undoing{}, delays{};
        for (std::size_t i = 0; i < length; ++i) {
            undoing[i] = 1 / own[i] - 1;
            delays[i] = own[length + i];
        }
        for (const std::size_t task : draws_.struck[risk]) {
            const std::size_t row = layout_.place_of(task) * length;
            for (std::size_t i = 0; i < length; ++i) {
                strip_.lengths[row + i] += kept.multiplied[row + i] * undoing[i] - delays[i];
            }
        }
        const Row ends = pass_forward([](std::size_t, std::size_t) {});
        for (const std::size_t task : draws_.struck[risk]) {
            const std::size_t row = layout_.place_of(task) * length;
            std::copy_n(kept.durations + row, length, strip_.lengths + row);
        }
        return ends;
    }

    const Project<Law>& project_;
    const StripLayout& layout_;
    const DrawList<Law>& draws_;
    Context& context_;
    RiskDraws<Law>& risks_;
    const simd::ScheduleKernels& kernels_;
    RowFiller<Law> filler_;
    AlignedRoom room_;
    simd::Strip strip_;
    std::vector<simd::Criticality> criticalities_;
};

}  // namespace maxgrowth::detail

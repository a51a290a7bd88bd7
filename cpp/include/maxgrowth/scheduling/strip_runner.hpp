// Runs the strips of one block.
#pragma once

#include "maxgrowth/run/aligned_room.hpp"
#include "maxgrowth/scheduling/draw_list.hpp"
#include "maxgrowth/scheduling/kernels.hpp"
#include "maxgrowth/scheduling/strip_layout.hpp"

namespace maxgrowth::detail {

// Its two kinds of run draw the same numbers from one stream. It serves one of them, once, and must
// not outlive its arguments.
template <ChargeSampler Law>
class StripRunner {
public:
    static constexpr std::size_t length = simd::Strip::length;

    StripRunner(const Project<Law>& project, const StripLayout& layout, const DrawList<Law>& draws,
                Context& context, std::size_t batch, const simd::ScheduleKernels& kernels)
        : project_(project),
          layout_(layout),
          draws_(draws),
          context_(context),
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

    // Fills `times`, and `instants` unless it is empty. It returns the strip's sums, without their
    // parts.
    std::vector<double> run(std::span<double> times, std::span<double> instants) {
        for (std::size_t first = 0; first < times.size(); first += length) {
            strip_.counted = smaller(length, times.size() - first);
            const Row ends = draw_and_pass_forward(strip_.lengths);
            if (!instants.empty()) {
                const Row found = ends_on(strip_.calendars->clock());
                std::copy_n(found.begin(), strip_.counted, instants.subspan(first).begin());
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
        double* const kept = room.for_numbers(strip_.nodes * length);
        strip_.counted = 0;
        for (std::size_t first = 0; first < size; first += length) {
            const std::size_t count = smaller(length, size - first);
            const Row with = draw_and_pass_forward(kept);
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

    // The nodes' draws go to `rows`.
    Row draw_and_pass_forward(double* rows) {
        filler_.fill(draws_.lags, strip_.lengths + strip_.nodes * length);
        draw_risks();
        return pass_forward(rows, [&](std::size_t first, std::size_t count) {
            filler_.fill(std::span(draws_.durations).subspan(first, count), rows + first * length);
        });
    }

    void draw_risks() {
        filler_.fill(draws_.effects, strip_.risk_rows);
        Row coins{};
        for (std::size_t risk = 0; risk < project_.risks.size(); ++risk) {
            const double probability = project_.risks[risk].probability;
            double* const factors = strip_.risk_rows + 2 * risk * length;
            context_.rng.fill_uniform(coins);
            for (std::size_t i = 0; i < length; ++i) {
                factors[i] = coins[i] < probability ? factors[i] : 1;
                factors[length + i] = coins[i] < probability ? factors[length + i] : 0;
            }
        }
    }

    // Returns the project's ends. `draw(first, count)` comes before each stretch of nodes.
    Row pass_forward(const double* rows, auto draw) {
        constexpr std::size_t stretch = 16;  // nodes, whose durations stay in the first-level cache
        std::fill_n(strip_.latest, length, no_edge);
        for (std::size_t node = 0; node < strip_.nodes; node += stretch) {
            const std::size_t end = smaller(node + stretch, strip_.nodes);
            context_.control.check();
            draw(node, end - node);
            kernels_.apply_risks(strip_, node, end, rows);
            kernels_.forward(strip_, node, end);
        }
        return ends_on(Calendars::main);
    }

    // The project's, after a forward pass.
    Row ends_on(std::size_t calendar) const {
        Row ends{};
        const bool has_target = strip_.target < strip_.nodes;
        std::copy_n(has_target ? strip_.rows + strip_.target * length : strip_.latest, length,
                    ends.begin());
        if (const ConversionTable* table = layout_.off_main().of_the_end(calendar)) {
            kernels_.convert(*table, ends.data(), ends.data());
        }
        return ends;
    }

    Row ends_without(std::size_t risk, const double* rows, const Row& with) {
        const std::span own(strip_.risk_rows + 2 * risk * length, 2 * length);
        std::array<double, 2 * length> neutral{};
        std::fill_n(neutral.begin(), length, 1.0);
        if (std::ranges::equal(own, neutral)) {
            return with;
        }
        std::ranges::swap_ranges(own, neutral);
        const Row ends = pass_forward(rows, [](std::size_t, std::size_t) {});
        std::ranges::swap_ranges(own, neutral);
        return ends;
    }

    const Project<Law>& project_;
    const StripLayout& layout_;
    const DrawList<Law>& draws_;
    Context& context_;
    const simd::ScheduleKernels& kernels_;
    RowFiller<Law> filler_;
    AlignedRoom room_;
    simd::Strip strip_;
    std::vector<simd::Criticality> criticalities_;
};

}  // namespace maxgrowth::detail

// All that a scenario draws, and how the draws become durations.
#pragma once

#include <algorithm>
#include <set>
#include <vector>

#include "maxgrowth/scheduling/risks.hpp"
#include "maxgrowth/scheduling/sources.hpp"
#include "maxgrowth/scheduling/strip.hpp"

namespace maxgrowth::detail {

// It throws if an uncertainty or a risk is not sound. The project must outlive it.
//
// Risk r has the rows 2 r and 2 r + 1, for its factor and its delay. Every task that it strikes
// reads those same rows, which is all that makes durations correlated.
template <ChargeSampler Law>
struct DrawList {
    DrawList(const Project<Law>& project, const Network& network)
        : uncertainty(uncertainty_by_task(project, network)),
          hashed_names(hashed_names_of(project.risks)) {
        for (const std::size_t node : network.order) {
            add_duration(project, network.nodes[node]);
            durations.back().is_blank = network.is_milestone(node);
        }
        for (std::size_t link = 0; link < project.links.size(); ++link) {
            if (const Source<Law> lag(project, project.links[link].lag, {Purpose::lag, link});
                lag.law != nullptr) {
                lags.push_back(lag);
            }
        }
        add_risks(project, network);
        std::set<const Law*> costly;
        for (const auto* sources : {&durations, &lags}) {
            for (const Source<Law>& source : *sources) {
                is_the_plan = is_the_plan && source.law == nullptr;
                cost += source.law != nullptr ? law::traits(*source.law).draw_cost : 0;
                if (source.has_costly_calls) {
                    costly.insert(source.law);
                }
            }
        }
        buffers = costly.size();
    }

    std::vector<std::optional<std::size_t>> uncertainty;  // by task
    std::vector<std::uint64_t> hashed_names;              // by risk
    std::vector<Source<Law>> durations;                   // of the nodes, in order
    std::vector<Source<Law>> lags;          // the random ones, in the order of the links
    std::vector<Source<Law>> effects;       // by row of the risks
    std::vector<simd::Exposure> exposures;  // of the nodes, in order
    std::vector<std::uint32_t> effect_rows;
    std::vector<std::vector<std::size_t>> struck;  // by risk, its tasks
    bool is_the_plan = true;                       // whether every scenario is
    double cost = 0, cost_of_risks = 0;            // nominal nanoseconds a scenario
    std::size_t buffers = 0;  // the laws with costly calls, but for those of risks

private:
    void add_duration(const Project<Law>& project, const Node& node) {
        Source<Law> source(project, project.durations[node.task], {Purpose::duration, node.task});
        double scale = node.remaining;
        if (const auto index = uncertainty[node.task]; index && source.law == nullptr) {
            scale *= source.fixed;
            source = {
                project, project.uncertainty[*index].factor, {Purpose::uncertainty, node.task}};
            is_the_plan =
                is_the_plan && (scale == 0 || (source.law == nullptr && source.fixed == 1));
        }
        const bool is_fixed = source.law == nullptr || scale == 0;
        durations.push_back(is_fixed ? Source<Law>(scale * source.fixed, source.purpose) : source);
        exposures.push_back({is_fixed ? 1 : scale, 0, 0, 0});
    }

    void add_risks(const Project<Law>& project, const Network& network) {
        std::vector<std::vector<std::uint32_t>> rows(project.risks.empty() ? 0
                                                                           : network.nodes.size());
        for (const Risk<Law>& risk : project.risks) {
            if (!(risk.probability >= 0 && risk.probability <= 1)) {
                throw std::invalid_argument("the probability of " + name_of(risk) +
                                            " must be from 0 to 1");
            }
            struck.push_back(tasks_of(risk, network));
            add_effect({project, risk.factor, {Purpose::factor, struck.size() - 1}}, risk, rows);
            add_effect({project, risk.delay, {Purpose::delay, struck.size() - 1}}, risk, rows);
        }
        for (std::size_t place = 0; place < rows.size(); ++place) {
            std::vector<std::uint32_t>& own = rows[network.order[place]];
            const auto delays = std::stable_partition(own.begin(), own.end(),
                                                      [](auto row) { return row % 2 == 0; });
            if (effect_rows.size() + own.size() >= simd::no_row) {
                throw std::invalid_argument("risks may strike at most four billion tasks in all");
            }
            exposures[place].first = static_cast<std::uint32_t>(effect_rows.size());
            exposures[place].factors = static_cast<std::uint32_t>(delays - own.begin());
            exposures[place].delays = static_cast<std::uint32_t>(own.end() - delays);
            effect_rows.insert(effect_rows.end(), own.begin(), own.end());
        }
        cost_of_risks += cost::risk_effect * static_cast<double>(effect_rows.size());
    }

    // `rows` has, by node, those that it reads.
    void add_effect(const Source<Law>& source, const Risk<Law>& risk,
                    std::vector<std::vector<std::uint32_t>>& rows) {
        const double neutral = source.purpose.is_a_factor() ? 1 : 0;
        const bool matters = risk.probability > 0 && !struck.back().empty() &&
                             (source.law != nullptr || source.fixed != neutral);
        if (matters) {
            is_the_plan = false;
            cost_of_risks += source.law != nullptr ? law::traits(*source.law).draw_cost : 0;
            for (const std::size_t task : struck.back()) {
                rows[task].push_back(static_cast<std::uint32_t>(effects.size()));
            }
        }
        effects.push_back(matters ? source : Source<Law>(neutral, source.purpose));
    }
};

}  // namespace maxgrowth::detail

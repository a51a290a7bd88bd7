// Refuses, before any long work, the laws that stationary chains cannot serve.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/chains/plan.hpp"
#include "maxgrowth/run/limits.hpp"

namespace maxgrowth::detail {

// Every scan would read all the way down to a bound that no charge comes near.
template <Model M>
void require_credible_supremum(const M& model, const TailProfile::Regime& tails, Context& context) {
    constexpr double typical_gains = 50;
    constexpr int batches = 32;
    const double far = typical_gains * tails.gain.typical_move();
    if (model.traits().has_quantile || !(tails.gain.mean > 0) ||
        model.supremum() - tails.edges.back().charge <= far) {
        return;
    }
    std::vector<double> charges(1 << 15);
    double highest = no_edge;
    for (int batch = 0; batch < batches; ++batch) {
        model.fill_edges(context, charges);
        highest = larger(highest, *std::max_element(charges.begin(), charges.end()));
    }
    if (model.supremum() - highest > far) {
        throw WorkLimitError("the highest of a million charges was " +
                             to_text(highest * model.unit()) + ", far below " +
                             to_text(model.supremum() * model.unit()) +
                             ". Either the stated supremum is too high, or charges near it are too "
                             "rare to simulate without a quantile function");
    }
}

// A law with a quantile function is known. Any other may have stated its supremum wrongly.
inline std::string doubt_of_supremum(const Model auto& model) {
    return model.traits().has_quantile ? "" : ", unless the stated supremum is too high";
}

inline void require_moving_front(const Model auto& model, const ChainPlan& plan) {
    if (!(plan.gain.mean > 0)) {
        throw WorkLimitError(
            "charges that move the front are too rare for single steps to measure" +
            doubt_of_supremum(model));
    }
}

inline void require_affordable(const Model auto& model, const ChainPlan& plan, double burn_in) {
    constexpr double longest_start = 1e13;  // nominal nanoseconds, which is hours
    if (!(burn_in * plan.step_cost < longest_start && plan.memory() < most_bytes_per_thread)) {
        const std::string steps =
            burn_in < infinity ? "about " + to_text(std::pow(10, std::round(std::log10(burn_in))))
                               : "countless";
        throw WorkLimitError("charges that move the front are so rare that one chain needs " +
                             steps + " steps to settle, which is out of reach" +
                             doubt_of_supremum(model));
    }
}

}  // namespace maxgrowth::detail

// The law of a landing where only the edges have charges: G(x) is the product of F(x - nu_j).
#pragma once

#include <algorithm>
#include <vector>

#include "maxgrowth/smoothed/cdf_grid.hpp"
#include "maxgrowth/smoothed/kernels.hpp"

namespace maxgrowth::detail {

// Gives G at a quadrature's nodes, as simd::Nodes::cdf holds it. It reuses its arrays.
class EdgeLanding {
public:
    // G just under the top, from F there.
    static double below_top(double below) { return below; }

    // At all the nodes of the table. Returns the nominal nanoseconds a state.
    static double quickly(const simd::FrontKernels& kernels, const CdfGrid& grid, Snapshot states,
                          std::size_t most_ranks, const simd::Nodes& nodes, double* out) {
        constexpr double used_ranks = 0.3;  // most states need far fewer than the rule allows
        states.ranks = std::min(states.ranks, most_ranks);
        kernels.tabulated_products(grid.table(), states, nodes.shifts, out);
        return used_ranks * static_cast<double>(most_ranks) *
               (cost::front_rank + cost::front_factor * static_cast<double>(nodes.grid.nodes));
    }

    // At the slots of `out` from `first` on, by the law's own cdf. Nodes that lie below the last
    // top particle stay 0. Returns the nominal nanoseconds for all eight states.
    double exactly(const simd::FrontKernels& /*kernels*/, const CdfGrid& /*grid*/,
                   const CdfSource& law, Snapshot states, const simd::Nodes& nodes,
                   const simd::Lanes& last, std::size_t first, std::span<double> out) {
        constexpr std::size_t longest_call = 65536;
        const simd::Grid& grid = nodes.grid;
        double cost = 0;
        for (std::size_t slot = first; slot < out.size(); ++slot) {
            const std::size_t lane = slot % lanes;
            const double* front = states.top + lane;
            const double x = nodes.position(slot);
            if (x < last[lane] - grid.spacing) {
                continue;
            }
            out[slot] = 1;
            for (std::size_t j = 0; j < states.ranks; ++j) {
                const double charge = x + (*front - *(front - j * lanes));
                if (!(charge < grid.top)) {
                    break;
                }
                arguments_.push_back(charge);
                slots_.push_back(slot);
            }
            cost += arguments_.size() > longest_call ? flush(law, out) : 0;
        }
        return cost + flush(law, out);
    }

private:
    double flush(const CdfSource& law, std::span<double> out) {
        const double cost = law.evaluate(arguments_);
        for (std::size_t i = 0; i < arguments_.size(); ++i) {
            out[slots_[i]] *= arguments_[i];
        }
        arguments_.clear();
        slots_.clear();
        return cost;
    }

    std::vector<double> arguments_;
    std::vector<std::size_t> slots_;
};

}  // namespace maxgrowth::detail

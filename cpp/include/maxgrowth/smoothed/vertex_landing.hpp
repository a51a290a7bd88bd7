// The law of a landing in a task graph, whose edges have a few charges and whose vertices have a
// cdf. An offer is a particle's position plus one of those charges. If the offer y_j is the best of
// a step with probability a_j, then G(x) = 1 - the sum of a_j (1 - F_v(x - y_j)).
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "maxgrowth/particles/outcomes.hpp"
#include "maxgrowth/smoothed/cdf_grid.hpp"
#include "maxgrowth/smoothed/kernels.hpp"

namespace maxgrowth::detail {

// Gives G at a quadrature's nodes, as EdgeLanding does. Offers are kept less the highest charge,
// which the law's cdf includes.
class VertexLanding {
public:
    explicit VertexLanding(const std::vector<Atom>& edges) : edges_(edges) {}

    double below_top(double below) const { return 1 - (1 - edges_.miss(0)) * (1 - below); }

    // By the quick form, of at most so many.
    std::size_t ranks_to_read(std::size_t most) const {
        return smaller(most, ranks_for(least_quick_chance));
    }

    // Offers lie ever closer together, so it takes ever longer runs of them at their mean.
    double quickly(const simd::FrontKernels& kernels, const CdfGrid& grid, Snapshot states,
                   std::size_t most_ranks, const simd::Nodes& nodes, double* out) {
        constexpr std::size_t earlier_offers_for_a_run = 4;
        states.ranks = std::min(states.ranks, most_ranks);
        const Offers all = offers(states, least_quick_chance);
        runs_.clear();
        for (std::size_t first = 0; first < all.positions.ranks;) {
            const std::size_t end =
                smaller(first + 1 + first / earlier_offers_for_a_run, all.positions.ranks);
            simd::Lanes chance{}, moment{};
            for (; first < end; ++first) {
                const double *position = all.positions.top - first * lanes,
                             *own = all.chances + first * lanes;
                for (std::size_t k = 0; k < lanes; ++k) {
                    chance[k] += own[k];
                    moment[k] += own[k] * larger(position[k] - all.positions.top[k], far_behind);
                }
            }
            for (std::size_t k = 0; k < lanes; ++k) {
                moment[k] = chance[k] > 0 ? moment[k] / chance[k] : no_edge;
            }
            runs_.add(moment, chance);
        }
        const Offers runs = runs_.view();
        kernels.tabulated_sums(grid.table(), runs.positions, runs.chances, nodes.shifts, out);
        return listing_cost(all) + table_cost(runs, nodes.grid.nodes);
    }

    // The table serves for every offer, and the law's own cdf corrects it at a few random ones. G
    // is then right on average, which is enough, since the expected rise is linear in G.
    double exactly(const simd::FrontKernels& kernels, const CdfGrid& grid, const CdfSource& law,
                   Snapshot states, const simd::Nodes& nodes, const simd::Lanes& last,
                   std::size_t first, std::span<double> out) {
        const std::size_t tabulated = grid.table().grid.nodes * lanes;
        double cost = 0;
        if (first == 0) {
            const Offers all = offers(states, Outcomes::negligible);
            kernels.tabulated_sums(grid.table(), all.positions, all.chances, nodes.shifts,
                                   out.data());
            choose_samples(all, nodes.shifts);
            cost = lanes * (listing_cost(all) + table_cost(all, tabulated / lanes));
        }
        arguments_.clear();
        slots_.clear();
        for (std::size_t slot = first; slot < out.size(); ++slot) {
            const double x = nodes.position(slot);
            if (x < last[slot % lanes] - nodes.grid.spacing) {
                out[slot] = 0;
                continue;
            }
            out[slot] = slot < tabulated ? out[slot] : 1;
            for (const double behind : sampled_[slot % lanes]) {
                if (x + behind < law.top) {
                    out[slot] -= (slot < tabulated ? grid.at(x + behind) : 1) / samples;
                    if (x + behind > law.least_argument) {
                        arguments_.push_back(x + behind);
                        slots_.push_back(slot);
                    }
                }
            }
        }
        cost += law.evaluate(arguments_);
        for (std::size_t i = 0; i < arguments_.size(); ++i) {
            out[slots_[i]] += arguments_[i] / samples;
        }
        return cost;
    }

private:
    static constexpr std::size_t samples = 4;
    static constexpr double least_quick_chance = 2e-4;
    static constexpr double far_behind = -1e100;  // for a missing particle

    // From the highest down. That of place j has its chance at chances[8 j + lane].
    struct Offers {
        Snapshot positions;
        const double* chances;
    };

    class OfferList {
    public:
        void clear() {
            positions_.clear();
            chances_.clear();
        }

        void add(const simd::Lanes& positions, const simd::Lanes& chances) {
            positions_.push_back(positions);
            chances_.push_back(chances);
        }

        // Once, after the last is added.
        Offers view() {
            std::ranges::reverse(positions_);
            return {{positions_.back().data(), positions_.size()}, chances_.front().data()};
        }

    private:
        std::vector<simd::Lanes> positions_, chances_;
    };

    // So many particles all lack an edge of the highest charge with at most this chance.
    std::size_t ranks_for(double chance) const {
        const double miss = edges_.miss(0);
        return to_count(miss > 0 ? std::ceil(std::log(chance) / -std::abs(std::log(miss))) : 1);
    }

    // Until the chance that no offer so far is taken is under `least_chance`.
    Offers offers(Snapshot states, double least_chance) {
        if (edges_.size() > 1) {
            return merged_offers(states, least_chance);
        }
        const double miss = edges_.miss(0);
        states.ranks = smaller(states.ranks, ranks_for(least_chance));
        while (by_rank_.size() < states.ranks) {
            const double chance = by_rank_.empty() ? 1 - miss : miss * by_rank_.back()[0];
            by_rank_.emplace_back().fill(chance);
        }
        return {states, by_rank_.front().data()};
    }

    Offers merged_offers(Snapshot states, double least_chance) {
        merged_.clear();
        next_ranks_.assign(lanes * edges_.size(), 0);
        simd::Lanes rest{};
        rest.fill(1);
        for (bool more = true; more;) {
            simd::Lanes positions{}, chances{};
            more = false;
            for (std::size_t k = 0; k < lanes; ++k) {
                const auto next = std::span(next_ranks_).subspan(k * edges_.size(), edges_.size());
                std::size_t best = 0;
                positions[k] = no_edge;
                for (std::size_t a = 0; a < next.size(); ++a) {
                    const double particle =
                        next[a] < states.ranks ? *(states.top + k - next[a] * lanes) : no_edge;
                    const double offer =
                        (particle - states.top[k]) + (edges_.charge(a) - edges_.supremum());
                    best = offer > positions[k] ? a : best;
                    positions[k] = larger(offer, positions[k]);
                }
                if (positions[k] > no_edge) {
                    ++next[best];
                    chances[k] = rest[k] * (1 - edges_.miss(best));
                    rest[k] *= edges_.miss(best);
                    more = more || rest[k] > least_chance;
                }
            }
            merged_.add(positions, chances);
        }
        return merged_.view();
    }

    // One offer from each of `samples` equal parts of the chance. The last digits of a shift are a
    // uniform number that has no bearing on where the nodes lie.
    void choose_samples(const Offers& all, const double* shifts) {
        constexpr double first_digits = 0x1p26;
        for (std::size_t k = 0; k < lanes; ++k) {
            double left = std::fmod(shifts[k] * first_digits, 1) / samples;
            std::size_t j = 0;
            for (double& behind : sampled_[k]) {
                for (; j < all.positions.ranks && all.chances[j * lanes + k] <= left; ++j) {
                    left -= all.chances[j * lanes + k];
                }
                const double* front = all.positions.top + k;
                behind = j < all.positions.ranks ? *front - *(front - j * lanes) : infinity;
                left += 1.0 / samples;
            }
        }
    }

    double listing_cost(const Offers& all) const {
        const double each =
            edges_.size() > 1
                ? cost::copied_rank + cost::atom_offer * static_cast<double>(edges_.size())
                : cost::lane_rank;
        return each * static_cast<double>(all.positions.ranks);
    }

    static double table_cost(const Offers& offers, std::size_t nodes) {
        return static_cast<double>(offers.positions.ranks) *
               (cost::front_rank + cost::front_factor * static_cast<double>(nodes));
    }

    Outcomes edges_;
    std::vector<simd::Lanes> by_rank_;  // the chances of the offers of a single charge
    OfferList merged_, runs_;
    std::vector<std::size_t> next_ranks_;                       // by lane and charge
    std::array<std::array<double, samples>, lanes> sampled_{};  // how far behind the highest offer
    std::vector<double> arguments_;
    std::vector<std::size_t> slots_;
};

}  // namespace maxgrowth::detail

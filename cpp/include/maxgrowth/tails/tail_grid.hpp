// A coarse picture of a law's upper tail, from its quantile function or else from a sample.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "maxgrowth/model/model.hpp"

namespace maxgrowth::detail {

// P(w >= charge) is at least `tail`.
struct TailPoint {
    double tail;
    double charge;
};

// By falling tail and rising charge. It lies below the law, so sums over it are lower bounds.
using TailGrid = std::vector<TailPoint>;

// Further out, a quantile that is computed from 1 - tail is rounding error.
inline constexpr double finest_tail = 1e-15;

// The first point that is no more frequent than this share of the grid's mass, or else the last.
inline TailPoint rarer_than(const TailGrid& grid, double share) {
    return *std::find_if(grid.begin(), grid.end() - 1, [&](const TailPoint& point) {
        return point.tail <= share * grid.front().tail;
    });
}

inline double mass_at(const TailGrid& grid, std::size_t i) {
    return grid[i].tail - (i + 1 < grid.size() ? grid[i + 1].tail : 0);
}

inline double median(const TailGrid& grid) { return rarer_than(grid, 0.5).charge; }

inline std::vector<double> grid_tails() {
    constexpr double thinning = 0.6;  // sums over the grid are then right to within this factor
    std::vector<double> tails{0.999, 0.98};
    for (int tenths = 9; tenths > 1; --tenths) {
        tails.push_back(0.1 * tenths);
    }
    while (tails.back() > finest_tail) {
        tails.push_back(thinning * tails.back());
    }
    return tails;
}

inline TailGrid grid_from_quantile(double mass, auto upper_quantile,
                                   std::vector<double> tails = grid_tails()) {
    for (double& tail : tails) {
        tail *= mass;
    }
    std::vector<double> charges = tails;
    upper_quantile(charges);
    TailGrid grid;
    for (std::size_t i = 0; i < tails.size(); ++i) {
        if (charges[i] > no_edge) {
            grid.push_back({tails[i], charges[i]});
        }
    }
    return grid;
}

// Draws until enough charges are positive or `most` are drawn, keeping only the highest.
inline TailGrid grid_from_sample(double mass, std::uint64_t most, auto fill) {
    constexpr std::size_t kept = 4096;
    constexpr std::size_t enough = 256;  // to know their share within a fifth
    constexpr std::size_t fewest = 16;   // with fewer, a share has no useful lower bound
    std::vector<double> top;
    std::uint64_t drawn = 0;
    for (std::size_t batch = kept; drawn == 0 || (drawn < most && top[enough] <= 0);
         batch = 8 * kept) {
        top.resize(top.size() + batch);
        fill(std::span(top).last(batch));
        drawn += batch;
        std::nth_element(top.begin(), top.begin() + kept - 1, top.end(), std::greater{});
        top.resize(kept);
        std::nth_element(top.begin(), top.begin() + enough, top.end(), std::greater{});
    }
    std::sort(top.begin(), top.end(), std::greater{});
    TailGrid grid;
    for (std::size_t rank = kept; rank >= fewest; rank = rank * 4 / 5) {
        // Three standard deviations under the observed share.
        const double count = static_cast<double>(rank) - 3 * std::sqrt(static_cast<double>(rank));
        if (top[rank - 1] > no_edge) {
            grid.push_back({mass * count / static_cast<double>(drawn), top[rank - 1]});
        }
    }
    return grid;
}

template <Model M>
TailGrid edge_tails(const M& model, Context& context, std::uint64_t most_draws) {
    if (model.traits().has_quantile) {
        return grid_from_quantile(model.edge_probability(),
                                  [&](std::span<double> tails) { model.upper_quantile(tails); });
    }
    return grid_from_sample(model.edge_probability(), most_draws,
                            [&](std::span<double> out) { model.fill_edges(context, out); });
}

template <Model M>
TailGrid vertex_tails(const M& model, Context& context, std::uint64_t most_draws) {
    if (!model.has_vertex_charges()) {
        return {{1, 0}};
    }
    if (model.vertex_traits().has_quantile) {
        return grid_from_quantile(
            1, [&](std::span<double> tails) { model.vertex_upper_quantile(tails); });
    }
    return grid_from_sample(
        1, most_draws, [&](std::span<double> out) { model.fill_vertex_charges(context, out); });
}

// Lower bounds on the first two moments of (w + v)^+, the least that a step adds to the front.
struct Gain {
    double mean = 0;
    double second_moment = 0;

    // The size of a typical move of the front, and about how many steps one takes.
    double typical_move() const { return second_moment / mean; }
    double steps_per_move() const { return typical_move() / mean; }
};

inline Gain least_gain(const TailGrid& edges, TailGrid vertices) {
    // Rare huge vertex charges do not slow the system's renewal, but would swamp these moments.
    constexpr double rare_share = 1e-3;
    const auto gains = [&](const TailPoint& v) {
        return !edges.empty() && edges[0].charge + v.charge > 0;
    };
    if (const auto first = std::find_if(vertices.begin(), vertices.end(), gains);
        first != vertices.end()) {
        std::erase_if(vertices, [rare = rare_share * first->tail](const TailPoint& v) {
            return v.tail < rare;
        });
    }
    Gain gain;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        for (std::size_t j = 0; j < vertices.size(); ++j) {
            const double step = larger(edges[i].charge + vertices[j].charge, 0);
            const double share = mass_at(edges, i) * mass_at(vertices, j) * step;
            gain.mean += share;
            gain.second_moment += share * step;
        }
    }
    return gain;
}

// A lower bound on E[(w + v)^+], and so on C, that is short by at most about this share. The laws
// must have quantile functions.
template <Model M>
double least_speed(const M& model, double resolution) {
    std::vector<double> tails;
    for (double tail = 1 - 1e-9; tail > finest_tail; tail -= resolution * tail * (1 - tail)) {
        tails.push_back(tail);
    }
    const TailGrid edges = grid_from_quantile(
        model.edge_probability(), [&](std::span<double> at) { model.upper_quantile(at); }, tails);
    const TailGrid vertices = grid_from_quantile(
        1, [&](std::span<double> at) { model.vertex_upper_quantile(at); }, tails);
    // As the edge charge rises, ever lower vertex charges give a gain.
    double total = 0;
    double share = 0;
    double sum = 0;
    std::size_t next = vertices.size();
    for (std::size_t i = 0; i < edges.size(); ++i) {
        for (; next > 0 && edges[i].charge + vertices[next - 1].charge > 0; --next) {
            share += mass_at(vertices, next - 1);
            sum += mass_at(vertices, next - 1) * vertices[next - 1].charge;
        }
        total += mass_at(edges, i) * (share * edges[i].charge + sum);
    }
    return total;
}

// The lower end of an interval for C, raised to the mean gain if it is below that.
template <Model M>
double at_least_the_mean_gain(const M& model, double low) {
    constexpr double coarse = 0.05;
    constexpr double fine = 2e-3;
    const auto speed = [&](double resolution) {
        return model.mean_of([&](const M& regime) { return least_speed(regime, resolution); });
    };
    if (!model.has_quantiles() || low > (1 + 2 * coarse) * speed(coarse)) {
        return low;
    }
    return larger(low, speed(fine));
}

}  // namespace maxgrowth::detail

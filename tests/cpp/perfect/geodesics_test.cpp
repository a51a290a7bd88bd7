// The labels of merging geodesics, against the O(n^2) recursions on a given matrix.
#include <gtest/gtest.h>

#include <numeric>

#include "maxgrowth/discrete.hpp"
#include "maxgrowth/perfect/labelled_levels.hpp"
#include "maxgrowth/perfect/labelled_particles.hpp"

namespace maxgrowth::detail {
namespace {

// Vertex t is the t-th before vertex 0, and row[s] is the charge of its edge to vertex s < t.
struct Recursion {
    std::vector<double> to_zero{0}, to_any{no_edge};  // with each vertex's own charge

    // Returns B and B'.
    std::pair<double, double> add(const std::vector<double>& row, double vertex_charge) {
        double b = no_edge;
        double free = 0;
        for (std::size_t s = 0; s < row.size(); ++s) {
            b = larger(b, row[s] + to_zero[s]);
            free = larger(free, row[s] + to_any[s]);
        }
        to_zero.push_back(b + vertex_charge);
        to_any.push_back(free + vertex_charge);
        return {b, free};
    }

    // The vertices by falling B', and then by falling B. Vertex 0 comes last.
    std::vector<std::size_t> ranked(auto is_before) const {
        std::vector<std::size_t> order(to_any.size());
        std::iota(order.rbegin(), order.rend(), 0);
        std::stable_sort(order.begin(), order.end(), is_before);
        return order;
    }
};

struct GivenRow {
    static constexpr bool skips = false;
    std::vector<double> by_rank;
    Entry after(std::uint64_t rank) const { return {rank + 1, by_rank.at(rank)}; }
};

TEST(Geodesics, LabelsMatchTheRecursions) {
    const Diluted law(Discrete({{1, 1}, {0.25, 2}, {-0.5, 2}, {-3, 1}}), 0.15);
    for (const double vertex_range : {0.0, 4.0}) {
        Rng rng({1});
        Recursion recursion;
        LabelledParticles particles;
        for (std::size_t t = 1; t < 400; ++t) {
            std::vector<double> row(t);
            law.fill(rng, row);
            GivenRow given;
            for (const std::size_t s : recursion.ranked(
                     [&](auto a, auto b) { return recursion.to_any[a] > recursion.to_any[b]; })) {
                given.by_rank.push_back(row[s]);
            }
            LabelledParticles::Offers best{0, no_edge};
            particles.scan(given, 1, best);
            best.label = larger(best.label, row[0] - best.reach);
            const double vertex_charge = std::round(4 * vertex_range * (rng.uniform() - 0.5)) / 4;
            const auto [b, free] = recursion.add(row, vertex_charge);
            ASSERT_EQ(best.reach, free);
            ASSERT_EQ(best.label, b - free);
            particles.insert({best.reach + vertex_charge, best.label});
        }
    }
}

TEST(Geodesics, LabelsOnLevelsMatchTheRecursions) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        Rng rng({seed});
        Recursion recursion;
        LabelledLevels levels;
        for (std::size_t t = 1; t < 200; ++t) {
            std::vector<double> row(t);
            BarakErdos(0.06).fill(rng, row);
            const auto key = [&](std::size_t s) {
                return std::pair(recursion.to_any[s], recursion.to_zero[s]);
            };
            const auto order = recursion.ranked([&](auto a, auto b) { return key(a) > key(b); });
            std::size_t from = 0;
            // The ranks to the next edge. The call after that starts at the next level.
            const auto gap = [&]() -> std::uint64_t {
                const std::size_t start = from;
                while (from < t && row[order[from]] == no_edge) {
                    ++from;
                }
                const std::size_t hit = from;
                while (from < t && recursion.to_any[order[from]] == recursion.to_any[order[hit]]) {
                    ++from;
                }
                return hit - start + 1;
            };
            const LabelledLevels::Particle particle = levels.reach(gap(), gap);
            const auto [b, free] = recursion.add(row, 0);
            ASSERT_EQ(particle.level, free);
            ASSERT_EQ(particle.label, b > no_edge ? static_cast<Levels::Position>(b - free)
                                                  : LabelledLevels::unreached);
            levels.insert(particle);
        }
    }
}

}  // namespace
}  // namespace maxgrowth::detail

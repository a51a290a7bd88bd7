// The bounding chain against the Max Growth System, and its kernels against its definition.
#include <gtest/gtest.h>

#include <map>

#include "every_width.hpp"
#include "maxgrowth/maxgrowth.hpp"
#include "maxgrowth/perfect/bounding/chain.hpp"

namespace maxgrowth::detail {
namespace {

std::vector<ModelOf<AnyLaw>> bounded_models() {
    const AnyLaw wide(Uniform(-1, 1)), sparse(BarakErdos(0.4)), negative(Uniform(-2, -0.5));
    const MarkovChain chain({{0.5, 0.5}, {0.2, 0.8}});
    return {ModelOf<AnyLaw>(wide),
            ModelOf<AnyLaw>(sparse),
            ModelOf<AnyLaw>(negative, AnyLaw(Exponential(0.5))),
            {{negative, sparse}, chain},
            {{wide, sparse}, chain, AnyLaw(Normal(0, 1))}};
}

TEST(BoundingChain, HoldsEveryTrueStateAtEveryStep) {
    Rng rng({.seed = 1});
    // Eighths, so that sums are exact.
    const auto eighths = [&](std::uint64_t count) {
        return static_cast<double>(rng.bits() % count) / 8;
    };
    int met = 0;
    for (int trial = 0; trial < 300; ++trial) {
        std::vector<double> atoms(1 + rng.bits() % 12);
        std::ranges::generate(atoms, [&] { return -eighths(20); });
        MaxGrowthSystem system(atoms);
        const std::size_t ranks = 1 + rng.bits() % 8;
        BoundingChain chain(ranks);
        for (int step = 0; step < 25; ++step) {
            std::vector<double> row(40);
            std::ranges::generate(row,
                                  [&] { return rng.bits() % 5 == 0 ? no_edge : 1 - eighths(14); });
            const double vertex = trial % 2 == 0 ? 0 : eighths(9) - 0.5, front = system.front();
            const double landing = system.step(row, vertex) - front;
            const Bounds bounds = chain.step(std::span(row).first(ranks), 1, vertex);
            ASSERT_LE(bounds.low, landing);
            ASSERT_GE(bounds.high, landing);
            met += bounds.low == bounds.high ? 1 : 0;
        }
    }
    EXPECT_GT(met, 2000);
}

TEST(ContinuedPast, GivesTheSandwichTheChargesOfTheBoundingChain) {
    for (const auto& model : bounded_models()) {
        Control control;
        Context context({.seed = 3}, control);
        PastBatch batch(model, context);
        const Stage stage{24, 12};
        batch.start(300, stage);
        const std::size_t unfinished = batch.run(stage);
        std::size_t different = 0;
        for (std::size_t i = 0; i < 300; ++i) {
            ContinuedPast past(batch, i, control);
            const double value = Sandwich(past, 100'000).draw().value;
            different += std::abs(value - batch.values()[i]) < 1e-12 ? 0 : 1;
        }
        EXPECT_LE(different, unfinished);
        EXPECT_LT(unfinished, 200);
    }
}

TEST_AT_EVERY_WIDTH(BoundingKernel);

// The numbers of one draw, by time and column.
using Numbers = std::map<std::pair<std::size_t, std::size_t>, double>;

Bounds by_the_definition(const ModelOf<AnyLaw>& model, const PastBatch& batch, Stage stage,
                         std::size_t i, Numbers& seen) {
    const std::size_t extras =
        (model.has_vertex_charges() ? 1 : 0) + (model.is_modulated() ? 2 : 0);
    BoundingChain chain(stage.ranks);
    Bounds landing{};
    for (std::size_t k = stage.rows; k-- > 0;) {
        std::vector<double> row;
        for (std::size_t column = 0; column < extras + stage.charges_in_row(k); ++column) {
            row.push_back(batch.at(k, column, i));
            EXPECT_EQ(seen.emplace(std::pair(k, column), row.back()).first->second, row.back())
                << "a later stage changed a charge";
        }
        landing = chain.step(std::span(row).subspan(extras),
                             model.is_modulated() ? row[extras - 1] : model.supremum(),
                             model.has_vertex_charges() ? row[0] : 0);
    }
    return landing;
}

TEST_P(BoundingKernel, FollowsTheDefinitionAndKeepsEveryCharge) {
    for (const auto& model : bounded_models()) {
        for (const std::size_t count : {1, 13, 150}) {
            Control control;
            Context context({.seed = count}, control);
            PastBatch batch(model, context, GetParam().bounding);
            std::vector<Numbers> seen(count);
            std::vector<double> unfinished(count);
            std::iota(unfinished.begin(), unfinished.end(), 0.0);
            Stage stage{1, 1};
            for (batch.start(count, stage); true; batch.extend(stage = stage.grown(1000))) {
                ASSERT_TRUE(std::ranges::equal(batch.places(), unfinished));
                const std::size_t left = batch.run(stage);
                unfinished.clear();
                for (std::size_t i = 0; i < batch.places().size(); ++i) {
                    const double place = batch.places()[i];
                    const Bounds bounds =
                        by_the_definition(model, batch, stage, i, seen[to_count(place)]);
                    ASSERT_EQ(batch.values()[i], bounds.low);
                    if (bounds.low < bounds.high) {
                        unfinished.push_back(place);
                    }
                }
                ASSERT_EQ(left, unfinished.size());
                if (left == 0) {
                    break;
                }
            }
        }
    }
}

TEST_P(BoundingKernel, GivesTheBaselinesBits) {
    for (const auto& model : bounded_models()) {
        const auto bits = [&](const simd::BoundingKernels& kernels) {
            Control control;
            Context context({.seed = 2}, control);
            Bounding source(model, context, {{{3, 2}}, 301}, UINT64_MAX, kernels);
            std::vector<std::uint64_t> found;
            for (const Draw draw : source.next(301)) {
                found.push_back(std::bit_cast<std::uint64_t>(draw.value) ^ draw.depth);
            }
            return found;
        };
        EXPECT_EQ(bits(GetParam().bounding), bits(every_width()[0].bounding));
    }
}

}  // namespace
}  // namespace maxgrowth::detail

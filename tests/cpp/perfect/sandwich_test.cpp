// Coupling from the past, against a plain run over the same charges from far back.
#include <gtest/gtest.h>

#include <map>

#include "maxgrowth/maxgrowth.hpp"
#include "maxgrowth/perfect/given_past.hpp"

namespace maxgrowth::detail {
namespace {

// Passes on another source's entries, and keeps them.
template <LazyRows R>
struct Spy : R {
    using R::R;
    static inline std::vector<Entry> seen;
    [[gnu::noinline]] Entry after(std::uint64_t rank) { return seen.emplace_back(R::after(rank)); }
    [[gnu::noinline]] const double* first(std::size_t count) {
        const double* charges = R::first(count);
        for (std::size_t j = 0; j < count; ++j) {
            seen.push_back({j + 1, charges[j]});
        }
        return charges;
    }
};

// A lazy past that also writes down every charge under its row and rank.
template <LazyRows R, std::size_t Head>
struct WatchedPast : RememberedPast<Spy<R>, Head> {
    using Base = RememberedPast<Spy<R>, Head>;
    using Base::Base;
    std::map<std::uint64_t, std::vector<Entry>> rows;

    // The sandwich inlines all that it calls, and whole containers would be slow to compile there.
    template <class T>
    [[gnu::noinline]] T note(std::uint64_t k, T result) {
        auto& seen = Spy<R>::seen;
        rows[k].insert(rows[k].end(), seen.begin(), seen.end());
        seen.clear();
        return result;
    }
    void clear() {
        rows.clear();
        Base::clear();
    }
    double open(std::uint64_t k) { return note(k, Base::open(k)); }
    double reach(std::uint64_t k, const SortedParticles& system) {
        return note(k, Base::reach(k, system));
    }
    std::uint64_t first_at_least(std::uint64_t k, double level) {
        return note(k, Base::first_at_least(k, level));
    }

    // The whole row. What was never drawn is `unread`.
    std::vector<double> row(std::uint64_t k, std::size_t length, double unread) {
        std::vector<double> charges;
        for (const Entry& entry : rows[k]) {
            EXPECT_GT(entry.rank, charges.size()) << "a charge was drawn twice";
            charges.resize(entry.rank - 1, no_edge);
            charges.push_back(entry.charge);
        }
        charges.resize(length, unread);
        return charges;
    }
};

// A certified draw is the same from every earlier state, whatever the unread charges are.
void expect_certified(auto& past, Draw draw, Rng& rng) {
    for (const double unread : {no_edge, 1.0}) {
        std::vector<double> atoms(1 + rng.bits() % 40);
        rng.fill_uniform(atoms, 0, -3 * rng.uniform());
        MaxGrowthSystem system(atoms);
        for (std::uint64_t k = draw.depth; k > 0; --k) {
            system.step(past.row(k, system.atoms().size(), unread), past.vertex_charge(k));
        }
        const double front = system.front();
        ASSERT_NEAR(
            system.step(past.row(0, system.atoms().size(), unread), past.vertex_charge(0)) - front,
            draw.value, 1e-11);
    }
}

template <LazyRows R, std::size_t Head>
void expect_exact(const auto& model, std::optional<double> ell = {}) {
    Control control;
    Context context({7}, control);
    Rng rng({8});
    WatchedPast<R, Head> past(model, context);
    Sandwich sandwich(past, 100'000);
    AlgorithmOne triangular(past, ell.value_or(0), 100'000);
    for (int i = 0; i < 400 && !testing::Test::HasFailure(); ++i) {
        expect_certified(past, ell ? triangular.draw() : sandwich.draw(), rng);
    }
}

TEST(LazyPast, SandwichDrawsAreCertified) {
    expect_exact<DenseRows, 3>(ModelOf(ReflectedExponential()));
    expect_exact<DenseRows, 4>(ModelOf(ReflectedExponential()));
    expect_exact<DenseRows, 3>(ModelOf(Discrete({{1, 0.2}, {0, 0.3}, {-1, 0.5}})));
    expect_exact<SparseRows, 1>(ModelOf(Diluted(Uniform(0.5, 1), 0.3)));
}

TEST(LazyPast, DrawsWithVertexChargesAreCertified) {
    expect_exact<DenseRows, 3>(ModelOf<Uniform, Exponential>(Uniform(-1, 1), Exponential(2)));
    expect_exact<DenseRows, 3>(ModelOf<Uniform, Normal>(Uniform(0, 1), Normal(-0.5, 1)));
    expect_exact<SparseRows, 1>(ModelOf<BarakErdos, Normal>(BarakErdos(0.3), Normal(-1, 2)));
}

TEST(LazyPast, AlgorithmOneReusesTheChargesOfItsBackwardHalf) {
    expect_exact<DenseRows, 4>(ModelOf(ReflectedExponential()), 0.7);
    expect_exact<DenseRows, 4>(ModelOf(ReflectedExponential()), 0.4);
    expect_exact<SparseRows, 1>(ModelOf(Diluted(Uniform(0.5, 1), 0.4)), 0.5);
}

TEST(LevelPast, GivesTheDrawsOfTheFullArray) {
    const ModelOf model{BarakErdos(0.12)};
    Control control;
    Context context({3}, control);
    LevelPast past(model, context);
    Sandwich sandwich(past, 100'000);
    for (int i = 0; i < 200; ++i) {
        const Draw draw = sandwich.draw();
        const std::size_t size = draw.depth + 2;
        std::vector<double> charges((size - 1) * size, no_edge);
        for (std::size_t k = 0; k <= draw.depth; ++k) {
            for (std::size_t rank = past.first_at_least(k, 1); rank <= size; rank += 3) {
                charges[k * size + rank - 1] = 1;
            }
        }
        GivenPast given(charges, size, 1, control);
        const Draw again = Sandwich(given, 100'000).draw();
        ASSERT_EQ(again.value, draw.value);
        ASSERT_EQ(again.depth, draw.depth);
    }
}

TEST(LevelPast, DeepRowsAreTheSameWhenDrawnAgain) {
    const ModelOf model{BarakErdos(0.01)};
    Control control;
    Context context({4}, control);
    LevelPast past(model, context);
    std::vector<std::uint64_t> ranks;
    for (std::uint64_t k = 0; k < 600'000; ++k) {
        past.open(k);
        ranks.push_back(past.first_at_least(k, 1));
    }
    double total = 0;
    for (std::uint64_t k = ranks.size(); k-- > 0;) {
        ASSERT_EQ(past.first_at_least(k, 1), ranks[k]);
        total += static_cast<double>(ranks[k]);
    }
    EXPECT_NEAR(total / 600'000, 100, 0.6);
    EXPECT_FALSE(std::equal(&ranks[1 << 17], &ranks[(1 << 17) + 50], &ranks[2 << 17]));
}

TEST(PerfectStart, TheStateAboveTheHorizonIsTheTrueOne) {
    const ModelOf model{Uniform(-1, 1)};
    Control control;
    Context context({5}, control);
    WatchedPast<DenseRows, 3> past(model, context);
    Sandwich sandwich(past, 100'000);
    // The long pasts pass the point at which the upper system is dropped.
    for (const std::uint64_t least : {10, 10, 30, 30, 30, 600, 600}) {
        const std::uint64_t depth =
            sandwich.draw_state(least, [](const auto&, double) { return true; });
        MaxGrowthSystem system(std::vector<double>(50, 0.0));
        for (std::uint64_t k = depth + 1; k-- > 0;) {
            system.step(past.row(k, system.atoms().size(), 1));
        }
        const SortedParticles& state = sandwich.state();
        const auto truth = system.from_front();
        std::size_t rank = 1;
        for (; state.at(rank) > sandwich.horizon(); ++rank) {
            ASSERT_NEAR(truth[rank - 1], state.at(rank) - state.front(), 1e-11);
        }
        EXPECT_LE(truth[rank - 1], sandwich.horizon() - state.front() + 1e-11);
    }
}

TEST(Limits, ASlowDrawIsAnErrorAndNeverDropped) {
    const AnyLaw law{ReflectedExponential()};
    EXPECT_THROW(sample(law, 1000, 1, {.max_depth = 5}), WorkLimitError);
    EXPECT_THROW(sample(law, 1000, 1, {.ell = 0.7, .max_depth = 5}), WorkLimitError);
}

}  // namespace
}  // namespace maxgrowth::detail

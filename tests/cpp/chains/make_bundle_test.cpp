#include "maxgrowth/chains/make_bundle.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

Moments speed(const ModelOf<AnyLaw>& model, ChainKind kind, std::optional<Window> window = {}) {
    Control control;
    Context context({11}, control);
    ChainPlan plan = plan_chains(model, context);
    plan.kind = kind;
    plan.window = window.value_or(plan.window);
    const auto bundle = make_bundle(model, plan, context);
    bundle->start(std::vector<ChainState>(plan.width()), false);
    bundle->run(500);
    Moments moments;
    while (moments.count < 400) {
        moments.merge(Moments::of(advance(*bundle, [&] { bundle->run(1000); })));
    }
    return moments;
}

TEST(Chains, EveryKindMovesAtTheKnownSpeed) {
    const ModelOf sparse{AnyLaw(BarakErdos(0.3))};
    const ModelOf smooth{AnyLaw(ReflectedExponential())};
    for (const ChainKind kind : {ChainKind::lanes, ChainKind::levels, ChainKind::dense,
                                 ChainKind::sparse, ChainKind::records}) {
        const Moments first = speed(sparse, kind);
        EXPECT_NEAR(first.mean, 394.8018, 4 * first.standard_error()) << static_cast<int>(kind);
        if (kind != ChainKind::levels) {
            const Moments second = speed(smooth, kind);
            EXPECT_NEAR(second.mean, 443.2572, 4 * second.standard_error())
                << static_cast<int>(kind);
        }
    }
}

// The value is from a deterministic bracket by another program.
TEST(Chains, AndAtThatOfAModulatedLaw) {
    const std::vector laws{AnyLaw(BarakErdos(0.3)), AnyLaw(BarakErdos(0.8))};
    const Matrix transition{{0, 1}, {1, 0}};
    for (const ChainKind kind : {ChainKind::lanes, ChainKind::levels, ChainKind::dense,
                                 ChainKind::sparse, ChainKind::records}) {
        const Moments moved = speed(ModelOf<AnyLaw>(laws, MarkovChain(transition)), kind);
        EXPECT_NEAR(moved.mean, 588.5847, 4 * moved.standard_error()) << static_cast<int>(kind);
    }
    const Estimate result = estimate_perfect(Modulated{laws, transition}, 20'000, 1);
    EXPECT_NEAR(result.value, 0.5885847, 4 * result.standard_error);
}

TEST(Chains, AScanPastTheKeptParticlesIsAnError) {
    const ModelOf model{AnyLaw(ReflectedExponential())};
    EXPECT_THROW(speed(model, ChainKind::lanes, Window{1, 0}), WorkLimitError);
    const ModelOf<AnyLaw> modulated({AnyLaw(Uniform()), AnyLaw(Uniform(-9, 1))},
                                    MarkovChain({{0, 1}, {1, 0}}));
    EXPECT_THROW(speed(modulated, ChainKind::lanes, Window{1, 0}), WorkLimitError);
}

}  // namespace
}  // namespace maxgrowth::detail

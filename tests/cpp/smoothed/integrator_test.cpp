// The expected rise of the fitted front, against its definition.
#include <cmath>

#include "every_width.hpp"
#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

constexpr simd::Softmax softmax{.beta = 1.7, .count = 4};
constexpr double centre = 0.3;

// A bundle whose chain stays in one state.
struct Fixed final : Bundle {
    explicit Fixed(std::vector<double> given) : atoms(std::move(given)) {}
    void start(std::span<const ChainState> /*states*/, bool /*free_start*/) override {}
    void run(std::uint64_t /*steps*/) override {}
    void place(std::span<const double> /*offsets*/) override {}
    double front(std::size_t /*chain*/) const override { return 0; }
    double last(std::size_t /*chain*/) const override { return 0; }
    void visit_from_front(std::size_t /*chain*/, const Visit& visit) const override {
        for (std::size_t j = 0; j < atoms.size() && visit(atoms[j], 1); ++j) {
        }
    }
    std::vector<double> atoms;
};

States in_every_lane(States states, Fixed& state) {
    Spacing spacing(1);
    states.take(state, spacing);
    return states;
}

std::vector<double> coefficients(int degree) {
    std::vector<double> all(simd::terms_up_to(degree));
    Rng({7}).fill_uniform(all, -0.5, 1);
    return all;
}

simd::Polynomial polynomial(int degree) {
    simd::Polynomial made{.degree = degree, .centre = {0.5, 0.4, 0.3, 0.2, 0.1}};
    for (std::size_t k = 0; k < simd::ratios; ++k) {
        made.whitening[k][0] = -0.5;
        made.whitening[k][k] = 1.5;
    }
    made.nest(coefficients(degree));
    return made;
}

double fitted_front(std::vector<double> atoms, int degree) {
    std::sort(atoms.begin(), atoms.end(), std::greater{});
    const auto sum = [&](std::size_t k) {
        double total = 0;
        for (std::size_t j = 0; j < softmax.count; ++j) {
            total += std::exp(static_cast<double>(k) * softmax.beta * atoms[j]);
        }
        return total;
    };
    const simd::Polynomial basis = polynomial(0);
    std::array<double, simd::ratios> variables{};
    for (std::size_t k = 0; k < simd::ratios; ++k) {
        for (std::size_t r = 0; r <= k; ++r) {
            const double ratio = sum(r + 2) / std::pow(sum(1), r + 2);
            variables[k] += basis.whitening[k][r] * (ratio - basis.centre[r]);
        }
    }
    double height = std::log(sum(1)) / softmax.beta;
    std::vector<double> terms = coefficients(degree);
    for (std::size_t t = 1; t < terms.size(); ++t) {
        for (std::size_t factor = t; factor > 0; factor = simd::monomials[factor].parent) {
            terms[t] *= variables[simd::monomials[factor].variable];
        }
        height += terms[t];
    }
    return height;
}

// The mean rise and its square about `centre`, with the law of m on cells that are centred on 1.
std::array<double, 2> expected(const Fixed& state, int degree, auto cdf) {
    constexpr double cell = 1.0 / 1024;
    const auto below = [&](double x) {
        double product = 1;
        for (const double atom : state.atoms) {
            product *= cdf(x - atom);
        }
        return product;
    };
    const double now = fitted_front(state.atoms, degree);
    std::array<double, 2> moments{0, centre * centre};
    for (int i = 0; i < 3 * 1024; ++i) {
        std::vector<double> after = state.atoms;
        const double x = after.emplace_back(1 - i * cell);
        const double rise = fitted_front(after, degree) - now;
        const double chance = below(x + cell / 2) - below(x - cell / 2);
        moments[0] += chance * rise;
        moments[1] += chance * rise * (rise - 2 * centre);
    }
    return moments;
}

TEST(FittedFront, TheFiniteSumIsTheExpectedRise) {
    Fixed state({0, 0, -0.5, -1, -1, -1, -1.5, -2.5, -3});
    const Diluted law(Discrete({{1, 0.2}, {0.5, 0.3}, {-1, 0.5}}), 0.5);
    const auto cdf = [&](double x) {
        law.cdf({&x, 1});
        return x;
    };
    AtomSum sum({{1, 0.1}, {0.5, 0.15}, {-1, 0.25}});
    const States states = in_every_lane(sum.blank(softmax, Form::quick), state);
    for (const int degree : {0, 2, 4}) {
        const NextStep::Rise found = sum.next_step(softmax, degree, states, {}, Form::quick)
                                         .rise(polynomial(degree), centre);
        const auto [rise, square] = expected(state, degree, cdf);
        EXPECT_NEAR(found.mean[5], rise, 1e-13);
        EXPECT_NEAR(found.square[5], square, 1e-13);
        EXPECT_NEAR(found.height[5], fitted_front(state.atoms, degree), 1e-13);
    }
}

TEST(FittedFront, QuadratureHasNoBiasAndTheSameBitsAtEveryWidth) {
    constexpr int degree = simd::highest_degree;
    Fixed state({0, -0.13, -0.71, -1.02, -1.4, -1.41, -2.2, -3.9});
    const auto cdf = [](double x) { return std::exp(std::min(x - 1, 0.0)); };
    const CdfSource law{
        [](std::span<double> x) { ReflectedExponential().cdf(x); }, no_edge, 1, 10, 0, 0};
    const States states = in_every_lane(States(RankedParticles(10)), state);
    const auto [rise, square] = expected(state, degree, cdf);
    const simd::Polynomial made = polynomial(degree);
    std::vector<double> totals;
    for (const Width& width : every_width()) {
        Quadrature coarse(law, {1.2, 8, 2, 3}, width.front);  // far too few nodes, ranks and points
        Quadrature full(law, {2.4, 16, 10, simd::exact_points(degree)}, width.front);
        Moments rises, squares;
        double total = 0;
        for (int group = 0; group < 250; ++group) {
            simd::Lanes shifts{};
            for (std::size_t k = 0; k < lanes; ++k) {
                shifts[k] = (group * 8.0 + static_cast<double>(k) + 0.5) / 2000;
            }
            const NextStep::Rise exact =
                coarse.next_step(softmax, degree, states, shifts, Form::exact).rise(made, centre);
            rises.merge(Moments::of(exact.mean));
            squares.merge(Moments::of(exact.square));
            NextStep& step = full.next_step(softmax, degree, states, shifts, Form::quick);
            const NextStep::Rise quick = step.rise(made, centre);
            ASSERT_NEAR(quick.mean[3], exact.mean[3], 2e-4);
            std::vector<double> monomials(lanes * simd::monomials.size());
            step.monomial_rises(made, monomials.data(), lanes);
            total += quick.mean[3] + quick.square[6] + monomials.back();
        }
        EXPECT_NEAR(rises.mean, rise, 2e-6);
        EXPECT_NEAR(squares.mean, square, 2e-6);
        totals.push_back(total);
        EXPECT_EQ(total, totals[0]) << width.name;
    }
}

}  // namespace
}  // namespace maxgrowth::detail

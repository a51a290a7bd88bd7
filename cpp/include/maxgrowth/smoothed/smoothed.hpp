// The smoothed estimators: along stationary chains, the mean expected rise of a fitted front, which
// is C(F), or the mean of its square, which gives sigma^2.
#pragma once

#include <vector>

#include "maxgrowth/chains/forward.hpp"
#include "maxgrowth/chains/variance.hpp"
#include "maxgrowth/smoothed/allowance.hpp"
#include "maxgrowth/smoothed/fitter.hpp"
#include "maxgrowth/smoothed/landing_law.hpp"

namespace maxgrowth::detail {

// Whether a law's atoms are summed over. That takes time quadratic in the occupied positions.
template <Model M>
bool sums_atoms(const Stationary<M>& chains, std::size_t atoms) {
    constexpr double most_offers = 40'000;
    const auto count = static_cast<double>(atoms);
    const double span = chains.model().on_levels() ? 1 : chains.plan().span;
    return !chains.model().has_vertex_charges() && atoms > 0 && atoms <= most_summed_atoms &&
           count * span * span <= most_offers;
}

// In nominal nanoseconds: the least fit that can do better than the forward estimator.
template <Model M>
double least_smoothing_cost(const Stationary<M>& chains, const std::vector<Atom>& atoms,
                            Quantity quantity) {
    Profile profile{};
    chains.describe(profile);
    const double per_step =
        sums_atoms(chains, atoms.size())
            ? cost::fit_steps_with_atoms * profile.step_cost
            : cost::fit_steps_with_quadrature * profile.step_cost + cost::fit_exact_forms;
    const double fit = per_step * chains.plan().time_scale() *
                       (chains.model().bounded() ? 1 : cost::times_for_an_unbounded_fit);
    return fit * (quantity == Quantity::variance ? cost::times_for_the_variance : 1);
}

// A unit is one chain, and its value the mean over its observed states. For C, summaries have a
// second entry: the forward estimate from the same chains, which checks the cdf.
template <Model M>
class Smoothed final : public SpeedEstimator<M> {
public:
    // Runs the pilot. For a purely atomic law, `atoms` may list them by the rule of finite_atoms;
    // a few of them are summed exactly. They and the goal are in the user's units.
    Smoothed(Stationary<M> chains, std::vector<Atom> atoms, Quantity quantity, Goal goal,
             Control& control)
        : SpeedEstimator<M>(chains.model(), chains.tails()), chains_(std::move(chains)) {
        const M& model = chains_.model();
        const ChainPlan& chain = chains_.plan();
        atoms = in_engine_units(finite_atoms(std::move(atoms)));
        require_smoothable(model, atoms.size());
        Profile& own = this->profile_;
        chains_.describe(own);
        if (quantity == Quantity::variance) {
            own = variance_profile(chains_);
            plan_.variance = {.control = {}, .lag = chains_.memory_span()};
        }
        goal.absolute_error /= own.unit;
        if (sums_atoms(chains_, atoms.size())) {
            plan_.atoms = atoms;
        }
        top_ = plan_.atoms.empty() ? effective_top(model, chain) : model.supremum();
        const CdfSource law = cdf_source(model, chain, top_,
                                         model.has_vertex_charges() ? atoms : std::vector<Atom>());
        require_varied_gains(law);

        Context context(chains_.stream(pilot_stage + 1, 0), control);
        const auto bundle = chains_.started(context);
        const std::uint64_t settling = to_count(std::ceil(settling_scales * chain.time_scale()));
        const std::uint64_t timed = timed_settlings * settling;
        const double speed = speeds(*bundle, timed, [&] { bundle->run(timed); }).mean;
        const UsualMotion usual{larger(speed, chain.gain.mean), chain.gain.typical_move(),
                                chain.time_scale()};
        const RareEvents events(this->rare_steps(), law, usual);
        plan_ = Fitter(chain, law, events, usual, *bundle, context).fit(plan_, goal);
        allowance_ = SmoothedAllowance(plan_, events, *bundle, context, settling, top_);

        own.step_cost += plan_.cost / static_cast<double>(plan_.stride);
        own.start_cost += plan_.exact_cost * lanes / static_cast<double>(chain.width());
        if (plan_.variance) {
            constexpr double deviations = 3;  // of the pilot's C, whose error enters squared
            const auto lag = static_cast<double>(plan_.variance->lag + round_length());
            own.start_cost += lag * own.step_cost;
            own.bias = (2 * lag + 1) * deviations * deviations * plan_.variance->speed_variance;
        }
    }

    Layout layout(std::uint64_t n) const override {
        const Profile& own = this->profile();
        Layout cut =
            lay_out(chains_.plan(), n, own.step_cost, own.start_cost, chains_.perfect_start());
        cut.length = divide_up(cut.length, round_length()) * round_length();
        return cut;
    }

    Summary run(const Layout& layout, std::uint64_t stage, std::uint64_t block,
                Control& control) const override {
        Context context(chains_.stream(stage, block), control);
        const auto bundle = chains_.started(context);
        Observer observer(plan_, *bundle, context);
        const std::uint64_t rounds = divide_up(layout.length, round_length());
        Moments values;
        const Moments forward = speeds(*bundle, rounds * round_length(),
                                       [&] { values = Moments::of(observer.run(rounds)); });
        values = bundle->width() == lanes ? values : Moments{1, values.mean, 0};
        return plan_.variance ? Summary{values} : Summary{values, forward};
    }

    Allowance allowance(double /*mean*/, double n) const override {
        // Every chain's first value has a correction, so short chains have a shorter period.
        const std::uint64_t values = layout(to_count(n)).length / round_length();
        const double size =
            allowance_.of(n, static_cast<double>(smaller(plan_.correction_period, values)));
        return {size, size};
    }

    double raised(double low) const override {
        return plan_.variance ? low : SpeedEstimator<M>::raised(low);
    }

    // Throws if the two estimates differ by far more than chance, in n steps.
    void verify(const Summary& summary, std::uint64_t n) const override {
        if (plan_.variance || summary[1].count < lanes) {
            return;
        }
        // Six deviations, more where they are known from few chains, and room for rare steps.
        const double deviations = 6 + 60 / static_cast<double>(summary[1].count);
        const double rare = 25 * top_ / static_cast<double>(n);
        const double error = std::hypot(summary[0].standard_error(), summary[1].standard_error());
        if (std::abs(summary[0].mean - summary[1].mean) >
            deviations * error + rare +
                4 * allowance(0, static_cast<double>(n)).above / static_cast<double>(n)) {
            const double unit = chains_.model().unit();
            throw Advised<LawError>(
                {"the law's cdf disagrees with its sampler: on the same chains the cdf gives C = ",
                 to_text(summary[0].mean * unit), " and the sampler ",
                 to_text(summary[1].mean * unit), ". Correct the cdf, or use ", forward_method()});
        }
    }

private:
    // The time scales in which a forced event has had most of its effect.
    static constexpr double settling_scales = 3;
    // A first, rough speed is taken over this many such spans.
    static constexpr std::uint64_t timed_settlings = 8;

    std::uint64_t round_length() const { return plan_.round_length(chains_.plan().width()); }

    // The single charge of a task graph's edges need not be listed.
    std::vector<Atom> in_engine_units(std::vector<Atom> atoms) const {
        const M& model = chains_.model();
        if (model.has_vertex_charges() && model.traits().single_charge) {
            return {{model.supremum(), model.edge_probability()}};
        }
        for (Atom& atom : atoms) {
            atom.charge /= model.unit();
        }
        return atoms;
    }

    Stationary<M> chains_;
    double top_ = 0;
    SmoothingPlan plan_;
    SmoothedAllowance allowance_;
};

}  // namespace maxgrowth::detail

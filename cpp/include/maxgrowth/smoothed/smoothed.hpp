// The smoothed estimators: along stationary chains, the mean expected rise of a fitted front, which
// is C(F), or the mean of its square, which gives sigma^2.
#pragma once

#include <vector>

#include "maxgrowth/chains/forward.hpp"
#include "maxgrowth/chains/variance.hpp"
#include "maxgrowth/smoothed/fitter.hpp"

namespace maxgrowth::detail {

template <Model M>
void require_smoothable(const M& model) {
    if (model.is_modulated()) {
        throw Advised<LawError>(
            {"the smoothed estimator cannot serve Modulated; use ", forward_method()});
    }
    if (!model.traits().has_cdf) {
        throw Advised<LawError>({"the smoothed estimator needs a law with a cdf; use ", forward_method()});
    }
    if (model.has_vertex_charges()) {
        throw Advised<LawError>({"the smoothed estimator takes no vertex law; use ", forward_method()});
    }
}

// A charge that is exceeded with probability 1e-15 serves as the supremum, if that is far above it.
template <Model M>
double effective_top(const M& model, const ChainPlan& chain) {
    constexpr double far_below = 0.9;
    constexpr double most_leaps = 60;  // that the nodes can cover
    const double top = chain.edges.back().charge;
    if (model.bounded()) {
        return model.traits().has_quantile && top < far_below * model.supremum() ? top
                                                                                 : model.supremum();
    }
    if (top > most_leaps * chain.gain.typical_move()) {
        throw Advised<WorkLimitError>({"this tail is too long for the smoothed estimator; use ", forward_method()});
    }
    return top;
}

template <Model M>
CdfSource cdf_source(const M& model, const ChainPlan& chain, double top) {
    // Depths under the top, in tops.
    constexpr double deepest = 64, shallowest = 1e-12, thinning = 0.8;
    std::vector<double> levels;
    for (double depth = deepest; depth > shallowest; depth *= thinning) {
        levels.push_back(top - depth * top);
    }
    std::vector<double> below = levels;
    model.cdf(below);
    double bottom = no_edge;
    for (std::size_t i = 0; i < levels.size() && below[i] <= Outcomes::negligible; ++i) {
        bottom = levels[i];
    }
    // The window's size wanders about its mean. A law with large batches has costly calls.
    const Traits& traits = model.traits();
    return {[model](std::span<double> values) { model.cdf(values); },
            bottom,
            top,
            static_cast<std::size_t>(1.5 * chain.kept + 16),
            traits.cdf_cost + cost::exact_factor,
            static_cast<double>(traits.batch) * traits.cdf_cost / 32};
}

// About the nominal nanoseconds of the shortest pilot, and of a first short run.
template <Model M>
double least_pilot_cost(const Stationary<M>& chains, const std::vector<Atom>& /*atoms*/,
                        Quantity /*quantity*/) {
    constexpr double time_scales = 4000;
    return time_scales * chains.plan().time_scale() * chains.plan().step_cost;
}

// For C, summaries have a second entry: the forward estimate from the same chains.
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
        require_smoothable(model);
        Profile& own = this->profile_;
        chains_.describe(own);
        if (quantity == Quantity::variance) {
            own = variance_profile(chains_);
            plan_.variance = {.control = {}, .lag = chains_.memory_span()};
        }
        goal.absolute_error /= own.unit;
        plan_.atoms = summed_atoms(finite_atoms(std::move(atoms)));
        top_ = plan_.atoms.empty() ? effective_top(model, chain) : model.supremum();
        const CdfSource law = cdf_source(model, chain, top_);

        Context context(chains_.stream(pilot_stage + 1, 0), control);
        const auto bundle = chains_.started(context);
        const auto settling =
            static_cast<std::uint64_t>(std::ceil(settling_scales * chain.time_scale()));
        const double speed =
            larger(speeds(*bundle, 8 * settling, [&] { bundle->run(8 * settling); }).mean,
                   chain.gain.mean);
        const RareEvents events(this->rare_steps(), law, speed, chain.gain.typical_move(), chain.time_scale());
        Fitter fitter(plan_, chain, law, events, speed, *bundle, context);
        plan_ = fitter.fit(goal);
        measure_effects(events, *bundle, context, settling);

        own.step_cost += plan_.cost / static_cast<double>(plan_.stride);
        own.start_cost += plan_.exact_cost * lanes / static_cast<double>(chain.width());
        if (plan_.variance) {
            constexpr double deviations = 3;  // of the pilot's C, whose error enters squared
            const auto lag = static_cast<double>(plan_.variance->lag + round_length());
            own.start_cost += lag * own.step_cost;
            own.bias = (2 * lag + 1) * deviations * deviations * fitter.speed_variance();
        }
    }

    const SmoothingPlan& plan() const { return plan_; }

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
        Observer walk(plan_, *bundle, context);
        const std::uint64_t rounds = divide_up(layout.length, round_length());
        Moments values;
        const Moments forward = speeds(*bundle, rounds * round_length(),
                                       [&] { values = Moments::of(walk.run(rounds)); });
        values = bundle->width() == lanes ? values : Moments{1, values.mean, 0};
        return plan_.variance ? Summary{values} : Summary{values, forward};
    }

    // What a run of n steps may have missed: a rare state, or a rare error of the table.
    Allowance allowance(double /*mean*/, double n) const override {
        double size = effects_.of(n);
        if (plan_.quadrature) {
            const Layout cut = layout(static_cast<std::uint64_t>(smaller(n, 0x1p62)));
            const auto period = smaller(plan_.correction_period, cut.length / round_length());
            const auto apart = static_cast<double>(period * plan_.stride);
            // A correction meets any given cell of the table once in `phases` times.
            const double missed = std::exp(-n / apart / (4 * simd::CdfTable::phases));
            // A correction seldom meets a rare state, and then counts for a whole period.
            size = larger(size, static_cast<double>(period) *
                                    corrections_.of(n / static_cast<double>(period)));
            size += missed * apart * plan_.quadrature->table_error() * (plan_.variance ? top_ : 1);
        }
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
    // In which a forced step has had most of its effect.
    static constexpr double settling_scales = 3;

    std::uint64_t round_length() const { return plan_.round_length(chains_.plan().width()); }

    // The sum takes time quadratic in the number of occupied positions.
    std::vector<Atom> summed_atoms(std::vector<Atom> atoms) const {
        constexpr double most_atoms = 16, most_offers = 40'000;
        const M& model = chains_.model();
        const auto count = static_cast<double>(atoms.size());
        const double span = model.on_levels() ? 1 : chains_.plan().span;
        if (count > most_atoms || count * span * span > most_offers) {
            return {};
        }
        for (Atom& atom : atoms) {
            atom.charge /= model.unit();
        }
        return atoms;
    }

    // The forced steps meet other states than those that the fit saw after them.
    void measure_effects(const RareEvents& events, Bundle& bundle, Context& context,
                        std::uint64_t steps) {
        Observer walk(plan_, bundle, context);
        const std::uint64_t rounds = divide_up(steps, round_length());
        walk.run(rounds, false);
        const double usual = Moments::of(walk.run(4 * rounds, false)).mean;
        const auto stride = static_cast<double>(plan_.stride);
        const auto measure = [&](const RareEvent& event) {
            const Observer::Effect effect = walk.effect(event, usual, steps);
            effects_.add(event.steps_apart, effect.total);
            effects_.add(event.steps_apart * stride, effect.spike * stride);
            corrections_.add(event.steps_apart, effect.correction);
        };
        std::ranges::for_each(events.all(), measure);
        std::ranges::for_each(events.held_out(), measure);
    }

    Stationary<M> chains_;
    double top_ = 0;
    SmoothingPlan plan_;
    EventEffects effects_, corrections_;
};

}  // namespace maxgrowth::detail

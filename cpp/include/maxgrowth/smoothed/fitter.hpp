// The smoothed estimator's pilot. It fits ever higher degrees on ever more states, for as long as
// that costs little against the run that the goal calls for.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "maxgrowth/run/advice.hpp"
#include "maxgrowth/run/goal.hpp"
#include "maxgrowth/smoothed/plan.hpp"
#include "maxgrowth/smoothed/polynomial_fit.hpp"
#include "maxgrowth/smoothed/quadrature_tuner.hpp"

namespace maxgrowth::detail {

// Makes a SmoothingPlan. It moves the bundle, which must be stationary, and draws only from the
// context, so a seed repeats the plan. The arguments must outlive it.
class Fitter {
public:
    Fitter(const ChainPlan& chain, const CdfSource& law, const RareEvents& events,
           UsualMotion usual, Bundle& bundle, Context& context)
        : chain_(chain),
          law_(law),
          usual_(usual),
          source_{bundle, context, events,
                  to_count(std::ceil(usual.time_scale / states_per_time_scale))},
          largest_count_(to_count(std::clamp(top_time_scales * usual.time_scale, 2.0,
                                             larger(static_cast<double>(chain.window.rank), 2)))) {}

    // `plan` has the atoms to sum over, if any, and for sigma^2 a variance plan with its lag.
    SmoothingPlan fit(SmoothingPlan plan, const Goal& goal) const {
        plan.front.softmax = softmax_for(usual_sharpness / usual_.typical_move);
        std::optional<PilotStates> stored;
        for (auto effort = efforts.begin();; ++effort) {
            if (effort->stored_groups > 0 || !stored) {
                stored.reset();  // before the next, which can be as large
                stored = store_states(plan, effort->stored_groups);
                plan.quadrature = generous_quadrature(plan, *stored);
            }
            if (!effort->beta_factors.empty()) {
                plan.front.softmax = best_softmax(plan, *stored, *effort);
            }
            const Fitted fitted = fit_polynomials(plan, *stored, *effort);
            const auto next = effort + 1;
            if (next == efforts.end() || !is_worthwhile(*next, fitted, goal)) {
                return finished(fitted, *stored, effort->groups);
            }
        }
    }

private:
    // One round of fitting.
    struct Effort {
        int degree;
        std::size_t groups;         // of fresh states, for the polynomials
        double worth;               // the share of a run that it may cost, by what it usually gains
        std::size_t stored_groups;  // it stores so many anew, or with 0 keeps the old ones
        std::span<const double> beta_factors;  // to try on the stored states
    };

    // A plan, and what its fit has shown.
    struct Fitted {
        SmoothingPlan plan;
        double next_step_cost;  // of integrating over it, at one state
        double value;           // about the quantity
        double variance;        // of the estimator's value at a state
        double front_variance;  // of g, which for C is the same
    };

    // The variance has several dips in beta, so a few are tried: far apart at first, then closer.
    // The present one is always among them, since its dip can be narrow: a Gumbel law has an exact
    // front at one beta alone.
    static constexpr std::array coarse_betas{0.45, 0.72, 1.0, 1.2};
    static constexpr std::array fine_betas{0.5, 0.65, 0.8, 1.0, 1.2, 1.45};
    // The last few add only states, since what a fit leaves is mostly in the rare ones.
    static constexpr std::array<Effort, 7> efforts{{{1, 32, 1, 32, {}},
                                                    {2, 64, 0.5, 64, coarse_betas},
                                                    {3, 256, 0.3, 0, {}},
                                                    {3, 1024, 0.15, 256, fine_betas},
                                                    {4, 4096, 0.15, 0, {}},
                                                    {4, 16'384, 0.05, 0, {}},
                                                    {4, 65'536, 0.02, 0, {}}}};

    static constexpr double states_per_time_scale = 2;
    static constexpr double top_time_scales = 8;    // the most top particles, in time scales
    static constexpr double usual_sharpness = 2.1;  // beta times a typical move

    simd::Softmax softmax_for(double beta) const {
        // Beta times the top, so that exponentials stay in range.
        constexpr double sharpest = 120;
        // The last top particle's term is this far down, so leaving out the rest makes no kink.
        constexpr double e_folds = 13;
        beta = smaller(beta, sharpest / law_.top);
        const std::size_t count = to_count(e_folds / (beta * usual_.speed)) + 2;
        return {beta, std::clamp<std::size_t>(count, 2, largest_count_)};
    }

    // The top particles, and those behind them that a scan could pass.
    std::size_t ranks_to_read() const {
        constexpr double scans = 4;
        return smaller(law_.ranks, largest_count_ + to_count(scans * chain_.span) + lanes);
    }

    PilotStates store_states(const SmoothingPlan& plan, std::size_t groups) const {
        constexpr double most_bytes = 2e7, fewest_groups = 6;
        // Numbers a state: levels are few, and otherwise a group takes room for four.
        constexpr double for_levels = 64, per_group = 4;
        const auto ranks = static_cast<double>(ranks_to_read());
        const double numbers = plan.atoms.empty()                 ? ranks
                               : chain_.kind == ChainKind::levels ? for_levels
                                                                  : per_group * ranks;
        const double fitting = most_bytes / (lanes * sizeof(double) * numbers);
        if (fitting < fewest_groups) {
            throw Advised<WorkLimitError>(
                {"this law is too sparse for the smoothed estimator; use ", forward_method()});
        }
        const States blank = plan.atoms.empty()
                                 ? States(RankedParticles(larger(ranks_to_read(), largest_count_)))
                                 : States(GroupedParticles(largest_count_, law_.top));
        return {source_, blank, smaller(groups, to_count(fitting))};
    }

    // One that covers every landing that could join the top particles. Atoms need none.
    std::optional<Quadrature> generous_quadrature(const SmoothingPlan& plan,
                                                  const PilotStates& stored) const {
        constexpr double deepest_moves = 8, nodes_per_move = 16;
        constexpr double fewest_nodes = 72, most_nodes = simd::CdfTable::most_nodes;
        if (!plan.atoms.empty()) {
            return std::nullopt;
        }
        const double length =
            law_.top + std::min({stored.depth_of_rank(largest_count_),
                                 deepest_moves * usual_.typical_move, -law_.bottom});
        const double nodes =
            lanes * std::ceil(nodes_per_move * length / usual_.typical_move / lanes);
        return Quadrature(law_, {length, to_count(std::clamp(nodes, fewest_nodes, most_nodes)),
                                 ranks_to_read(), simd::exact_points(simd::highest_degree)});
    }

    simd::Softmax best_softmax(const SmoothingPlan& plan, const PilotStates& stored,
                               const Effort& effort) const {
        const auto integrator = plan.integrator();
        simd::Softmax best;
        double least = infinity;
        double previous_beta = 0;
        for (const double factor : effort.beta_factors) {
            const simd::Softmax tried = softmax_for(plan.front.softmax.beta * factor);
            if (tried.beta == std::exchange(previous_beta, tried.beta)) {  // both are the sharpest
                continue;
            }
            if (const double left = variance_left(stored, *integrator, tried, effort.degree);
                left < least) {
                least = left;
                best = tried;
            }
        }
        if (!(least < infinity)) {
            throw Advised<WorkLimitError>(
                {"no front can be fitted to this law; use ", forward_method()});
        }
        return best;
    }

    Fitted fit_polynomials(SmoothingPlan plan, const PilotStates& stored,
                           const Effort& effort) const {
        const auto integrator = plan.integrator();
        const simd::Softmax softmax = plan.front.softmax;
        const simd::Polynomial basis = basis_for(stored, *integrator, softmax, effort.degree);
        const auto flatten = [&](auto target) {
            return fit_on_fresh_states(source_, *integrator, softmax, basis, effort.groups, target);
        };
        const FreshFit front = flatten([](NextStep& step) { return step.log_rise(); });
        plan.front.polynomial = front.polynomial;
        plan.stride = best_stride(state_cost(plan, front.cost));
        if (!plan.variance) {
            return {plan, front.cost, front.mean, front.variance, front.variance};
        }
        const FreshFit square =
            flatten([&](NextStep& step) { return step.rise(front.polynomial, front.mean).square; });
        VariancePlan& own = *plan.variance;
        own.control = square.polynomial;
        own.speed = front.mean;
        // States are alike for about a time scale on either side.
        own.speed_variance =
            front.variance * 2 * states_per_time_scale / static_cast<double>(effort.groups * lanes);
        // The second term of sigma^2 is 2 (g - C) times a lead whose variance is lag sigma^2.
        const double lead_variance = static_cast<double>(own.lag) * std::abs(square.mean);
        return {plan, front.cost, square.mean, square.variance + 4 * front.variance * lead_variance,
                front.variance};
    }

    // Successive states are alike, so a value at every step would be wasteful.
    std::uint64_t best_stride(double value_cost) const {
        constexpr double remembered_share = 0.25;  // of a time scale, by what a fit leaves
        constexpr double growth = 1.2;
        const double memory = remembered_share * usual_.time_scale;
        // Cost times variance, for values whose correlation is about exp(-stride / memory).
        const auto effort = [&](double stride) {
            const double correlation = 1 / (1 + stride / memory * (1 + stride / memory / 2));
            return (value_cost + stride * chain_.step_cost) * (1 + correlation) / (1 - correlation);
        };
        double stride = 1;
        while (effort(std::ceil(growth * stride)) < effort(stride)) {
            stride = std::ceil(growth * stride);
        }
        return to_count(stride);
    }

    bool is_worthwhile(const Effort& next, const Fitted& fitted, const Goal& goal) const {
        constexpr double longest_fit = 2e9;  // it runs on one thread, and again on every worker
        const SmoothingPlan& plan = fitted.plan;
        const auto stride = static_cast<double>(plan.stride);
        const double run = goal.run_cost(chain_.step_cost + fitted.next_step_cost / stride,
                                         fitted.variance * stride, fitted.value);
        return !(cost_of(next, fitted) > smaller(next.worth * run, longest_fit));
    }

    double cost_of(const Effort& effort, const Fitted& fitted) const {
        const SmoothingPlan& plan = fitted.plan;
        constexpr double search_work = 3;  // against that of the fit itself
        const auto terms = static_cast<double>(simd::terms_up_to(effort.degree));
        const double algebra = 2 * fitted.next_step_cost + cost::front_product * terms * terms;
        const double state =
            algebra + copying_cost(plan) + chain_.step_cost * static_cast<double>(source_.stride);
        const double each = state * (plan.variance ? 1 + cost::times_for_the_variance : 1) +
                            (effort.beta_factors.empty() ? 0 : search_work * algebra);
        return each * static_cast<double>(effort.groups * lanes);
    }

    // Tunes the quadrature, and sets the whole cost of a state.
    SmoothingPlan finished(const Fitted& fitted, const PilotStates& stored,
                           std::size_t fitted_groups) const {
        constexpr std::size_t fewest_groups = 8, most_groups = 64, fitted_per_group = 8;
        SmoothingPlan plan = fitted.plan;
        double next_step_cost = fitted.next_step_cost;
        if (plan.quadrature) {
            const QuadratureTuner tuner(
                law_, stored,
                std::clamp(fitted_groups / fitted_per_group, fewest_groups, most_groups),
                plan.front, plan.degree(), fitted.front_variance,
                chain_.step_cost * static_cast<double>(plan.stride));
            const TunedQuadrature tuned = tuner.tune(*plan.quadrature);
            plan.quadrature = tuned.quadrature;
            plan.correction_period = tuned.correction_period;
            next_step_cost = tuned.cost;
            plan.exact_cost = tuned.exact_cost;
        }
        plan.cost = state_cost(plan, next_step_cost);
        return plan;
    }

    double state_cost(const SmoothingPlan& plan, double next_step_cost) const {
        return next_step_cost * (plan.variance ? cost::times_for_the_variance : 1) +
               copying_cost(plan);
    }

    double copying_cost(const SmoothingPlan& plan) const {
        const bool is_free = chain_.kind == ChainKind::levels ||
                             (chain_.kind == ChainKind::lanes && plan.quadrature);
        const std::size_t ranks = plan.quadrature ? plan.quadrature->rule().ranks : 0;
        return is_free ? 0
                       : cost::copied_rank *
                             static_cast<double>(larger(ranks, plan.front.softmax.count));
    }

    const ChainPlan& chain_;
    const CdfSource& law_;
    UsualMotion usual_;
    StateSource source_;
    std::size_t largest_count_;  // of top particles
};

}  // namespace maxgrowth::detail

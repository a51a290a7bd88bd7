// The smoothed estimator's pilot. It fits ever higher degrees on ever more states, for as long as
// that costs little against the run that the goal calls for.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "maxgrowth/run/goal.hpp"
#include "maxgrowth/smoothed/rare_events.hpp"
#include "maxgrowth/smoothed/quadrature_tuner.hpp"
#include "maxgrowth/smoothed/regression.hpp"

namespace maxgrowth::detail {

class Fitter {
public:
    // A variance plan in `blank` asks for its fit too. The bundle is stationary.
    Fitter(SmoothingPlan blank, const ChainPlan& chain, const CdfSource& law, const RareEvents& events,
           double speed, Bundle& bundle, Context& context)
        : plan_(std::move(blank)),
          chain_(chain),
          law_(law),
          speed_(speed),
          leap_(chain.gain.typical_move()),
          how_{bundle, context, events,
               static_cast<std::uint64_t>(std::ceil(chain.time_scale() / states_per_time_scale))},
          largest_count_(static_cast<std::size_t>(
              std::clamp(count_scales * chain.time_scale(), 2.0,
                         larger(static_cast<double>(chain.window.rank), 2)))) {
        plan_.front.softmax = {smaller(usual_sharpness / leap_, sharpest / law.top), 2};
        plan_.front.softmax.count = count_for(plan_.front.softmax.beta);
    }

    SmoothingPlan fit(const Goal& goal) {
        for (std::size_t effort = 0;; ++effort) {
            const auto [degree, groups, worth] = efforts[effort];
            if (effort <= 1) {
                take_sample(groups);
                if (effort > 0) {
                    search(degree, {0.45, 0.72, 1.15});
                }
            } else if (effort == searching_effort) {
                take_sample(groups / 4);
                search(degree, {0.5, 0.65, 0.8, 1, 1.2, 1.45});
            }
            const double variance = fit_polynomials(degree, groups);
            const auto stride = static_cast<double>(plan_.stride);
            const double run =
                goal.run_cost(chain_.step_cost + plan_.cost / stride, variance * stride, value_);
            if (effort + 1 == efforts.size() ||
                fit_cost(effort + 1) > smaller(efforts[effort + 1].worth * run, longest_fit)) {
                if (generous_) {
                    tune_quadrature(plan_, *generous_, law_, *sample_,
                                    std::clamp(groups / 8, lanes, first_groups), front_variance_,
                                    chain_.step_cost * stride);
                }
                plan_.cost = state_cost();
                return plan_;
            }
        }
    }

    // The variance of the pilot's C.
    double speed_variance() const { return speed_variance_; }

private:
    struct Effort {
        int degree;
        std::size_t groups;
        double worth;  // the share of a run that it may cost, from what it usually gains
    };

    static constexpr std::size_t first_groups = 64, searching_effort = 3;
    // The last few add only states, since what a fit leaves is mostly in the rare ones.
    static constexpr std::array<Effort, 7> efforts{{{1, 32, 1},
                                                    {2, first_groups, 0.5},
                                                    {3, 256, 0.3},
                                                    {3, 1024, 0.15},
                                                    {4, 4096, 0.15},
                                                    {4, 16'384, 0.05},
                                                    {4, 65'536, 0.02}}};

    static constexpr double longest_fit = 2e9;  // it runs on one thread, and again on every worker
    static constexpr double states_per_time_scale = 2;
    static constexpr double remembered_share = 0.25;  // of a time scale, by what a fit leaves
    static constexpr double count_scales = 8;
    static constexpr double usual_sharpness = 2.1;  // beta times a typical gain
    // Beta times the top, so that exponentials stay in range.
    static constexpr double sharpest = 120;
    static constexpr double variance_work = 3;  // readings' worth, for the square and the control
    static constexpr double sample_bytes = 2e7;

    // Also sets a generous quadrature, from how deep the sample's leaders lie.
    void take_sample(std::size_t groups) {
        constexpr double fewest_groups = 6, scans = 4, deepest_leaps = 8, nodes_per_move = 16;
        const bool is_summed = !plan_.atoms.empty();
        const std::size_t ranks = std::min(
            law_.ranks, largest_count_ + static_cast<std::size_t>(scans * chain_.span) + lanes);
        const double stored =
            is_summed ? (chain_.kind == ChainKind::levels ? 64 : 4.0 * static_cast<double>(ranks))
                      : static_cast<double>(ranks);
        const double fitting = sample_bytes / (lanes * sizeof(double) * stored);
        if (fitting < fewest_groups) {
            throw Advised<WorkLimitError>({"this law is too sparse for the smoothed estimator; use ", forward_method()});
        }
        const States blank = is_summed ? States::grouped(largest_count_, law_.top)
                                       : States::ranked(larger(ranks, largest_count_));
        sample_.reset();
        sample_ = std::make_unique<PilotStates>(how_, blank,
                                           smaller(groups, static_cast<std::size_t>(fitting)));
        if (!is_summed) {
            double depth = 0;
            for (std::size_t g = 0; g < sample_->ordinary(); ++g) {
                const double* row = (*sample_)[g].view().top - (largest_count_ - 1) * lanes;
                depth = larger(depth, -*std::min_element(row, row + lanes));
            }
            const double length = law_.top + std::min({depth, deepest_leaps * leap_, -law_.bottom});
            const auto rows = static_cast<std::size_t>(
                std::clamp(std::ceil(nodes_per_move * length / leap_ / lanes), 9.0, 32.0));
            generous_.emplace(law_, QuadratureRule{length, rows * lanes, ranks,
                                                   simd::exact_points(simd::highest_degree)});
            plan_.quadrature.emplace(*generous_);
        }
        integrator_ = plan_.reading();
    }

    simd::Polynomial basis_for(simd::Softmax softmax, int degree) {
        std::vector<simd::TopParticles> leaders;
        leaders.reserve(sample_->size());
        for (std::size_t g = 0; g < sample_->size(); ++g) {
            leaders.push_back(integrator_->leaders(softmax, (*sample_)[g]));
        }
        return whitened_basis(leaders, degree);
    }

    // What a fit of this degree leaves, on the sample.
    double trial(simd::Softmax softmax, int degree) {
        const simd::Polynomial basis = basis_for(softmax, degree);
        std::array<Gram, 2> halves{Gram(degree), Gram(degree)};
        std::optional<double> rough_mean;
        for (std::size_t g = 0; g < sample_->size(); ++g) {
            sample_->read(g, *integrator_, softmax, degree, Form::quick);
            rough_mean = rough_mean.value_or(integrator_->log_rise()[0]);
            const std::size_t half = g < sample_->ordinary() ? 2 * g / sample_->ordinary() : g % 2;
            halves[half].add(*integrator_, basis, less(integrator_->log_rise(), *rough_mean),
                             sample_->weight(g));
        }
        return cross_validate(basis, halves[0], halves[1]).variance;
    }

    // The variance has several dips in beta, so a few are tried: far apart at first, then closer.
    void search(int degree, std::initializer_list<double> factors) {
        simd::Softmax& softmax = plan_.front.softmax;
        const double middle = softmax.beta;
        double best = infinity;
        double tried = 0;
        for (const double factor : factors) {
            const double beta = smaller(middle * factor, sharpest / law_.top);
            if (beta == std::exchange(tried, beta)) {
                continue;
            }
            const simd::Softmax next{beta, count_for(beta)};
            if (const double variance = trial(next, degree); variance < best) {
                best = variance;
                softmax = next;
            }
        }
        if (!(best < infinity)) {
            throw Advised<WorkLimitError>({"no front can be fitted to this law; use ", forward_method()});
        }
    }

    // Enough that the cut leaves no kink to speak of.
    std::size_t count_for(double beta) const {
        constexpr double e_folds = 13;
        return std::clamp(static_cast<std::size_t>(e_folds / (beta * speed_)) + 2, std::size_t{2},
                          largest_count_);
    }

    static simd::Lanes less(simd::Lanes values, double centre) {
        for (double& value : values) {
            value -= centre;
        }
        return values;
    }

    // Fits target(), less its rough mean, on fresh states and on those that follow each event.
    Fit regress(const simd::Polynomial& basis, std::size_t groups, double rough_mean, auto target) {
        std::array<Gram, 2> halves{Gram(basis.degree), Gram(basis.degree)};
        States states = integrator_->blank(plan_.front.softmax, Form::quick);
        Shifts shifts(how_.context.rng, how_.bundle.width() == 1);
        for (Gram& half : halves) {
            how_.each_group(groups / 2, [&](Spacing& pace, double weight) {
                how_.context.control.check();
                states.observe(how_.bundle, pace, [&] {
                    integrator_->read(plan_.front.softmax, basis.degree, states, shifts.next(),
                                   Form::quick);
                    half.add(*integrator_, basis, less(target(), rough_mean), weight);
                });
            });
        }
        Fit fit = cross_validate(basis, halves[0], halves[1]);
        fit.mean += rough_mean;
        return fit;
    }

    // Returns the variance of the estimator's value at a state.
    double fit_polynomials(int degree, std::size_t groups) {
        const simd::Polynomial basis = basis_for(plan_.front.softmax, degree);
        const Fit front =
            regress(basis, groups, value_ > 0 && !plan_.variance ? value_ : integrator_->log_rise()[0],
                    [&] { return integrator_->log_rise(); });
        plan_.front.polynomial = front.polynomial;
        plan_.cost = integrator_->cost(degree);
        value_ = front.mean;
        front_variance_ = front.variance;
        speed_variance_ =
            front.variance * 2 * states_per_time_scale / static_cast<double>(groups * lanes);
        plan_.stride = best_stride(state_cost());
        if (!plan_.variance) {
            return front.variance;
        }
        const auto square = [&] {
            integrator_->rise(front.polynomial);
            return integrator_->square(front.mean);
        };
        const Fit control = regress(basis, groups, square()[0], square);
        plan_.variance->control = control.polynomial;
        plan_.variance->speed = front.mean;
        value_ = control.mean;
        const double leads = static_cast<double>(plan_.variance->lag) * std::abs(control.mean);
        return control.variance + 4 * front.variance * leads;
    }

    // Successive states are alike, so reading them all would be wasteful.
    std::uint64_t best_stride(double reading_cost) const {
        const double memory = remembered_share * chain_.time_scale();
        // The variance of a mean of values whose correlation fades in that time, for each of them.
        const auto effort = [&](double stride) {
            const double kept = 1 / (1 + stride / memory * (1 + stride / memory / 2));
            return (reading_cost + stride * chain_.step_cost) * (1 + kept) / (1 - kept);
        };
        double stride = 1;
        while (effort(std::ceil(1.2 * stride)) < effort(stride)) {
            stride = std::ceil(1.2 * stride);
        }
        return static_cast<std::uint64_t>(stride);
    }

    double state_cost() const {
        return plan_.cost * (plan_.variance ? variance_work : 1) + copying_cost();
    }

    double copying_cost() const {
        const bool is_free =
            chain_.kind == ChainKind::levels || (chain_.kind == ChainKind::lanes && plan_.quadrature);
        const std::size_t ranks = plan_.quadrature ? plan_.quadrature->rule().ranks : 0;
        return is_free ? 0
                       : cost::copied_rank *
                             static_cast<double>(larger(ranks, plan_.front.softmax.count));
    }

    double fit_cost(std::size_t effort) const {
        const auto [degree, groups, worth] = efforts[effort];
        const auto terms = static_cast<double>(simd::terms_up_to(degree));
        const double reading = 2 * plan_.cost + cost::front_product * terms * terms;
        const double state =
            reading + copying_cost() + chain_.step_cost * static_cast<double>(how_.spacing);
        const double each = state * (plan_.variance ? 1 + variance_work : 1) +
                            (effort == 1 || effort == searching_effort ? 3 * reading : 0);
        return each * static_cast<double>(groups * lanes);
    }

    SmoothingPlan plan_;
    const ChainPlan& chain_;
    const CdfSource& law_;
    double speed_;  // roughly
    double leap_;   // the size of a typical gain
    Sampling how_;
    std::size_t largest_count_;
    std::unique_ptr<PilotStates> sample_;
    std::optional<Quadrature> generous_;
    std::unique_ptr<Integrator> integrator_;
    double value_ = 0, front_variance_ = 0, speed_variance_ = 0;
};

}  // namespace maxgrowth::detail

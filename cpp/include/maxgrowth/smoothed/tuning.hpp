// The smoothed estimator's pilot. Its choices affect the variance and the cost, never the mean.
#pragma once

#include <optional>
#include <vector>

#include "maxgrowth/smoothed/atom_gains.hpp"
#include "maxgrowth/smoothed/blend.hpp"
#include "maxgrowth/smoothed/quadrature.hpp"
#include "maxgrowth/stationary.hpp"

namespace maxgrowth {

struct SoftPlan {
    simd::SoftFront soft;
    Blend blend;
    std::size_t ranks = 0;                 // the particles that the exact quadrature reads
    std::optional<Quadrature> quadrature;  // or else the law's atoms are summed
    std::uint64_t correction_period = 1;   // quick evaluations for each exact one
    double cost = 0;                       // nominal nanoseconds a state
    double swing = 0;                      // the furthest that a value strays from the mean
};

namespace detail {

// Groups of eight successive states of one chain, spread over about two time scales, so that a
// group's variance reflects the correlation in time.
template <class States, class Model>
std::vector<States> sample_states(const Stationary<Model>& chains, const States& blank,
                                  std::size_t groups, Control& control) {
    const auto spacing = static_cast<std::uint64_t>(std::ceil(chains.plan().time_scale() / 3));
    return chains.with_bundles(pilot_stage + 1, 0, control, [&](auto make, auto start, Context&) {
        auto bundle = make();
        start(bundle);
        std::vector<States> sample(divide_up(groups, bundle.width) * bundle.width, blank);
        for (std::size_t first = 0; first < sample.size(); first += bundle.width) {
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                bundle.run(spacing);
                for (std::size_t chain = 0; chain < bundle.width; ++chain) {
                    sample[first + chain].record(lane, bundle, chain);
                }
            }
        }
        return sample;
    });
}

inline std::size_t most_leaders(const ChainPlan& chain) {
    return static_cast<std::size_t>(
        std::clamp(3 * chain.time_scale(), 2.0, larger(static_cast<double>(chain.window.rank), 2)));
}

// evaluate(soft) returns the gains of every group. The search is by coordinates.
inline void choose_soft_front(SoftPlan& plan, const ChainPlan& chain, double top, auto evaluate) {
    const auto consider = [&](double beta, double leaders) {
        const simd::SoftFront soft{
            smaller(beta, 120 / top),
            std::clamp<std::size_t>(std::lround(leaders), 2, most_leaders(chain))};
        const std::vector<simd::SoftGains> gains = evaluate(soft);
        const Blend blend = Blend::fit(gains);
        if (blend.variance < plan.blend.variance) {
            plan.soft = soft;
            plan.blend = blend;
            const double centre = blend.mean(gains[0]);
            plan.swing = 0;
            for (std::size_t i = 0; i < gains.size() * lanes; ++i) {
                plan.swing =
                    larger(plan.swing, std::abs(blend(gains[i / lanes], i % lanes) - centre));
            }
        }
    };
    const double leap = chain.gain.second_moment / chain.gain.mean;  // the size of a typical gain
    const double scale = chain.time_scale();
    for (const double sharpness : {0.07, 0.15, 0.3, 0.6, 1.2, 2.4}) {
        consider(sharpness / leap, larger(scale, 3));
    }
    const double beta = plan.soft.beta;
    for (const double share : {0.02, 0.1, 0.35, 0.7, 1.5, 3.0}) {
        consider(beta, share * larger(scale, 3));
    }
    for (const double factor : {0.7, 1.4}) {
        consider(beta * factor, static_cast<double>(plan.soft.leaders));
    }
    if (!(plan.blend.variance < infinity)) {
        throw WorkLimitError("the soft front cannot be fitted to this law; use method=\"forward\"");
    }
}

// The window holds every particle that can win a step.
inline std::size_t ranks_that_matter(const ChainPlan& chain) {
    return static_cast<std::size_t>(1.5 * chain.kept + 16);
}

// As many groups as fit in about 50 MB.
inline std::size_t affordable_groups(double bytes_a_state) {
    const double groups = smaller(5e7 / (lanes * bytes_a_state), 256);
    if (groups < 6) {
        throw WorkLimitError(
            "this law is too sparse for the smoothed estimator; use method=\"forward\"");
    }
    return static_cast<std::size_t>(groups);
}

template <class Model>
SoftPlan tune_atoms(const Stationary<Model>& chains, const std::vector<Atom>& atoms,
                    Control& control) {
    const ChainPlan& chain = chains.plan();
    SoftPlan plan;
    const double particles = chain.kernel == Kernel::levels ? 20 : 2 * chain.span + 2;
    const GroupedStates blank(most_leaders(chain), chains.model().supremum());
    const auto sample = sample_states(chains, blank, affordable_groups(48 * particles), control);
    const auto evaluate = [&](simd::SoftFront soft) {
        AtomGains sum(atoms);
        std::vector<simd::SoftGains> gains;
        for (const GroupedStates& states : sample) {
            control.check();
            gains.push_back(sum(soft, states));
        }
        plan.cost =
            100 + 4 * particles +
            8 * static_cast<double>(sum.terms()) / static_cast<double>(lanes * sample.size());
        return gains;
    };
    choose_soft_front(plan, chain, chains.model().supremum(), evaluate);
    evaluate(plan.soft);
    // The values are few, and the pilot may have missed the rare ones altogether.
    plan.swing = larger(plan.swing, 0.1 * chain.gain.mean);
    return plan;
}

template <class Model>
class QuadratureTuner {
public:
    QuadratureTuner(const Stationary<Model>& chains, double top, Control& control)
        : chains_(chains), control_(control), top_(top) {
        plan_.ranks = ranks_that_matter(chains.plan());
        const ChainPlan& chain = chains.plan();
        sampled_ranks_ = std::min(
            plan_.ranks, most_leaders(chain) + static_cast<std::size_t>(4 * chain.span) + 8);
        const std::size_t groups =
            std::min(affordable_groups(8 * static_cast<double>(sampled_ranks_)),
                     32 + 100'000 / sampled_ranks_);
        sample_ = sample_states(chains, RankedStates(sampled_ranks_), groups, control);
        Rng rng({.stage = pilot_stage});
        Shifts shifts(rng, true);
        while (shifts_.size() < sample_.size()) {
            shifts_.push_back(shifts.next());
        }
    }

    SoftPlan tune() {
        const ChainPlan& chain = chains_.plan();
        const double leap = chain.gain.second_moment / chain.gain.mean;
        const double length = top_ + smaller(depth_of(most_leaders(chain)), 8 * leap);
        const auto nodes =
            static_cast<std::size_t>(std::clamp(std::ceil(0.7 * length / leap), 6.0, 32.0)) * lanes;
        const Quadrature wide = make(length, nodes, sampled_ranks_);
        std::vector<std::vector<double>> products(sample_.size());
        for (std::size_t g = 0; g < sample_.size(); ++g) {
            control_.check();
            wide.tabulate(sample_[g].view(), shifts(g), products[g]);
        }
        const auto on_nodes = [&](simd::SoftFront soft, std::size_t count) {
            return each_group([&](std::size_t g) {
                return wide.integrate(soft, sample_[g].view(), shifts(g),
                                      std::span(products[g]).first(count * lanes));
            });
        };
        choose_soft_front(plan_, chain, top_,
                          [&](simd::SoftFront soft) { return on_nodes(soft, nodes); });

        // Leaves out the nodes and ranks that change little. The exact form makes up for them.
        const auto reference = on_nodes(plan_.soft, nodes);
        const auto is_close = [&](const auto& gains) {
            return mean_square_gap(gains, reference) <= 1e-3 * plan_.blend.variance;
        };
        const std::size_t used =
            least(nodes, [&](std::size_t count) { return is_close(on_nodes(plan_.soft, count)); });
        const std::size_t ranks = least(sampled_ranks_, [&](std::size_t count) {
            return is_close(quick(make(length, nodes, count)));
        });
        const Quadrature chosen =
            choose_nodes(wide.grid().spacing * static_cast<double>(used), ranks);
        choose_correction_period(chosen);
        plan_.quadrature = chosen;
        plan_.swing = larger(plan_.swing, 0.02 * chain.gain.mean);
        return plan_;
    }

private:
    const double* shifts(std::size_t group) const { return shifts_[group].data(); }

    Quadrature make(double length, std::size_t nodes, std::size_t ranks) const {
        return Quadrature(chains_.model(), top_, length, nodes, ranks);
    }

    double depth_of(std::size_t rank) const {
        double depth = 0;
        for (const RankedStates& states : sample_) {
            const double* row = states.view().top - (rank - 1) * lanes;
            depth = larger(depth, -*std::min_element(row, row + lanes));
        }
        return depth;
    }

    std::vector<simd::SoftGains> each_group(auto evaluate) const {
        std::vector<simd::SoftGains> gains;
        gains.reserve(sample_.size());
        for (std::size_t g = 0; g < sample_.size(); ++g) {
            control_.check();
            gains.push_back(evaluate(g));
        }
        return gains;
    }

    std::vector<simd::SoftGains> quick(const Quadrature& quadrature) {
        return each_group([&](std::size_t g) {
            return quadrature.quick(plan_.soft, sample_[g].view(), shifts(g), products_);
        });
    }

    // The variance of the difference between two forms, in the units of Blend::variance.
    double mean_square_gap(const std::vector<simd::SoftGains>& some,
                           const std::vector<simd::SoftGains>& others) const {
        double total = 0;
        for (std::size_t g = 0; g < some.size(); ++g) {
            const double gap = plan_.blend.mean(some[g]) - plan_.blend.mean(others[g]);
            total += gap * gap;
        }
        return total / static_cast<double>(some.size());
    }

    // About the least count, up to `most`, that is enough.
    static std::size_t least(std::size_t most, auto is_enough) {
        std::size_t too_few = 0;
        while (most - too_few > 1 + most / 16) {
            const std::size_t middle = too_few + (most - too_few + 2) / 3;
            (is_enough(middle) ? most : too_few) = middle;
        }
        return most;
    }

    Quadrature choose_nodes(double length, std::size_t ranks) {
        const ChainPlan& chain = chains_.plan();
        Quadrature chosen = make(length, lanes, ranks);
        double best = infinity;
        for (const std::size_t nodes : {8, 16, 24, 32, 48, 64, 96, 160, 256}) {
            const Quadrature tried = make(length, nodes, ranks);
            const Blend blend = Blend::fit(quick(tried));
            const double effort = blend.variance * (tried.cost(plan_.soft) +
                                                    0.5 * chain.step_cost * chain.time_scale());
            if (effort < best) {
                best = effort;
                chosen = tried;
                plan_.blend = blend;
            } else if (effort > 1.15 * best) {
                break;
            }
        }
        return chosen;
    }

    // Two-level Monte Carlo: each level's share of the evaluations goes as sqrt(variance / cost).
    void choose_correction_period(const Quadrature& quadrature) {
        const std::vector<simd::SoftGains> approximate = quick(quadrature);
        std::vector<simd::SoftGains> exact;
        double calls = 0;
        while (exact.size() < std::min<std::size_t>(sample_.size(), 48) &&
               (exact.size() < 4 || calls < 2e5)) {
            const std::size_t g = exact.size();
            control_.check();
            calls += static_cast<double>(quadrature.multiply_exactly(
                chains_.model(), plan_.soft, sample_[g].view(), shifts(g), products_));
            exact.push_back(
                quadrature.integrate(plan_.soft, sample_[g].view(), shifts(g), products_));
        }
        const Traits& traits = chains_.model().traits();
        const double exact_cost =
            (calls / static_cast<double>(exact.size()) + static_cast<double>(traits.batch) / 32) *
            (traits.function_cost + 8) / lanes;
        // The floor is for the rare states that a pilot misses.
        const double share =
            larger(mean_square_gap(exact, approximate) / plan_.blend.variance, 3e-4);
        const double period =
            std::clamp(std::sqrt(exact_cost / quadrature.cost(plan_.soft) / share), 1.0, 4096.0);
        plan_.correction_period = static_cast<std::uint64_t>(period);
        plan_.cost = quadrature.cost(plan_.soft) + exact_cost / period;
    }

    const Stationary<Model>& chains_;
    const Control& control_;
    double top_;
    std::size_t sampled_ranks_ = 0;
    SoftPlan plan_;
    std::vector<RankedStates> sample_;
    std::vector<std::array<double, lanes>> shifts_;
    std::vector<double> products_;
};

}  // namespace detail
}  // namespace maxgrowth

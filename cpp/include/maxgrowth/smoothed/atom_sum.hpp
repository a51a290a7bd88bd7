// The next step for a law with a few atoms, as a finite sum.
#pragma once

#include <vector>

#include "maxgrowth/smoothed/integrator.hpp"

namespace maxgrowth::detail {

// Each place where the new particle can land is a point. Its quick form is exact too.
class AtomSum final : public Integrator {
public:
    // The atoms are in engine units, and their weights are probabilities.
    explicit AtomSum(std::vector<Atom> atoms, const simd::FrontKernels& kernels = front_kernels())
        : Integrator(kernels), is_single_(atoms.size() == 1), outcomes_(std::move(atoms)) {}

    States blank(simd::Softmax softmax, Form /*form*/) const override {
        return States(GroupedParticles(softmax.count, outcomes_.supremum()));
    }

    NextStep& next_step(simd::Softmax softmax, int /*degree*/, const States& states,
                        const simd::Lanes& /*shifts*/, Form /*form*/) override {
        beta_ = softmax.beta;
        share_.clear();
        weight_.clear();
        terms_.clear();
        counts_.clear();
        offers_ = 0;
        std::array<std::size_t, lanes + 1> ends{};
        for (std::size_t k = 0; k < lanes; ++k) {
            list(softmax, states.grouped()[k], k);
            ends[k + 1] = terms_.size();
        }
        simd::active().exp(terms_);
        simd::active().exp(share_);
        for (std::size_t k = 0; k < lanes; ++k) {
            sum_top_particles(ends[k], ends[k + 1], k);
        }
        rises_.resize(share_.size());
        for (std::size_t i = share_.size(); i-- > 0;) {
            const double total = top_particles_.sum[i % lanes] + share_[i];
            rises_[i] = total / (top_particles_.sum[i % lanes] + share_[i % lanes]);
            share_[i] /= total;
        }
        simd::active().log(rises_);
        log_rise_.fill(0);
        for (std::size_t i = lanes; i < rises_.size(); ++i) {
            log_rise_[i % lanes] += weight_[i] * (rises_[i] /= beta_);
        }
        return *this;
    }

    const simd::TopParticles& top_particles(simd::Softmax softmax, const States& states) override {
        next_step(softmax, 0, states, {}, Form::quick);
        return top_particles_;
    }

private:
    double cost(int degree) const override {
        return cost::atom_outcome * static_cast<double>(share_.size() + terms_.size()) / lanes +
               cost::atom_offer * offers_ / lanes + polynomial_cost(degree);
    }

    simd::Lanes mean_square(const std::vector<double>& values, double centre) const override {
        simd::Lanes total{};
        for (std::size_t i = lanes; i < rises_.size(); ++i) {
            const double rise = rises_[i] + values[i] - values[i % lanes] - centre;
            total[i % lanes] += weight_[i] * rise * rise;
        }
        for (std::size_t k = 0; k < lanes; ++k) {
            total[k] += larger(1 + weight_[k], 0) * centre * centre;
        }
        return total;
    }

    double exponent(double position) const {
        return larger(beta_ * position, simd::least_exponent);
    }

    // Lists a lane's top particles and outcomes, as exponents. The last top particle's weight is
    // minus the chance that it is pushed out.
    void list(simd::Softmax softmax, const std::vector<Group>& groups, std::size_t lane) {
        std::uint64_t left = softmax.count - 1;
        double last = no_edge;
        for (const Group& group : groups) {
            const std::uint64_t count = std::min(left, group.count);
            terms_.push_back(exponent(group.position));
            counts_.push_back(static_cast<double>(count));
            left -= count;
            if (count < group.count) {
                last = group.position;
                break;
            }
        }
        top_particles_.last[lane] = last;
        std::size_t at = lane;
        const double offers = is_single_ ? 1 : static_cast<double>(groups.size());
        const auto add = [&](double x, double probability) {
            if (at >= share_.size()) {
                share_.resize(share_.size() + lanes, 0);
                weight_.resize(share_.size(), 0);
            }
            share_[at] = exponent(x);
            weight_[at] = probability;
            weight_[lane] -= probability;
            at += lanes;
            offers_ += offers;
        };
        add(last, 0);
        outcomes_.each(groups, last, add);
    }

    void sum_top_particles(std::size_t first, std::size_t end, std::size_t lane) {
        std::array<double, simd::ratios + 1> sums{};
        for (std::size_t i = first; i < end; ++i) {
            double power = counts_[i];
            for (double& sum : sums) {
                sum += power *= terms_[i];
            }
        }
        double scale = top_particles_.sum[lane] = sums[0];
        for (std::size_t k = 0; k < simd::ratios; ++k) {
            top_particles_.ratio[k][lane] = sums[k + 1] / (scale *= sums[0]);
        }
    }

    bool is_single_;  // then each position offers one outcome, and is done
    Outcomes outcomes_;
    std::vector<double> terms_, counts_, rises_;
    double offers_ = 0;
};

}  // namespace maxgrowth::detail

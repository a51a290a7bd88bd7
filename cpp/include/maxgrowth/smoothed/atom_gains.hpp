// The expected rise of the soft front as a finite sum, for a law with a few atoms.
#pragma once

#include <vector>

#include "maxgrowth/smoothed/states.hpp"

namespace maxgrowth {

class AtomGains {
public:
    // The atoms are in engine units, and their weights are probabilities.
    explicit AtomGains(std::vector<Atom> atoms) : outcomes_(std::move(atoms)) {}

    simd::SoftGains operator()(simd::SoftFront soft, const GroupedStates& states) {
        simd::SoftGains gains{};
        for (std::size_t k = 0; k < lanes; ++k) {
            evaluate(soft, states.view()[k], gains, k);
        }
        return gains;
    }

    // How many logarithms and exponentials it has taken, as a measure of its cost.
    std::uint64_t terms() const { return terms_; }

private:
    static constexpr std::size_t betas = simd::SoftFront::betas;

    void evaluate(simd::SoftFront soft, const std::vector<Group>& groups, simd::SoftGains& gains,
                  std::size_t lane) {
        // First the leaders with their counts, then the outcomes with their probabilities.
        exponents_.clear();
        weights_.clear();
        for (std::uint64_t left = soft.leaders; left > 0 && weights_.size() < groups.size();) {
            const Group& group = groups[weights_.size()];
            const std::uint64_t count = std::min(left, group.count);
            add(soft.beta * group.position, static_cast<double>(count));
            left -= count;
        }
        const std::size_t leaders = weights_.size();
        outcomes_.each(groups, groups[leaders - 1].position,
                       [&](double x, double probability) { add(soft.beta * x, probability); });
        simd::active().exp(exponents_);

        const std::size_t count = weights_.size() - leaders;
        powers_.assign(weights_.size(), 1);
        ratios_.resize(betas * count);
        for (std::size_t b = 0; b < betas; ++b) {
            double sum = 0;
            for (std::size_t i = 0; i < powers_.size(); ++i) {
                powers_[i] *= exponents_[i];
                sum += i < leaders ? weights_[i] * powers_[i] : 0;
            }
            for (std::size_t i = 0; i < count;
                 ++i) {  // the new particle pushes the last leader out
                ratios_[b * count + i] = 1 + (powers_[leaders + i] - powers_[leaders - 1]) / sum;
            }
        }
        simd::active().log(ratios_);
        for (std::size_t b = 0; b < betas; ++b) {
            for (std::size_t i = 0; i < count; ++i) {
                gains[b][lane] += weights_[leaders + i] * ratios_[b * count + i];
            }
            gains[b][lane] /= soft.beta * static_cast<double>(b + 1);
        }
        terms_ += exponents_.size() + ratios_.size();
    }

    void add(double exponent, double weight) {
        exponents_.push_back(larger(exponent, -150));
        weights_.push_back(weight);
    }

    Outcomes outcomes_;
    std::vector<double> exponents_, weights_, powers_, ratios_;
    std::uint64_t terms_ = 0;
};

}  // namespace maxgrowth

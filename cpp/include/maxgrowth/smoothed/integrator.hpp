// Conditional expectations over the next step of eight states.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/smoothed/kernels.hpp"
#include "maxgrowth/smoothed/states.hpp"

namespace maxgrowth::detail {

// h = log(S_1) / beta + P(r_2, .., r_6). The first term is a soft maximum of the top particles.
struct FittedFront {
    simd::Softmax softmax;
    simd::Polynomial polynomial;
};

// The quick form may be a little out. The exact one has no bias.
enum class Form : std::uint8_t { quick, exact };

// The law of the next step of eight states, reduced to a few weighted points. It gives the expected
// rise of any polynomial up to the degree that it was made for. Calls may come in any order.
class NextStep {
public:
    struct Rise {
        simd::Lanes mean;    // g
        simd::Lanes square;  // the mean square of the rise less a given centre
        simd::Lanes height;  // h less the front, before the step
    };

    virtual ~NextStep() = default;

    // The expected rise of the soft maximum alone.
    const simd::Lanes& log_rise() const { return log_rise_; }

    // The expected rise of a polynomial alone, added to `base`.
    simd::Lanes plus_rise_of(const simd::Polynomial& polynomial, simd::Lanes base) {
        values_.resize(share_.size());
        kernels_->expected_rise(polynomial, top_particles_, shares(), values_.data(), base);
        return base;
    }

    // g, the expected rise of the fitted front that has this polynomial.
    simd::Lanes mean_rise(const simd::Polynomial& polynomial) {
        return plus_rise_of(polynomial, log_rise_);
    }

    Rise rise(const simd::Polynomial& polynomial, double centre) {
        const simd::Lanes mean = mean_rise(polynomial);
        return {mean, mean_square(values_, centre), height(values_)};
    }

    // Each monomial's expected rises, eight at a time and `apart` numbers apart.
    void monomial_rises(const simd::Polynomial& polynomial, double* rises, std::size_t apart) {
        kernels_->monomial_rises(polynomial, top_particles_, shares(), rises, apart);
    }

    // Nominal nanoseconds a state, to make this and to use it for one polynomial.
    virtual double cost(int degree) const = 0;

protected:
    explicit NextStep(const simd::FrontKernels& kernels) : kernels_(&kernels) {}

    // `values` are the polynomial's at the points.
    virtual simd::Lanes mean_square(const std::vector<double>& values, double centre) const = 0;

    simd::Shares shares() { return {share_.data(), weight_.data(), share_.size() / lanes}; }

    double polynomial_cost(int degree) const {
        const auto terms = static_cast<double>(simd::terms_up_to(degree));
        return static_cast<double>(share_.size()) / lanes *
               (cost::front_point + cost::front_term * terms);
    }

    const simd::FrontKernels* kernels_;
    double beta_ = 1;
    simd::TopParticles top_particles_{};
    simd::Lanes log_rise_{};
    std::vector<double> share_, weight_;  // as simd::Shares describes them

private:
    // The first point is the last top particle, so the polynomial there is that of the state.
    simd::Lanes height(const std::vector<double>& values) const {
        simd::Lanes heights{};
        for (std::size_t k = 0; k < lanes; ++k) {
            heights[k] = top_particles_.sum[k] / (1 - share_[k]);
        }
        simd::active().log(heights);
        for (std::size_t k = 0; k < lanes; ++k) {
            heights[k] = heights[k] / beta_ + values[k];
        }
        return heights;
    }

    std::vector<double> values_;
};

// Integrates over the next step for one law. It reuses its arrays, so each thread needs its own,
// and what a call returns is valid until the next call.
class Integrator : protected NextStep {
public:
    using NextStep::NextStep;

    // Empty states, which will hold as much as this form reads.
    virtual States blank(simd::Softmax softmax, Form form) const = 0;

    // `shifts` are uniform numbers, and must live as long as the result.
    virtual NextStep& next_step(simd::Softmax softmax, int degree, const States& states,
                                const simd::Lanes& shifts, Form form) = 0;

    virtual const simd::TopParticles& top_particles(simd::Softmax softmax,
                                                    const States& states) = 0;
};

}  // namespace maxgrowth::detail

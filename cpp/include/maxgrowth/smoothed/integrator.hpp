// What the next step will do to the fitted front of eight states, whatever its polynomial is.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/smoothed/kernels.hpp"
#include "maxgrowth/smoothed/states.hpp"

namespace maxgrowth::detail {

struct FittedFront {
    simd::Softmax softmax;
    simd::Polynomial polynomial;
};

// The quick form may be a little out. The exact one has no bias.
enum class Form : std::uint8_t { quick, exact };

// One thread's own, since it keeps what it has read.
class Integrator {
public:
    explicit Integrator(const simd::FrontKernels& kernels) : kernels_(&kernels) {}
    virtual ~Integrator() = default;

    // Enough of each state for this form.
    virtual States blank(simd::Softmax softmax, Form form) const = 0;

    // `shifts` are uniform, and must live until the next call.
    virtual void read(simd::Softmax softmax, int degree, const States& states,
                      const simd::Lanes& shifts, Form form) = 0;

    // Nominal nanoseconds a state, for the last reading and one polynomial.
    virtual double cost(int degree) const = 0;

    // g, the expected rise of the front.
    simd::Lanes rise(const simd::Polynomial& polynomial) { return rise(polynomial, log_rise_); }

    // The same for the polynomial alone, added to `base`.
    simd::Lanes rise(const simd::Polynomial& polynomial, simd::Lanes base) {
        values_.resize(share_.size());
        kernels_->expected_rise(polynomial, top_particles_, shares(), values_.data(), base);
        return base;
    }

    // After rise(): the expected square of the rise less `centre`.
    virtual simd::Lanes square(double centre) = 0;

    // After rise(): h less nu_1.
    simd::Lanes height() const {
        simd::Lanes heights{};
        for (std::size_t k = 0; k < lanes; ++k) {
            heights[k] = top_particles_.sum[k] / (1 - share_[k]);
        }
        simd::active().log(heights);
        for (std::size_t k = 0; k < lanes; ++k) {
            heights[k] = heights[k] / beta_ + values_[k];
        }
        return heights;
    }

    const simd::Lanes& log_rise() const { return log_rise_; }

    // Less than a whole reading, which it spoils.
    virtual const simd::TopParticles& leaders(simd::Softmax softmax, const States& states) = 0;

    void monomial_rises(const simd::Polynomial& polynomial, double* rises, std::size_t apart) {
        kernels_->monomial_rises(polynomial, top_particles_, shares(), rises, apart);
    }

protected:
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
    std::vector<double> share_, weight_, values_;
};

}  // namespace maxgrowth::detail

// Shifts, scales and reflections of a law.
#pragma once

#include <cmath>
#include <utility>

#include "maxgrowth/laws.hpp"

namespace maxgrowth {

// scale * w + shift, for a charge w of `law`. A missing edge stays missing.
//
// A negative scale reflects the law, and its supremum then comes from `least`, the greatest lower
// bound of the finite charges. That may be left at -inf if the law has a quantile function.
template <ChargeSampler Law>
class Affine {
public:
    Affine(Law law, double scale, double shift, double least = no_edge)
        : law_(std::move(law)),
          scale_(detail::finite("the scale", scale)),
          shift_(detail::finite("the shift", shift)),
          supremum_(scale * (scale > 0 ? law_.supremum() : least) + shift) {
        detail::require(scale != 0, "the scale", "other than 0", scale);
        if (scale < 0 && least == no_edge && !law::traits(law_).has_quantile) {
            throw LawError(
                "a law can be reflected only if it has a quantile function, or if its "
                "least value is known");
        }
        if (std::isfinite(scale > 0 ? law_.supremum() : least)) {
            detail::finite("the highest charge", supremum_);
        }
        present_ = scale < 0 ? chance_of_a_finite_charge() : 1;
    }

    double supremum() const { return supremum_; }
    double edge_probability() const { return law::edge_probability(law_); }

    Traits traits() const {
        Traits own = law::traits(law_);
        own.draw_cost += detail::cost::constant_draw;
        own.error *= std::abs(scale_);
        own.needs_checks = true;  // since a product can overflow
        return own;
    }

    void fill(Rng& rng, std::span<double> out) const {
        law::fill(law_, rng, out);
        transform(out);
    }

    void fill_edges(Rng& rng, std::span<double> out) const {
        law::fill_edges(law_, rng, out);
        transform(out);
    }

    void cdf(std::span<double> values) const {
        invert(values);
        law::cdf(law_, values);
        reflect(values, present_);
    }

    void edge_cdf(std::span<double> values) const {
        invert(values);
        law::edge_cdf(law_, values);
        reflect(values, present_ / edge_probability());
    }

    void upper_quantile(std::span<double> tails) const {
        if (scale_ < 0) {
            for (double& tail : tails) {
                // A tail of 1 finds no edge again.
                const double mirrored =
                    std::clamp(present_ - tail, 0x1p-53 * present_, (1 - 0x1p-53) * present_);
                tail = tail <= present_ ? mirrored : 1 - 0x1p-53;
            }
        }
        law::upper_quantile(law_, tails);
        transform(tails);
    }

private:
    void transform(std::span<double> charges) const {
        for (double& charge : charges) {
            charge = charge == no_edge ? no_edge : scale_ * charge + shift_;
        }
    }

    // It leans by a rounding error, so that an atom counts at the charge that it is drawn as.
    void invert(std::span<double> values) const {
        for (double& x : values) {
            const double lean = std::isfinite(x) ? 0x1p-52 * (std::abs(x) + std::abs(shift_)) : 0;
            x = (x - shift_ + detail::larger(lean, std::numeric_limits<double>::min())) / scale_;
        }
    }

    void reflect(std::span<double> below, double present) const {
        for (double& share : scale_ < 0 ? below : below.first(0)) {
            share = (1 - share) + (1 - present);
        }
    }

    // A user's law may give -inf without saying how often.
    double chance_of_a_finite_charge() const {
        const double stated = edge_probability();
        if (!law::traits(law_).has_quantile) {
            double missing = std::numeric_limits<double>::lowest();
            return law::traits(law_).has_cdf ? (law::cdf(law_, {&missing, 1}), 1 - missing)
                                             : stated;
        }
        const auto is_finite_at = [&](double tail) {
            law::upper_quantile(law_, {&tail, 1});
            return tail > no_edge;
        };
        double low = 0, high = stated;
        if (is_finite_at((1 - 0x1p-53) * stated)) {
            return stated;
        }
        for (double middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
            (is_finite_at(middle) ? low : high) = middle;
        }
        return low;
    }

    Law law_;
    double scale_, shift_, supremum_, present_ = 1;
};

}  // namespace maxgrowth

// A law whose highest charges are lowered to a cap.
#pragma once

#include <utility>
#include <vector>

#include "maxgrowth/laws.hpp"

namespace maxgrowth::detail {

// min(w, cap), for a charge w of `law`.
template <ChargeSampler Law>
class Capped {
public:
    Capped(Law law, double cap) : law_(std::move(law)), cap_(finite("the cap", cap)) {}

    double supremum() const { return smaller(law_.supremum(), cap_); }
    double edge_probability() const { return law::edge_probability(law_); }
    Traits traits() const { return law::traits(law_); }

    void fill(Rng& rng, std::span<double> out) const {
        law::fill(law_, rng, out);
        lower(out);
    }

    void fill_edges(Rng& rng, std::span<double> out) const {
        law::fill_edges(law_, rng, out);
        lower(out);
    }

    void upper_quantile(std::span<double> tails) const {
        law::upper_quantile(law_, tails);
        lower(tails);
    }

    void cdf(std::span<double> values) const {
        up_to_the_cap(values, [&] { law::cdf(law_, values); });
    }

    void edge_cdf(std::span<double> values) const {
        up_to_the_cap(values, [&] { law::edge_cdf(law_, values); });
    }

private:
    // A NaN stays, for the model's check to find.
    void lower(std::span<double> charges) const {
        for (double& charge : charges) {
            charge = charge > cap_ ? cap_ : charge;
        }
    }

    void up_to_the_cap(std::span<double> values, auto overwrite) const {
        const std::vector<double> charges(values.begin(), values.end());
        overwrite();
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = charges[i] < cap_ ? values[i] : 1;
        }
    }

    Law law_;
    double cap_;
};

}  // namespace maxgrowth::detail

// A law that takes each charge from one of several.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "maxgrowth/discrete.hpp"
#include "maxgrowth/laws/mixture_quantile.hpp"

namespace maxgrowth {

// Each charge comes from one of the laws, with these probabilities, or equal ones if there are
// none. It has a cdf, or a quantile function, if they all do. AnyLaw mixes laws of several types.
template <ChargeSampler Law>
class Mixture {
public:
    explicit Mixture(const std::vector<Law>& laws, std::vector<double> probabilities = {}) {
        if (probabilities.empty()) {
            probabilities.assign(laws.size(), 1 / static_cast<double>(laws.size()));
        }
        require_whole(laws.size(), probabilities);
        std::vector<Atom> places;
        bool is_diluted = false;
        for (std::size_t i = 0; i < laws.size(); ++i) {
            if (const double mass = probabilities[i] * law::edge_probability(laws[i]); mass > 0) {
                places.push_back({static_cast<double>(laws_.size()), mass});
                laws_.push_back(laws[i]);
                weights_.push_back(mass);
                present_ += mass;
                is_diluted = is_diluted || law::edge_probability(laws[i]) < 1;
            }
        }
        places_ = std::make_shared<const Discrete>(places);
        for (std::size_t i = 0; i < laws_.size(); ++i) {
            include(laws_[i], weights_[i] /= present_);
        }
        present_ = is_diluted ? detail::smaller(present_, 1) : 1;
        if (traits_.has_quantile) {
            constexpr double rounds_for_a_root = 4, halvings_for_a_tail = 62;
            quantile_ = std::make_shared<const detail::MixtureQuantile<Law>>(laws_, weights_);
            const double tail =
                traits_.has_cdf ? traits_.cdf_cost : halvings_for_a_tail * traits_.function_cost;
            traits_.function_cost +=
                detail::cost::tabulated_cdf + quantile_->shared_mass() * rounds_for_a_root * tail;
        }
    }

    double supremum() const { return supremum_; }
    double edge_probability() const { return present_; }
    Traits traits() const { return traits_; }

    void fill(Rng& rng, std::span<double> out) const {
        fill_edges(rng, out);
        if (present_ < 1) {
            rng.dilute(out, present_);
        }
    }

    void fill_edges(Rng& rng, std::span<double> out) const {
        places_->fill(rng, out);
        std::vector<std::size_t> next(laws_.size());
        for (const double place : out) {
            ++next[index_of(place)];
        }
        std::vector<double> charges(out.size());
        for (std::size_t i = 0, first = 0; i < laws_.size(); ++i) {
            const auto own = std::span(charges).subspan(first, std::exchange(next[i], first));
            if (first += own.size(); !own.empty()) {
                law::fill_edges(laws_[i], rng, own);
            }
        }
        for (double& place : out) {
            place = charges[next[index_of(place)]++];
        }
    }

    void edge_cdf(std::span<double> values) const {
        const std::vector<double> charges(values.begin(), values.end());
        std::ranges::fill(values, 0);
        for (std::size_t i = 0; i < laws_.size(); ++i) {
            std::vector<double> own = charges;
            law::edge_cdf(laws_[i], own);
            for (std::size_t k = 0; k < own.size(); ++k) {
                values[k] += weights_[i] * (charges[k] < laws_[i].supremum() ? own[k] : 1);
            }
        }
    }

    void cdf(std::span<double> values) const {
        edge_cdf(values);
        for (double& below : present_ < 1 ? values : values.first(0)) {
            below = 1 - present_ * (1 - below);
        }
    }

    void upper_quantile(std::span<double> tails) const {
        if (!quantile_) {
            throw LawError("this law has no quantile function");
        }
        for (double& tail : tails) {
            tail /= present_;
        }
        (*quantile_)(tails);
    }

private:
    static std::size_t index_of(double place) {
        return static_cast<std::size_t>(static_cast<std::int64_t>(place));
    }

    static void require_whole(std::size_t laws, const std::vector<double>& probabilities) {
        constexpr double rounding = 1e-9;
        if (laws == 0 || laws != probabilities.size()) {
            throw std::invalid_argument("a mixture needs some laws, and a probability for each");
        }
        double total = 0;
        for (const double probability : probabilities) {
            detail::require(probability >= 0, "a probability", "at least 0", probability);
            total += probability;
        }
        detail::require(std::abs(total - 1) <= rounding, "the sum of the probabilities", "1",
                        total);
    }

    void include(const Law& law, double weight) {
        const Traits own = law::traits(law);
        supremum_ = detail::larger(supremum_, law.supremum());
        traits_.has_cdf = traits_.has_cdf && own.has_cdf;
        traits_.has_quantile = traits_.has_quantile && own.has_quantile;
        traits_.batch = detail::larger(traits_.batch, own.batch);
        traits_.draw_cost += weight * own.draw_cost;
        traits_.function_cost += weight * own.function_cost;
        traits_.cdf_cost += own.cdf_cost;
        traits_.error += weight * own.error;
    }

    std::vector<Law> laws_;
    std::vector<double> weights_;             // given that the edge is there
    std::shared_ptr<const Discrete> places_;  // its charges are places among the laws
    std::shared_ptr<const detail::MixtureQuantile<Law>> quantile_;
    double present_ = 0, supremum_ = no_edge;
    Traits traits_{.has_cdf = true,
                   .has_quantile = true,
                   .draw_cost = detail::cost::large_table_draw,
                   .function_cost = 0,
                   .cdf_cost = 0};
};

}  // namespace maxgrowth

// The random graph as the algorithms see it: checked charges, in a unit that keeps sums in range.
#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "maxgrowth/laws.hpp"
#include "maxgrowth/model/concept.hpp"
#include "maxgrowth/regimes/markov_chain.hpp"

namespace maxgrowth::detail {

inline void check_charges(std::span<const double> charges, double supremum) {
    const double highest = smaller(supremum, std::numeric_limits<double>::max());
    if (simd::active().all_within(charges, no_edge, highest)) [[likely]] {
        return;
    }
    const double bad =
        *std::find_if(charges.begin(), charges.end(), [&](double w) { return !(w <= highest); });
    if (std::isfinite(bad)) {
        throw LawError("the law gave the charge " + to_text(bad) + ", above its stated supremum " +
                       to_text(supremum));
    }
    throw LawError(std::string("the law gave the charge ") + (bad > 0 ? "+inf" : "nan") +
                   "; a charge is a finite number, or -inf for no edge");
}

// The laws of a graph's edges and vertices. Every batch that it hands out has been checked, and is
// in engine units: the user's, divided by unit(). It is immutable, so threads share it. A buffer
// that it returns must not outlive it, or the context.
template <ChargeSampler Law, ChargeSampler VertexLaw = Law>
class ModelOf {
public:
    explicit ModelOf(Law edges, std::optional<VertexLaw> vertices = std::nullopt)
        : edges_(std::move(edges)), vertices_(std::move(vertices)), traits_(law::traits(edges_)) {
        const double top = edges_.supremum();
        if (!(top > no_edge)) {
            throw LawError("the supremum of a law must be a number or +inf, not " + to_text(top));
        }
        on_levels_ = traits_.single_charge && top > 0 && !vertices_;
        unit_ = on_levels_ ? top : unit_for(magnitude());
    }

    // A law for each regime of the chain. The whole has the greatest supremum, and draws no edges
    // itself, so a method that knows nothing of regimes fails and cannot mislead.
    ModelOf(const std::vector<Law>& laws, MarkovChain chain,
            const std::optional<VertexLaw>& vertices = std::nullopt)
        : ModelOf(highest(laws, chain), vertices) {
        if (laws.size() == 1) {
            return;
        }
        std::vector<ModelOf> regimes;
        double largest = 0;
        for (const Law& law : laws) {
            const ModelOf& regime = regimes.emplace_back(law, vertices);
            on_levels_ = on_levels_ && regime.on_levels_ && regime.unit_ == unit_;
            largest = larger(largest, regime.magnitude());
            traits_ = of_either(traits_, regime.traits_);
        }
        unit_ = on_levels_ ? unit_ : unit_for(largest);
        for (ModelOf& regime : regimes) {
            regime.unit_ = unit_;
            regime.on_levels_ = on_levels_;
        }
        on_levels_ = false;
        modulation_ = std::make_shared<const Modulation>(std::move(chain), std::move(regimes));
    }

    // For a copy that nothing uses yet. A model on levels keeps its unit.
    void change_unit(double unit) {
        if (regimes()[0].on_levels_) {
            return;
        }
        unit_ = unit;
        if (modulation_) {
            auto changed = std::make_shared<Modulation>(*modulation_);
            for (ModelOf& regime : changed->regimes) {
                regime.unit_ = unit;
            }
            modulation_ = std::move(changed);
        }
    }

    // Such as those of Gamma(1e-5). In their unit, the rare ones would overflow.
    bool has_tiny_usual_charges() const {
        const double usual = usual_magnitude();
        return unit_for(usual) < 1 && rare_magnitude() > std::ldexp(usual, widest_exponent);
    }

    // A model of one law is its own only regime.
    bool is_modulated() const { return modulation_ != nullptr; }
    std::span<const ModelOf> regimes() const {
        return modulation_ ? std::span(modulation_->regimes) : std::span(this, 1);
    }
    const MarkovChain& chain() const {
        static const MarkovChain single;
        return modulation_ ? modulation_->chain : single;
    }

    // The stationary mean of value(regime).
    double mean_of(auto value) const {
        double mean = 0;
        for (std::size_t r = 0; r < regimes().size(); ++r) {
            mean += chain().shares()[r] * value(regimes()[r]);
        }
        return mean;
    }

    // One engine unit, in the user's units. Everything below is in engine units.
    double unit() const { return unit_; }
    double supremum() const { return edges_.supremum() / unit_; }
    double vertex_supremum() const { return vertices_ ? vertices_->supremum() / unit_ : 0; }
    bool bounded() const { return supremum() < infinity; }
    double edge_probability() const {
        return mean_of([](const ModelOf& regime) { return law::edge_probability(regime.edges_); });
    }
    const Traits& traits() const { return traits_; }
    bool has_vertex_charges() const { return vertices_.has_value(); }
    Traits vertex_traits() const {
        return vertices_ ? law::traits(*vertices_) : Traits{.draw_cost = 0};
    }

    bool has_quantiles() const {
        return traits_.has_quantile && (!vertices_ || vertex_traits().has_quantile);
    }

    // About the most by which approximate laws move C. Paths favour high charges, whose errors are
    // above the mean.
    double bias() const {
        constexpr double safety = 10;
        return safety * (traits_.error * edge_probability() + vertex_traits().error) / unit_;
    }

    // Every charge is 1 or -inf, so particles sit on whole levels (the infinite-bin model).
    bool on_levels() const { return on_levels_; }

    // No path gains from an edge and its end, so C(F) = 0.
    bool never_grows() const {
        return edges_.supremum() + (vertices_ ? vertices_->supremum() : 0) <= 0;
    }

    void fill_charges(Context& context, std::span<double> out) const {
        context.control.check();
        law::fill(one_law(), context.rng, out);
        admit(out, edges_.supremum(), traits_.needs_checks);
    }

    // Charges given that the edge is there.
    void fill_edges(Context& context, std::span<double> out) const {
        context.control.check();
        law::fill_edges(one_law(), context.rng, out);
        admit(out, edges_.supremum(), traits_.needs_checks);
    }

    void fill_vertex_charges(Context& context, std::span<double> out) const {
        context.control.check();
        if (!vertices_) {
            std::fill(out.begin(), out.end(), 0.0);
            return;
        }
        law::fill(*vertices_, context.rng, out);
        admit_vertices(out, vertices_->supremum());
    }

    void cdf(std::span<double> values) const {
        checked_cdf(values, [&] { law::cdf(one_law(), values); });
    }

    // Given that the edge is there.
    void edge_cdf(std::span<double> values) const {
        checked_cdf(values, [&] { law::edge_cdf(one_law(), values); });
    }

    // There must be a vertex law.
    void vertex_cdf(std::span<double> values) const {
        checked_cdf(values, [&] { law::cdf(vertices_.value(), values); });
    }

    void upper_quantile(std::span<double> tails) const {
        law::upper_quantile(one_law(), tails);
        admit(tails, edges_.supremum());
    }

    void vertex_upper_quantile(std::span<double> tails) const {
        if (vertices_) {
            law::upper_quantile(*vertices_, tails);
            admit_vertices(tails, vertices_->supremum());
        } else {
            std::fill(tails.begin(), tails.end(), 0.0);
        }
    }

    Buffer charges(Context& context) const {
        return Buffer([this, &context](auto out) { fill_charges(context, out); }, traits_.batch);
    }
    Buffer edges(Context& context) const {
        return Buffer([this, &context](auto out) { fill_edges(context, out); }, traits_.batch);
    }
    Buffer vertex_charges(Context& context) const {
        return Buffer([this, &context](auto out) { fill_vertex_charges(context, out); },
                      vertex_traits().batch);
    }

private:
    // Within 2^60 of 1, the fourth powers that pilots take stay in range.
    static constexpr int widest_exponent = 60;

    struct Modulation {
        Modulation(MarkovChain driver, std::vector<ModelOf> models)
            : chain(std::move(driver)), regimes(std::move(models)) {}

        MarkovChain chain;
        std::vector<ModelOf> regimes;
    };

    static const Law& highest(const std::vector<Law>& laws, const MarkovChain& chain) {
        if (laws.size() != chain.size()) {
            throw std::invalid_argument("there are " + std::to_string(laws.size()) +
                                        " laws, but the transition matrix has " +
                                        std::to_string(chain.size()) + " rows");
        }
        return *std::max_element(laws.begin(), laws.end(), [](const Law& a, const Law& b) {
            return a.supremum() < b.supremum();
        });
    }

    static Traits of_either(const Traits& a, const Traits& b) {
        return {.has_quantile = a.has_quantile && b.has_quantile,
                .draw_cost = larger(a.draw_cost, b.draw_cost),
                .function_cost = larger(a.function_cost, b.function_cost),
                .error = larger(a.error, b.error)};
    }

    const Law& one_law() const {
        if (modulation_) {
            throw LawError("this method needs one law for all edges, and cannot serve Modulated");
        }
        return edges_;
    }

    double magnitude() const {
        return has_tiny_usual_charges() ? rare_magnitude() : usual_magnitude();
    }

    double rare_magnitude() const {
        const auto far_charge = [](const auto& law) {
            constexpr double far_tail = 1e-15;
            if (!law::traits(law).has_quantile) {
                return 0.0;
            }
            double charge = far_tail * law::edge_probability(law);
            law::upper_quantile(law, {&charge, 1});
            return std::isfinite(charge) ? charge : 0;
        };
        return larger(far_charge(edges_), vertices_ ? far_charge(*vertices_) : 0);
    }

    double usual_magnitude() const {
        const double top = edges_.supremum();
        return larger(std::isfinite(top) ? std::abs(top) : largest_of_a_few(edges_),
                      vertices_ ? largest_of_a_few(*vertices_) : 0);
    }

    static double unit_for(double magnitude) {
        const bool is_extreme = magnitude > 0 && std::abs(std::ilogb(magnitude)) > widest_exponent;
        return is_extreme ? std::ldexp(1.0, std::ilogb(magnitude)) : 1;
    }

    static double largest_of_a_few(const auto& law) {
        Rng rng({.stage = pilot_stage});
        std::array<double, 64> charges{};
        law::fill_edges(law, rng, charges);
        check_charges(charges, law.supremum());
        return larger(*std::max_element(charges.begin(), charges.end()), 0);
    }

    void checked_cdf(std::span<double> values, auto overwrite) const {
        for (double& x : values) {
            x *= unit_;
        }
        overwrite();
        for (double& below : values) {
            if (!(below >= -1e-12 && below <= 1 + 1e-12)) {
                throw LawError("the law's cdf gave " + to_text(below) +
                               ", which is not a probability");
            }
            below = std::clamp(below, 0.0, 1.0);
        }
    }

    void admit(std::span<double> charges, double supremum, bool is_suspect = true) const {
        if (is_suspect) {
            check_charges(charges, supremum);
        }
        if (unit_ != 1) {
            for (double& charge : charges) {
                charge /= unit_;
            }
        }
    }

    void admit_vertices(std::span<double> charges, double supremum) const {
        admit(charges, supremum);
        if (!simd::active().all_within(charges, std::numeric_limits<double>::lowest(), infinity)) {
            throw LawError("the vertex law gave -inf, but it needs a finite mean");
        }
    }

    Law edges_;
    std::optional<VertexLaw> vertices_;
    Traits traits_;
    double unit_ = 1;
    bool on_levels_ = false;
    std::shared_ptr<const Modulation> modulation_;
};

}  // namespace maxgrowth::detail

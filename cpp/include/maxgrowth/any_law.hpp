// A ChargeSampler chosen at run time. It costs one virtual call a batch.
#pragma once

#include <memory>
#include <utility>

#include "maxgrowth/sampler.hpp"

namespace maxgrowth {

// It is immutable, and copies share the law that it holds.
class AnyLaw {
public:
    template <class Law>
        requires(!std::same_as<Law, AnyLaw>) && ChargeSampler<Law>
    explicit AnyLaw(Law law) : held_(std::make_shared<const Holder<Law>>(std::move(law))) {}

    double supremum() const { return held_->supremum(); }
    Traits traits() const { return held_->traits(); }
    double edge_probability() const { return held_->edge_probability(); }
    void fill(Rng& rng, std::span<double> out) const { held_->fill(rng, out); }
    void fill_edges(Rng& rng, std::span<double> out) const { held_->fill_edges(rng, out); }
    void cdf(std::span<double> values) const { held_->cdf(values); }
    void edge_cdf(std::span<double> values) const { held_->edge_cdf(values); }
    void upper_quantile(std::span<double> tails) const { held_->upper_quantile(tails); }

private:
    struct Interface {
        virtual ~Interface() = default;
        virtual double supremum() const = 0;
        virtual Traits traits() const = 0;
        virtual double edge_probability() const = 0;
        virtual void fill(Rng&, std::span<double>) const = 0;
        virtual void fill_edges(Rng&, std::span<double>) const = 0;
        virtual void cdf(std::span<double>) const = 0;
        virtual void edge_cdf(std::span<double>) const = 0;
        virtual void upper_quantile(std::span<double>) const = 0;
    };

    template <class Law>
    struct Holder final : Interface {
        explicit Holder(Law law) : held(std::move(law)) {}
        double supremum() const override { return held.supremum(); }
        Traits traits() const override { return law::traits(held); }
        double edge_probability() const override { return law::edge_probability(held); }
        void fill(Rng& rng, std::span<double> out) const override { law::fill(held, rng, out); }
        void fill_edges(Rng& rng, std::span<double> out) const override {
            law::fill_edges(held, rng, out);
        }
        void cdf(std::span<double> values) const override { law::cdf(held, values); }
        void edge_cdf(std::span<double> values) const override { law::edge_cdf(held, values); }
        void upper_quantile(std::span<double> tails) const override {
            law::upper_quantile(held, tails);
        }
        Law held;
    };

    std::shared_ptr<const Interface> held_;
};

}  // namespace maxgrowth

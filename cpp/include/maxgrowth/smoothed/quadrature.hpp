// The next step for any law with a cdf, by quadrature on equally spaced nodes with a random shift,
// which has no bias whatever kinks and jumps the integrand has.
//
// The quick form reads a table of the cdf, on few nodes and ranks, and interpolates the polynomial.
// The exact form calls the law's own cdf, on every node and rank that can matter. Their difference,
// taken now and then, removes the bias of the quick form. So a slow cdf costs little.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "maxgrowth/smoothed/cdf_grid.hpp"
#include "maxgrowth/smoothed/integrator.hpp"
#include "maxgrowth/smoothed/interpolation.hpp"

namespace maxgrowth::detail {

// The quick form covers [top - length, top] with `nodes` nodes, a multiple of 8.
struct QuadratureRule {
    double length;
    std::size_t nodes, ranks, points;
};

// Copies share the table of the cdf.
class Quadrature final : public Integrator {
public:
    Quadrature(CdfSource source, QuadratureRule rule,
               const simd::FrontKernels& kernels = front_kernels())
        : Integrator(kernels),
          source_(std::move(source)),
          rule_(rule),
          grid_(std::make_shared<CdfGrid>(source_, rule.length, rule.nodes)) {}

    const QuadratureRule& rule() const { return rule_; }
    double table_error() const { return grid_->error(); }

    // The same nodes, of which the quick form uses fewer.
    Quadrature trimmed(std::size_t nodes, std::size_t points) const {
        Quadrature other = *this;
        other.rule_ = {rule_.length, nodes, rule_.ranks, points};
        return other;
    }

    States blank(simd::Softmax softmax, Form form) const override {
        return States(RankedParticles(
            larger(form == Form::quick ? rule_.ranks : source_.ranks, softmax.count)));
    }

    NextStep& next_step(simd::Softmax softmax, int degree, const States& states,
                        const simd::Lanes& shifts, Form form) override {
        beta_ = softmax.beta;
        form_ = form;
        top_count_ = softmax.count;
        Snapshot view = states.ranked();
        kernels_->sum_top_particles(softmax, view, top_particles_);
        const simd::CdfTable table = grid_->table();
        nodes_ = {table.grid, shifts.data(), nullptr};
        if (form == Form::quick) {
            products_.resize(table.grid.nodes * lanes);
            view.ranks = std::min(view.ranks, rule_.ranks);
            kernels_->tabulated_products(table, view, shifts.data(), products_.data());
        } else {
            multiply_exactly(view);
        }
        nodes_.grid.nodes = form == Form::quick ? rule_.nodes : products_.size() / lanes;
        nodes_.products = products_.data();
        const auto whole = simd::exact_points(degree);
        const std::size_t points = form == Form::quick ? smaller(rule_.points, whole) : whole;
        if (interpolation_here().points != points) {
            interpolation_here() = interpolation(points, form == Form::quick);
        }
        share_.resize((points + 1) * lanes);
        weight_.resize(share_.size());
        kernels_->integrate(beta_, top_particles_, nodes_, interpolation_here(), shares(),
                            log_rise_);
        return *this;
    }

    const simd::TopParticles& top_particles(simd::Softmax softmax, const States& states) override {
        kernels_->sum_top_particles(softmax, states.ranked(), top_particles_);
        return top_particles_;
    }

private:
    double cost(int degree) const override {
        const auto nodes = static_cast<double>(nodes_.grid.nodes);
        constexpr double used_ranks = 0.3;  // most states need far fewer than the rule allows
        const auto points = static_cast<double>(share_.size()) / lanes;
        const double products = form_ == Form::quick
                                    ? used_ranks * static_cast<double>(rule_.ranks) *
                                          (cost::front_rank + cost::front_factor * nodes)
                                    : exact_cost_ / lanes;
        return products + cost::front_rank * static_cast<double>(top_count_) +
               nodes * (cost::front_node + cost::front_moment * points) + polynomial_cost(degree);
    }

    simd::Lanes mean_square(const std::vector<double>& values, double centre) const override {
        simd::Lanes total{};
        kernels_->integrate_square(beta_, top_particles_, nodes_,
                                   interpolations_[static_cast<std::size_t>(form_)], values.data(),
                                   centre, total);
        return total;
    }

    static constexpr std::size_t strip = 32;  // nodes
    static constexpr std::size_t longest_call = 65536;

    simd::Interpolation& interpolation_here() {
        return interpolations_[static_cast<std::size_t>(form_)];
    }

    // Nodes are added in strips, until G or the front's slope has vanished.
    void multiply_exactly(Snapshot states) {
        constexpr double flat_slope = 46;  // e-folds of the share, past which it is under 1e-20
        const simd::Grid& grid = nodes_.grid;
        products_.clear();
        exact_cost_ = 0;
        for (bool more = true; more;) {
            const std::size_t first = products_.size();
            products_.resize(first + (first == 0 ? grid.nodes : strip) * lanes, 0);
            for (std::size_t slot = first; slot < products_.size(); ++slot) {
                queue_factors(states, slot);
            }
            flush();
            const double depth =
                static_cast<double>(products_.size()) / lanes * grid.spacing - grid.top;
            more =
                beta_ * (depth - grid.spacing) < flat_slope &&
                *std::max_element(products_.end() - lanes, products_.end()) > Outcomes::negligible;
        }
    }

    void queue_factors(Snapshot states, std::size_t slot) {
        const simd::Grid& grid = nodes_.grid;
        const std::size_t node = slot / lanes;
        const std::size_t lane = slot % lanes;
        const double* front = states.top + lane;
        const double x =
            grid.top - (static_cast<double>(node) + nodes_.shifts[lane]) * grid.spacing;
        if (x < top_particles_.last[lane] - grid.spacing) {
            return;
        }
        products_[slot] = 1;
        for (std::size_t j = 0; j < states.ranks; ++j) {
            const double charge = x + (*front - *(front - j * lanes));
            if (!(charge < grid.top)) {
                break;
            }
            arguments_.push_back(charge);
            owners_.push_back(slot);
        }
        if (arguments_.size() > longest_call) {
            flush();
        }
    }

    void flush() {
        if (!arguments_.empty()) {
            source_.cdf(arguments_);
            exact_cost_ +=
                source_.call_cost + static_cast<double>(arguments_.size()) * source_.value_cost;
        }
        for (std::size_t i = 0; i < arguments_.size(); ++i) {
            products_[owners_[i]] *= arguments_[i];
        }
        arguments_.clear();
        owners_.clear();
    }

    CdfSource source_;
    QuadratureRule rule_;
    std::shared_ptr<const CdfGrid> grid_;
    std::array<simd::Interpolation, 2> interpolations_;
    Form form_ = Form::quick;
    simd::Nodes nodes_{};
    std::size_t top_count_ = 0;
    double exact_cost_ = 0;
    std::vector<double> products_, arguments_;
    std::vector<std::size_t> owners_;
};

}  // namespace maxgrowth::detail

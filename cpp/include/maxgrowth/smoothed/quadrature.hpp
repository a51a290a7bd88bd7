// The next step for any law with a cdf, by quadrature on equally spaced nodes with a random shift,
// which has no bias whatever kinks and jumps the integrand has.
//
// The quick form reads a table of the cdf, on few nodes and ranks, and interpolates the polynomial.
// The exact form calls the law's own cdf, on every node and rank that can matter. Their difference,
// taken now and then, removes the bias of the quick form. So a slow cdf costs little.
#pragma once

#include <cmath>
#include <memory>
#include <variant>
#include <vector>

#include "maxgrowth/smoothed/edge_landing.hpp"
#include "maxgrowth/smoothed/integrator.hpp"
#include "maxgrowth/smoothed/interpolation.hpp"
#include "maxgrowth/smoothed/vertex_landing.hpp"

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
          grid_(std::make_shared<CdfGrid>(source_, rule.length, rule.nodes)),
          exact_grid_(grid_) {
        if (!source_.edges.empty()) {
            const VertexLanding landing(source_.edges);
            landing_ = landing;
            rule_.ranks = landing.ranks_to_read(rule.ranks);
            // Its exact form reads the table too, and has more noise at the nodes beyond it.
            const std::size_t nodes = smaller(2 * rule.nodes, simd::CdfTable::most_nodes);
            exact_grid_ = std::make_shared<CdfGrid>(
                source_, grid_->table().grid.spacing * static_cast<double>(nodes), nodes);
        }
    }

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
        const Snapshot view = states.ranked();
        kernels_->sum_top_particles(softmax, view, top_particles_);
        nodes_ = {grid_->table().grid, shifts.data(), nullptr};
        std::visit([&](auto& landing) { find_cdf(landing, view); }, landing_);
        nodes_.cdf = cdf_.data();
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
        const auto points = static_cast<double>(share_.size()) / lanes;
        return landing_cost_ + cost::front_rank * static_cast<double>(top_count_) +
               nodes * (cost::front_node + cost::front_moment * points) + polynomial_cost(degree);
    }

    simd::Lanes mean_square(const std::vector<double>& values, double centre) const override {
        simd::Lanes total{};
        kernels_->integrate_square(beta_, top_particles_, nodes_,
                                   interpolations_[static_cast<std::size_t>(form_)], values.data(),
                                   centre, total);
        return total;
    }

    simd::Interpolation& interpolation_here() {
        return interpolations_[static_cast<std::size_t>(form_)];
    }

    // The exact form adds nodes in strips, until G or the front's slope has vanished.
    void find_cdf(auto& landing, Snapshot states) {
        constexpr std::size_t strip = 32;  // nodes
        constexpr double flat_slope = 46;  // e-folds of the share, past which it is under 1e-20
        simd::Grid& grid = nodes_.grid;
        grid.below_top = landing.below_top(grid.below_top);
        if (form_ == Form::quick) {
            cdf_.resize(std::exchange(grid.nodes, rule_.nodes) * lanes);
            landing_cost_ =
                landing.quickly(*kernels_, *grid_, states, rule_.ranks, nodes_, cdf_.data());
            return;
        }
        cdf_.clear();
        landing_cost_ = 0;
        for (bool more = true; more;) {
            const std::size_t first = cdf_.size();
            cdf_.resize(first + (first == 0 ? exact_grid_->table().grid.nodes : strip) * lanes, 0);
            landing_cost_ += landing.exactly(*kernels_, *exact_grid_, source_, states, nodes_,
                                             top_particles_.last, first, cdf_) /
                             lanes;
            grid.nodes = cdf_.size() / lanes;
            const double depth = static_cast<double>(grid.nodes) * grid.spacing - grid.top;
            more = beta_ * (depth - grid.spacing) < flat_slope &&
                   std::any_of(
                       cdf_.end() - lanes, cdf_.end(),
                       [](double below) { return std::abs(below) > Outcomes::negligible; });
        }
    }

    CdfSource source_;
    QuadratureRule rule_;
    std::shared_ptr<const CdfGrid> grid_, exact_grid_;
    std::array<simd::Interpolation, 2> interpolations_;
    Form form_ = Form::quick;
    simd::Nodes nodes_{};
    std::size_t top_count_ = 0;
    std::variant<EdgeLanding, VertexLanding> landing_;
    double landing_cost_ = 0;
    std::vector<double> cdf_;
};

}  // namespace maxgrowth::detail

// Lays a network out for the kernels.
#pragma once

#include <vector>

#include "maxgrowth/scheduling/off_main_layout.hpp"

namespace maxgrowth::detail {

// All of a strip that is the same in every scenario. The random lags have their rows in
// the order of the project's links. The network must outlive it.
//
// A node's row holds its end, so an inequality waits (alpha - 1) d[from] - beta d[to] beyond its
// lag. Links from finish to start have no such terms, and cost one row each.
class StripLayout {
public:
    template <ChargeSampler Law>
    StripLayout(const Project<Law>& project, const Network& network, const Lengths& means,
                const Schedule& plan)
        : network_(network),
          off_main_(network, plan, network.nodes.size() * simd::Strip::sum_count),
          place_of_(network.nodes.size()),
          planned_end_(plan.times[0]),
          tie_tolerance_(network.tie_tolerance()) {
        if (network.nodes.size() + network.all.size() >= simd::no_row) {
            throw std::invalid_argument("a project may have at most four billion tasks and links");
        }
        for (const std::size_t node : network.order) {
            place_of_[node] = places_.size();
            const double planned = network.is_group(node) ? plan.end[node] - plan.start[node]
                                                          : network.duration(node, means);
            places_.push_back({network.nodes[node].not_before, planned, simd::no_row, simd::no_row,
                               off_main_.place_of(node), node >= network.tasks});
        }
        target_ = network.target == absent ? places_.size() : place_of_[network.target];
        std::vector<std::uint32_t> lag_rows;
        lag_rows.reserve(project.links.size());
        auto next_row = static_cast<std::uint32_t>(places_.size());
        for (const auto& link : project.links) {
            lag_rows.push_back(std::holds_alternative<double>(link.lag) ? simd::no_row
                                                                        : next_row++);
        }
        add_groups(network);
        std::vector<simd::Neighbour> links;
        for (const Inequality& own : network.all) {
            const bool has_lag = own.link != absent;
            const double* fixed =
                has_lag ? std::get_if<double>(&project.links[own.link].lag) : nullptr;
            links.push_back({0,
                             add_terms(network, own, has_lag ? lag_rows[own.link] : simd::no_row),
                             own.lag + (fixed != nullptr ? *fixed : 0)});
        }
        predecessors_ = grouped(network, links, &Inequality::to, &Inequality::from);
        successors_ = grouped(network, links, &Inequality::from, &Inequality::to);
    }

    std::size_t place_of(std::size_t node) const { return place_of_[node]; }
    std::size_t place_of_milestone(std::size_t k) const {
        return place_of_[network_.milestones[k]];
    }
    double planned(std::size_t node) const { return places_[place_of_[node]].planned; }
    std::size_t group_rows() const { return simd::Place::group_row_count * groups_.size(); }
    const OffMainLayout& off_main() const { return off_main_; }
    std::size_t critical_rows() const {
        return network_.has_several_calendars ? places_.size() : 0;
    }

    // It has no rows yet.
    simd::Strip strip() const {
        simd::Strip strip{};
        strip.nodes = places_.size();
        strip.places = places_.data();
        strip.predecessors = predecessors_.view();
        strip.successors = successors_.view();
        strip.terms = terms_.data();
        strip.target = target_;
        strip.planned_end = planned_end_;
        strip.tie_tolerance = tie_tolerance_;
        strip.calendars = &network_.calendars;
        strip.off_main = off_main_.all().data();
        strip.is_critical_by_links = network_.has_several_calendars;
        return strip;
    }

    // Before each backward pass.
    void reset_groups(const simd::Strip& strip) const {
        constexpr std::size_t length = simd::Strip::length;
        for (const auto& [rows, start] : groups_) {
            double* const own = strip.group_rows + rows * length;
            std::fill_n(own, simd::Place::group_row_count * length, infinity);
            std::fill_n(own + simd::Place::start * length, length, start);
        }
    }

private:
    struct Neighbours {
        std::vector<simd::Span> spans;
        std::vector<std::uint32_t> plain;
        std::vector<simd::Neighbour> others;

        simd::Adjacency view() const { return {spans.data(), plain.data(), others.data()}; }
    };

    struct GroupRows {
        std::size_t rows;
        double start;  // the earliest of its members that have begun
    };

    void add_groups(const Network& network) {
        std::vector<double> starts(network.tasks, infinity);
        for (const Node& own : network.nodes) {
            if (own.group != absent && own.started != absent) {
                starts[own.group] = smaller(
                    starts[own.group], network.start_on(Calendars::main_calendar, own.started,
                                                        network.nodes[own.started].not_before));
            }
        }
        for (const std::size_t node : network.order) {
            simd::Place& place = places_[place_of_[node]];
            if (network.is_group(node)) {
                place.own_rows = static_cast<std::uint32_t>(group_rows());
                groups_.push_back({place.own_rows, starts[node]});
            }
            if (const std::size_t group = network.nodes[node].group; group != absent) {
                place.group_rows = places_[place_of_[group]].own_rows;
            }
        }
    }

    std::uint32_t add_terms(const Network& network, const Inequality& own, std::uint32_t lag_row) {
        simd::Terms terms{};
        const auto add = [&](double weight, std::uint32_t row) {
            terms.weights.at(terms.count) = weight;
            terms.rows.at(terms.count++) = row;
        };
        if (lag_row != simd::no_row) {
            add(1, lag_row);
        }
        for (const auto& [weight, node] :
             {std::pair(own.alpha - 1, own.from), {-own.beta, own.to}}) {
            if (weight != 0 && !network.is_milestone(node)) {
                add(weight, static_cast<std::uint32_t>(place_of_[node]));
            }
        }
        if (terms.count == 0) {
            return simd::no_row;
        }
        // The kernels may read an unused term, whose weight is 0, so its row must be finite.
        std::fill(terms.rows.begin() + terms.count, terms.rows.end(), terms.rows[0]);
        terms_.push_back(terms);
        return static_cast<std::uint32_t>(terms_.size() - 1);
    }

    Neighbours grouped(const Network& network, std::span<const simd::Neighbour> links,
                       std::size_t Inequality::* own, std::size_t Inequality::* other) const {
        const Lists lists(places_.size(), links.size(),
                          [&](std::size_t k) { return place_of_[network.all[k].*own]; });
        Neighbours found{{{0, 0}}, {}, {}};
        for (std::size_t place = 0; place < places_.size(); ++place) {
            for (const std::size_t k : lists[place]) {
                const auto node = static_cast<std::uint32_t>(place_of_[network.all[k].*other]);
                if (links[k].terms == simd::no_row && links[k].lag == 0) {
                    found.plain.push_back(node);
                } else {
                    found.others.push_back({node, links[k].terms, links[k].lag});
                }
            }
            found.spans.push_back({static_cast<std::uint32_t>(found.plain.size()),
                                   static_cast<std::uint32_t>(found.others.size())});
        }
        return found;
    }

    const Network& network_;
    OffMainLayout off_main_;
    std::vector<std::size_t> place_of_;  // by node
    std::vector<simd::Place> places_;
    Neighbours predecessors_, successors_;
    std::vector<simd::Terms> terms_;
    std::vector<GroupRows> groups_;
    std::size_t target_ = 0;
    double planned_end_, tie_tolerance_;
};

}  // namespace maxgrowth::detail

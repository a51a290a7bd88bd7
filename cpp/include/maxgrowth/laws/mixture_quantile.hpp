// The quantile function of a mixture, from the functions of its laws.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <vector>

#include "maxgrowth/laws.hpp"

namespace maxgrowth::detail {

// Of the charge given that its edge is there. A table of the laws' own quantiles cuts the line into
// cells. In a cell where one law has all the mass, that law's quantile function gives the answer;
// in any other it is found as a root.
template <ChargeSampler Law>
class MixtureQuantile {
public:
    // Every law must have a quantile function. The weights are those given an edge.
    MixtureQuantile(std::vector<Law> laws, std::vector<double> weights)
        : laws_(std::move(laws)), weights_(std::move(weights)), nodes_(nodes()) {
        std::vector<std::vector<double>> by_law;
        tails_.assign(nodes_.size(), 0);
        for (std::size_t i = 0; i < laws_.size(); ++i) {
            by_law.push_back(tails_of(i, nodes_, coarsest_tail));
            for (std::size_t k = 0; k < nodes_.size(); ++k) {
                by_law[i][k] = smaller(by_law[i][k], k > 0 ? by_law[i][k - 1] : 1);
                tails_[k] += weights_[i] * by_law[i][k];
            }
        }
        cells_.resize(nodes_.size());
        for (std::size_t k = 1; k < nodes_.size(); ++k) {
            std::size_t with_mass = 0;
            for (std::size_t i = 0; i < laws_.size(); ++i) {
                if (weights_[i] * (by_law[i][k - 1] - by_law[i][k]) > rounding * tails_[k]) {
                    cells_[k] = {i, by_law[i][k]};
                    ++with_mass;
                }
            }
            cells_[k].law = with_mass == 1 ? cells_[k].law : several;
            shared_mass_ += with_mass > 1 ? tails_[k - 1] - tails_[k] : 0;
        }
    }

    // The probability of the cells in which several laws have mass.
    double shared_mass() const { return shared_mass_; }

    void operator()(std::span<double> tails) const {
        std::vector<std::vector<Query>> by_law(laws_.size());
        std::vector<Search> searches;
        for (double& tail : tails) {
            const auto k = static_cast<std::size_t>(
                std::lower_bound(tails_.begin(), tails_.end() - 1, tail, std::greater{}) -
                tails_.begin());
            if (k == 0) {
                tail = tail > (1 + rounding) * tails_[0] ? no_edge : nodes_[1];
            } else if (order_of(nodes_[k]) - order_of(nodes_[k - 1]) == 1) {  // an atom
                tail = nodes_[k];
            } else if (cells_[k].law != several) {
                by_law[cells_[k].law].push_back({&tail, k});
            } else {
                const Point low{nodes_[k - 1], tails_[k - 1] - tail},
                    high{nodes_[k], tails_[k] - tail};
                searches.push_back({&tail, low, high, low, high});
            }
        }
        for (std::size_t i = 0; i < laws_.size(); ++i) {
            answer_by_one_law(i, by_law[i]);
        }
        find_roots(searches);
    }

private:
    static constexpr std::size_t several = SIZE_MAX;
    static constexpr double rounding = 1e-14;
    // Below this, 1 less a cdf has too few digits, and the quantile function is inverted.
    static constexpr double coarsest_tail = 1e-6;
    static constexpr double least_tail = 1e-300;

    // It ends at the node of the same place.
    struct Cell {
        std::size_t law = several;
        double tail = 0;  // that law's own, at the end
    };

    struct Query {
        double* value;  // a tail, and then its quantile
        std::size_t cell;
    };

    struct Point {
        double charge, excess;  // of its tail over the one that is wanted
    };

    struct Search {
        double* value;
        Point low, high, earlier, last;
    };

    // Successive doubles have successive numbers.
    static std::uint64_t order_of(double x) {
        const auto bits = std::bit_cast<std::uint64_t>(std::abs(x));
        return x < 0 ? (1ULL << 63) - bits : (1ULL << 63) + bits;
    }

    static double halfway(double low, double high) {
        const std::uint64_t order = order_of(low) + (order_of(high) - order_of(low)) / 2;
        return order < 1ULL << 63 ? -std::bit_cast<double>((1ULL << 63) - order)
                                  : std::bit_cast<double>(order - (1ULL << 63));
    }

    void quantiles_of(std::size_t i, std::span<double> tails) const {
        for (double& tail : tails) {
            tail = std::clamp(tail, least_tail, 1 - 0x1p-53) * law::edge_probability(laws_[i]);
        }
        law::upper_quantile(laws_[i], tails);
    }

    // Each law's quantiles are closest in its bulk. An atom also gets the double just below it.
    std::vector<double> nodes() const {
        constexpr double widest_log_odds = 690, most_in_all = 4096;
        const int count = static_cast<int>(
            std::clamp(most_in_all / static_cast<double>(laws_.size()), 16.0, 256.0));
        std::vector<double> found{std::numeric_limits<double>::lowest()};
        for (std::size_t i = 0; i < laws_.size(); ++i) {
            std::vector<double> own;
            for (int k = -count / 2; k <= count; ++k) {
                const double place = std::asinh(widest_log_odds) * k / count;
                own.push_back(1 / (1 + std::exp(std::sinh(place))));
            }
            own.push_back(1);
            quantiles_of(i, own);
            own.push_back(laws_[i].supremum());
            for (const double charge : own) {
                if (std::isfinite(charge)) {
                    found.insert(found.end(), {std::nextafter(charge, no_edge), charge});
                }
            }
        }
        std::ranges::sort(found);
        found.erase(std::unique(found.begin(), found.end()), found.end());
        return found;
    }

    // P(w > x) for one law. Those under `precise_below` keep their digits.
    std::vector<double> tails_of(std::size_t i, const std::vector<double>& charges,
                                 double precise_below) const {
        std::vector<double> found = charges;
        const bool has_cdf = law::traits(laws_[i]).has_cdf;
        if (has_cdf) {
            law::edge_cdf(laws_[i], found);
        }
        std::vector<std::size_t> places;
        for (std::size_t k = 0; k < found.size(); ++k) {
            const bool is_beyond = charges[k] >= laws_[i].supremum();
            found[k] = is_beyond ? 0 : has_cdf ? larger(1 - found[k], 0) : 1;
            if (!is_beyond && (!has_cdf || found[k] < precise_below)) {
                places.push_back(k);
            }
        }
        constexpr int halvings = 62;
        std::vector<double> lows(places.size(), 0), highs(places.size(), 1), tried(lows);
        for (int round = 0; round < halvings && !places.empty(); ++round) {
            std::ranges::transform(lows, highs, tried.begin(), halfway);
            quantiles_of(i, tried);
            for (std::size_t n = 0; n < places.size(); ++n) {
                const double middle = halfway(lows[n], highs[n]);
                (tried[n] > charges[places[n]] ? lows[n] : highs[n]) = middle;
                found[places[n]] = lows[n];
            }
        }
        return found;
    }

    void answer_by_one_law(std::size_t i, const std::vector<Query>& queries) const {
        std::vector<double> own;
        own.reserve(queries.size());
        for (const auto& [value, k] : queries) {
            own.push_back(cells_[k].tail + (*value - tails_[k]) / weights_[i]);
        }
        if (!own.empty()) {
            quantiles_of(i, own);
        }
        for (std::size_t n = 0; n < own.size(); ++n) {
            const auto& [value, k] = queries[n];
            *value = std::clamp(own[n], nodes_[k - 1], nodes_[k]);
        }
    }

    // By the secant method, with halving where that leaves the bracket or meets an atom.
    void find_roots(std::vector<Search>& searches) const {
        constexpr int secant_rounds = 8;
        constexpr double tolerance = 1e-12;
        std::vector<double> tried, tails;
        for (int round = 0; !searches.empty(); ++round) {
            tried.clear();
            bool is_far_out = false;
            for (const auto& [value, low, high, a, b] : searches) {
                const double x =
                    b.charge - b.excess / (b.excess - a.excess) * (b.charge - a.charge);
                const bool serves = round < secant_rounds && x > low.charge && x < high.charge;
                tried.push_back(serves ? x : halfway(low.charge, high.charge));
                is_far_out = is_far_out || *value < coarsest_tail;
            }
            tails.assign(tried.size(), 0);
            for (std::size_t i = 0; i < laws_.size(); ++i) {
                const std::vector<double> own = tails_of(i, tried, is_far_out ? coarsest_tail : 0);
                for (std::size_t n = 0; n < own.size(); ++n) {
                    tails[n] += weights_[i] * own[n];
                }
            }
            std::size_t kept = 0;
            for (std::size_t n = 0; n < tried.size(); ++n) {
                Search search = searches[n];
                const double wanted = *search.value;
                search.earlier = std::exchange(search.last, {tried[n], tails[n] - wanted});
                (search.last.excess > 0 ? search.low : search.high) = search.last;
                const double noise = wanted < coarsest_tail ? 0 : 0x1p-52;
                if (std::abs(search.last.excess) <=
                    tolerance * smaller(wanted, 1 - wanted) + noise) {
                    *search.value = tried[n];
                } else if (order_of(search.high.charge) - order_of(search.low.charge) <= 1) {
                    *search.value = search.high.charge;
                } else {
                    searches[kept++] = search;
                }
            }
            searches.resize(kept);
        }
    }

    std::vector<Law> laws_;
    std::vector<double> weights_;
    std::vector<double> nodes_, tails_;  // rising charges, and the chance of a higher one
    std::vector<Cell> cells_;
    double shared_mass_ = 0;
};

}  // namespace maxgrowth::detail

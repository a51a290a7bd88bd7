// A law as many weighted points, read from its quantile function or its cdf.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

struct Point {
    double charge, log_mass;
};

// By rising charge. The masses need not add up to 1.
using Points = std::vector<Point>;

// Of a law whose masses are multiplied by e^(theta x).
struct Tilted {
    double log_mass = 0, mean = 0, variance = 0, third_moment = 0;  // the last two are central

    // Of the sum of two independent charges.
    Tilted operator+(const Tilted& other) const {
        return {log_mass + other.log_mass, mean + other.mean, variance + other.variance,
                third_moment + other.third_moment};
    }
};

inline Tilted tilted(const Points& points, double theta) {
    const auto exponent = [&](const Point& at) { return at.log_mass + theta * at.charge; };
    const Point peak = *std::ranges::max_element(points, {}, exponent);
    double mass = 0, first = 0, second = 0, third = 0;
    for (const Point& at : points) {
        const double weight = std::exp(exponent(at) - exponent(peak)), x = at.charge - peak.charge;
        if (weight > 0) {
            mass += weight;
            first += weight * x;
            second += weight * x * x;
            third += weight * x * x * x;
        }
    }
    const double mean = first / mass, variance = larger(second / mass - mean * mean, 0);
    return {exponent(peak) + std::log(mass), peak.charge + mean, variance,
            third / mass - mean * (3 * variance + mean * mean)};
}

// Overwrites each share with the charge that this share of the law is above.
using UpperQuantile = std::function<void(std::span<double>)>;

// By bisection, so it resolves shares down to about 1e-16 only. The search widens only as far as it
// must, since a user's cdf may overflow far outside its law.
inline UpperQuantile inverse_of(std::function<void(std::span<double>)> cdf, double supremum) {
    constexpr double least_width = 0x1p-70, most_width = 0x1p70, widening = 4;
    constexpr double least_below = 1e-12, most_flat_widenings = 6;
    const auto below = [&](double x) {
        cdf({&x, 1});
        return x;
    };
    double high = supremum;
    for (double x = least_width; high == infinity; x *= widening) {
        high = below(x) == 1 || x > most_width ? x : high;
    }
    // What stays below every point, over a wide range, is the chance of no edge.
    double width = larger(std::abs(high), least_width);
    for (double left = below(high - width), flat = 0;
         left > least_below && width < most_width && flat < most_flat_widenings;) {
        const double before = std::exchange(left, below(high - (width *= widening)));
        flat = left == before && left < 1 ? flat + 1 : 0;
    }
    return [cdf = std::move(cdf), high, width](std::span<double> shares) {
        constexpr int halvings = 64;
        std::vector<double> found(shares.size(), high), tried(shares.size());
        double step = 2 * width;
        for (int halving = 0; halving < halvings; ++halving) {
            step /= 2;
            std::ranges::transform(found, tried.begin(), [&](double x) { return x - step; });
            cdf(tried);
            for (std::size_t i = 0; i < found.size(); ++i) {
                found[i] -= 1 - tried[i] <= shares[i] ? step : 0;
            }
        }
        std::ranges::transform(found, shares.begin(),
                               [&](double x) { return x > high - width ? x : no_edge; });
    };
}

// Knots of a quantile function, at first evenly spaced in the log-odds. Each stands for half the
// mass between it and its neighbours.
class QuantileGrid {
public:
    // The law has this much mass in all, and `quantile` takes shares of it.
    QuantileGrid(UpperQuantile quantile, double mass)
        : quantile_(std::move(quantile)), log_mass_(std::log(mass)) {}

    // The log-odds of the last knot: e^-depth of the law is above it.
    double depth() const { return knots_.empty() ? lowest - spacing : knots_.back().odds; }
    double top() const { return knots_.back().charge; }

    void deepen(double wanted) {
        std::vector<double> odds;
        for (double next = depth() + spacing; next < wanted + spacing; next += spacing) {
            odds.push_back(next);
        }
        add(odds);
    }

    // The mass above this depth then goes to the last knot.
    void cut(double depth) {
        std::erase_if(knots_, [&](const Knot& knot) { return knot.odds > larger(depth, 0); });
    }

    // Where the charges stop rising.
    double depth_of_top() const { return std::ranges::find(knots_, top(), &Knot::charge)->odds; }

    // How fast the logarithm of the tail falls with the charge: over the last stretch of the grid,
    // or over the one so many before it.
    double last_rate(int stretches_back = 0) const {
        constexpr double stretch = 8;  // several steps of a lattice law's tail
        const auto knot = [&](int back) {
            return *std::ranges::lower_bound(knots_, depth() - back * stretch, {}, &Knot::odds);
        };
        const Knot low = knot(stretches_back + 1), high = knot(stretches_back);
        return (high.odds - low.odds) / (high.charge - low.charge);
    }

    // Adds knots until the tilted moments are good to about a millionth.
    void refine(double theta) {
        constexpr double tolerance = 3e-9;  // for one piece
        const double log_total = tilted(points(), theta).log_mass - log_mass_;
        split_while([&](const Knot& low, const Knot& high) {
            const double rise = smaller(theta * (high.charge - low.charge), 1);
            const double share =
                std::exp(std::log(above(low) - above(high)) + theta * high.charge - log_total);
            return share * rise * smaller(rise + high.odds - low.odds, 1) > tolerance;
        });
    }

    // For a law of atoms: finds the mass of each one from this charge up.
    void resolve_atoms(double least) {
        split_while([&](const Knot&, const Knot& high) { return high.charge >= least; });
    }

    Points points() const {
        Points found;
        double before = 1;
        for (std::size_t i = 0; i < knots_.size(); ++i) {
            const bool is_last = i + 1 == knots_.size();
            if (is_last || knots_[i + 1].charge > knots_[i].charge) {
                const double after = is_last ? 0 : (above(knots_[i]) + above(knots_[i + 1])) / 2;
                if (knots_[i].charge > no_edge && before > after) {
                    found.push_back({knots_[i].charge, log_mass_ + std::log(before - after)});
                }
                before = after;
            }
        }
        return found;
    }

private:
    static constexpr double lowest = -25, spacing = 0.5;
    static constexpr double finest_spacing = 1e-9;
    static constexpr std::size_t most_knots = 100'000;

    struct Knot {
        double odds, charge;
    };

    static double above(const Knot& knot) { return 1 / (1 + std::exp(knot.odds)); }

    void add(const std::vector<double>& odds) {
        std::vector<double> charges(odds.size());
        std::ranges::transform(odds, charges.begin(), [](double y) { return above({y, 0}); });
        if (!charges.empty()) {
            quantile_(charges);
        }
        const auto old = static_cast<std::ptrdiff_t>(knots_.size());
        for (std::size_t i = 0; i < odds.size(); ++i) {
            knots_.push_back({odds[i], charges[i]});
        }
        std::ranges::inplace_merge(knots_, knots_.begin() + old, {}, &Knot::odds);
        // Rounding may put a user's function slightly out of order.
        for (std::size_t i = 1; i < knots_.size(); ++i) {
            knots_[i].charge = larger(knots_[i].charge, knots_[i - 1].charge);
        }
    }

    void split_while(auto is_coarse) {
        for (std::vector<double> middles{0}; !middles.empty() && knots_.size() < most_knots;) {
            middles.clear();
            for (std::size_t i = 1; i < knots_.size(); ++i) {
                const Knot &low = knots_[i - 1], &high = knots_[i];
                if (high.charge > low.charge && high.odds - low.odds > finest_spacing &&
                    is_coarse(low, high)) {
                    middles.push_back((low.odds + high.odds) / 2);
                }
            }
            add(middles);
        }
    }

    UpperQuantile quantile_;
    double log_mass_;
    std::vector<Knot> knots_;
};

}  // namespace maxgrowth::detail

// Puts a walk's laws on a lattice. The speed depends on them almost only through Phi near theta, so
// that is what the lattice keeps.
#pragma once

#include <array>
#include <cmath>
#include <map>

#include "maxgrowth/hybrid/kernels.hpp"
#include "maxgrowth/hybrid/walk.hpp"

namespace maxgrowth::detail {

// The jumps are by rising length. Only the sum of an edge's and a vertex's has a meaning.
struct WaveLattice {
    double spacing = 1;
    std::vector<simd::Jump> edges;     // their weights are kappa, the steps of the log of the cdf
    std::vector<simd::Jump> vertices;  // their weights are probabilities
    // What rounding has changed, with lengths in units of 1 / theta.
    double coarseness = 0;     // (theta * spacing)^2, and 0 for a law's own lattice
    double fullest_share = 0;  // of the tilted mass, on one level
    double moment_error = 0;   // of the first three tilted moments
    double crowd_error = 0;    // of log Phi, for the best of a few edges
    // On a lattice of the law's own: the most that a sum w + v was rounded up, and down.
    double rounded_up = 0, rounded_down = 0;

    int longest_jump() const { return edges.back().levels + vertices.back().levels; }
};

// A number of levels that a law has decided, checked before anything is made of that size.
inline int to_levels(double levels) {
    constexpr double most = 200'000;
    if (!(std::abs(levels) <= most)) {
        refuse_lattice();
    }
    return static_cast<int>(levels);
}

namespace lattice {

inline Points shifted(Points points, double by) {
    for (Point& at : points) {
        at.charge += by;
    }
    return points;
}

// Drops each tail that holds less than this share of the tilted mass.
inline Points trimmed(Points points, double theta, double lower_share, double upper_share) {
    const double log_total = tilted(points, theta).log_mass;
    const auto first_kept = [&](auto at, double share) {
        while ((share -= std::exp(at->log_mass + theta * at->charge - log_total)) > 0) {
            ++at;
        }
        return at;
    };
    return {first_kept(points.begin(), lower_share),
            first_kept(points.rbegin(), upper_share).base()};
}

// Shares the tilted mass of each point between its two neighbours on the lattice.
inline Points shared(const Points& points, double theta, double spacing) {
    const double log_total = tilted(points, theta).log_mass;
    std::map<double, double> shares;
    for (const Point& at : points) {
        const double share = std::exp(at.log_mass + theta * at.charge - log_total);
        const double level = std::floor(at.charge / spacing), part = at.charge / spacing - level;
        shares[level] += share * (1 - part);
        shares[level + 1] += share * part;
    }
    Points found;
    for (const auto& [level, share] : shares) {
        if (share > 1e-12) {
            found.push_back(
                {level * spacing, log_total + std::log(share) - theta * level * spacing});
        }
    }
    return found;
}

// Multiplies the masses by the exponential of a cubic, so that the tilted mass and first three
// moments are those wanted. Two or three points are free to keep only the first one or two.
inline Points with_moments(Points points, double theta, const Tilted& wanted) {
    constexpr int most_steps = 50;
    constexpr double ridge = 1e-9, longest_step = 1;  // in the logarithm of any mass that matters
    const double scale = std::sqrt(tilted(points, theta).variance);
    const std::array goal{0.0, wanted.variance / (scale * scale),
                          wanted.third_moment / (scale * scale * scale)};
    // Each has the mean 0 once the moments are right.
    const auto terms = [&](const Point& at) {
        const double x = (at.charge - wanted.mean) / scale;
        return std::array{x, points.size() > 2 ? x * x - goal[1] : 0,
                          points.size() > 3 ? x * x * x - goal[2] : 0};
    };
    for (int step = 0; step < most_steps && points.size() > 1; ++step) {
        const double log_total = tilted(points, theta).log_mass;
        const auto share = [&](const Point& at) {
            return std::exp(at.log_mass + theta * at.charge - log_total);
        };
        // Newton's equations, each row ending in its right side.
        std::array<std::array<double, 4>, 3> rows{{{ridge}, {0, ridge}, {0, 0, ridge}}};
        for (const Point& at : points) {
            const auto [term, weight] = std::pair(terms(at), share(at));
            for (std::size_t i = 0; i < 3; ++i) {
                for (std::size_t j = 0; j < 4; ++j) {
                    rows[i][j] += weight * term[i] * (j < 3 ? term[j] : -1);
                }
            }
        }
        for (std::size_t pivot = 0; pivot < 3; ++pivot) {
            for (std::size_t i = 0; i < 3; ++i) {
                const double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
                for (std::size_t j = 0; j < 4; ++j) {
                    rows[i][j] -= factor * rows[pivot][j];
                }
            }
        }
        const auto change = [&](const Point& at) {
            const auto term = terms(at);
            return term[0] * rows[0][3] / rows[0][0] + term[1] * rows[1][3] / rows[1][1] +
                   term[2] * rows[2][3] / rows[2][2];
        };
        double largest = 0;
        for (const Point& at : points) {
            largest =
                larger(largest, change(at) > 0 || share(at) > 1e-6 ? std::abs(change(at)) : 0);
        }
        for (Point& at : points) {
            at.log_mass += change(at) * smaller(longest_step / largest, 1);
        }
        if (largest < 1e-9) {
            break;
        }
    }
    const double excess = tilted(points, theta).log_mass - wanted.log_mass;
    for (Point& at : points) {
        at.log_mass -= excess;
    }
    return points;
}

inline double fullest_share(const Points& points, double theta) {
    const auto exponent = [&](const Point& at) { return at.log_mass + theta * at.charge; };
    return std::exp(exponent(std::ranges::max(points, {}, exponent)) -
                    tilted(points, theta).log_mass);
}

// The law of the best of so many edges.
inline Points best_of(double count, Points points) {
    double above = 0;
    for (auto at = points.rbegin(); at != points.rend(); ++at) {
        const double left = larger(1 - above, 1e-300), mass = std::exp(at->log_mass);
        const double hit = -std::expm1(count * std::log1p(-smaller(mass / left, 1)));
        at->log_mass = count * std::log(left) + (hit > 0 ? std::log(hit) : at->log_mass);
        above += mass;
    }
    return points;
}

inline WaveLattice of_points(const Points& edges, const Points& vertices, double spacing) {
    constexpr double least_below = 1e-17;  // of the cdf, so that kappa stays finite
    const auto levels = [&](const Point& at) { return to_levels(std::round(at.charge / spacing)); };
    WaveLattice found{.spacing = spacing, .edges = {}, .vertices = {}};
    double above = 0;
    for (auto at = edges.rbegin(); at != edges.rend() && above < 1; ++at) {
        const double share = std::exp(at->log_mass) / (1 - above);
        const double kappa = share < 1 ? -std::log1p(-share) : -std::log(least_below);
        found.edges.insert(found.edges.begin(), {levels(*at), kappa});
        above += std::exp(at->log_mass);
    }
    for (const Point& at : vertices) {
        found.vertices.push_back({levels(at), std::exp(at.log_mass)});
    }
    return found;
}

// Of the tilted mass: a tail that holds less is dropped. The second is for where the moments are
// then restored.
inline constexpr double negligible_tail = 1e-7, restored_tail = 1e-5;

}  // namespace lattice

// The walk must have a lattice of its own.
inline WaveLattice own_lattice(const Walk& walk) {
    const double spacing = walk.own_spacing.length;
    const double shift =
        walk.vertices.size() > 1 ? -walk.edges.back().charge : walk.vertices[0].charge;
    const auto kept = [&](const Points& points, double by) {
        return lattice::shifted(lattice::trimmed(points, walk.theta, 0, lattice::negligible_tail),
                                by);
    };
    const Points edges = kept(walk.edges, shift), vertices = kept(walk.vertices, -shift);
    WaveLattice made = lattice::of_points(edges, vertices, spacing);
    for (const Points* points : {&edges, &vertices}) {
        double up = 0, down = 0;
        for (const Point& at : *points) {
            const double rest = std::remainder(at.charge, spacing);
            up = larger(up, -rest);
            down = larger(down, rest);
        }
        made.rounded_up += walk.theta * up;
        made.rounded_down += walk.theta * down;
    }
    return made;
}

// With so many levels in 1 / theta. That is the tilted mean of w + v, so the mean of each law can
// lie on the lattice too, as a narrow law needs.
inline WaveLattice rounded_lattice(const Walk& walk, int levels_per_scale) {
    constexpr double crowd = 8;
    const double theta = walk.theta, spacing = 1 / theta / levels_per_scale;
    const double vertex_mean = tilted(walk.vertices, theta).mean;
    const double shift = walk.vertices.size() > 1 ? vertex_mean - 1 / theta : vertex_mean;
    const auto rounded = [&](const Points& exact) {
        const Points kept =
            lattice::trimmed(exact, theta, lattice::restored_tail, lattice::restored_tail);
        return lattice::with_moments(lattice::shared(kept, theta, spacing), theta,
                                     tilted(exact, theta));
    };
    const Points exact_edges = lattice::shifted(walk.edges, shift), edges = rounded(exact_edges);
    const Points vertices = rounded(lattice::shifted(walk.vertices, -shift));
    const Tilted exact = tilted(walk.edges, theta) + tilted(walk.vertices, theta);
    const Tilted found = tilted(edges, theta) + tilted(vertices, theta);
    WaveLattice made = lattice::of_points(edges, vertices, spacing);
    made.coarseness = theta * spacing * theta * spacing;
    made.fullest_share =
        smaller(lattice::fullest_share(edges, theta), lattice::fullest_share(vertices, theta));
    made.moment_error =
        theta * (std::abs(found.mean - exact.mean) +
                 theta * (std::abs(found.variance - exact.variance) +
                          theta * std::abs(found.third_moment - exact.third_moment)));
    made.crowd_error = std::abs(tilted(lattice::best_of(crowd, edges), theta).log_mass -
                                tilted(lattice::best_of(crowd, exact_edges), theta).log_mass);
    return made;
}

}  // namespace maxgrowth::detail

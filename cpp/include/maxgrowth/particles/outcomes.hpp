// The exact law of m(nu, w) when the charges have finitely many atoms.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "maxgrowth/discrete.hpp"

namespace maxgrowth::detail {

// `count` particles at one position.
struct Group {
    double position;
    std::uint64_t count;
};

// The law of where the next particle lands. It reuses an array, so each thread needs its own.
class Outcomes {
public:
    static constexpr double negligible = 1e-18;  // far below the rounding of a sum of probabilities

    // The weights are probabilities. What is left of 1 is on -inf.
    explicit Outcomes(std::vector<Atom> atoms) : atoms_(std::move(atoms)) {
        std::sort(atoms_.begin(), atoms_.end(),
                  [](const Atom& a, const Atom& b) { return a.charge > b.charge; });
        double total = 0;
        for (const Atom& atom : atoms_) {
            total += atom.weight;
        }
        // Summed from the bottom, so that the small ones keep their precision.
        double below =
            1 - total < 1e-15 * static_cast<double>(atoms_.size() - 1) ? 0 : larger(1 - total, 0);
        misses_.resize(atoms_.size());
        for (std::size_t i = atoms_.size(); i-- > 0; below += atoms_[i].weight) {
            misses_[i] = below / (below + atoms_[i].weight);
        }
    }

    double supremum() const { return atoms_[0].charge; }

    // By atom, from the highest: its charge, and the chance of a lower one if there is no higher.
    std::size_t size() const { return atoms_.size(); }
    double charge(std::size_t atom) const { return atoms_[atom].charge; }
    double miss(std::size_t atom) const { return misses_[atom]; }

    // Calls visit(x, P(m = x)) for the values x above `floor`, from the top down, and returns the
    // probability of the rest. It stops early once that is negligible. `groups` decrease.
    double each(std::span<const Group> groups, double floor, auto visit) {
        next_.assign(groups.size(), 0);
        const auto offer = [&](std::size_t g) {
            return next_[g] < atoms_.size() ? groups[g].position + atoms_[next_[g]].charge
                                            : no_edge;
        };
        double rest = 1;
        // Groups that have not offered their top atom yet cannot beat the first such group.
        for (std::size_t awake = 0, spent = 0; rest > negligible;) {
            double x = no_edge;
            for (std::size_t g = spent; g < std::min(awake + 1, groups.size()); ++g) {
                x = larger(x, offer(g));
            }
            if (!(x > floor)) {
                break;
            }
            const double before = rest;
            for (std::size_t g = spent; g < std::min(awake + 1, groups.size()); ++g) {
                if (offer(g) == x) {
                    rest *= power(misses_[next_[g]++], groups[g].count);
                    awake = std::max(awake, g + 1);
                }
            }
            while (spent < groups.size() && next_[spent] == atoms_.size()) {
                ++spent;
            }
            visit(x, before - rest);
        }
        return rest;
    }

private:
    static double power(double base, std::uint64_t exponent) {
        double result = 1;
        for (; exponent > 0; exponent /= 2, base *= base) {
            const std::array factors{1.0, base};  // a branch would be a coin toss
            result *= factors[exponent % 2];
        }
        return result;
    }

    std::vector<Atom> atoms_;     // decreasing
    std::vector<double> misses_;  // P(w < atom | w <= atom)
    std::vector<std::size_t> next_;
};

}  // namespace maxgrowth::detail

// The Max Growth System as the paper defines it. Tuned forms are tested against this one.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth {

// A list of particles on the line, also called atoms. A step adds one, at the highest sum of an old
// particle and its charge. It keeps every particle, so n steps take time n^2.
class MaxGrowthSystem {
public:
    explicit MaxGrowthSystem(std::vector<double> atoms = {0.0}) : atoms_(std::move(atoms)) {
        require_charges(atoms_, "atoms");
        std::sort(atoms_.begin(), atoms_.end(), std::greater{});
        if (atoms_.empty() || atoms_[0] == no_edge) {
            throw std::invalid_argument("the system needs at least one finite atom");
        }
    }

    // nu, in decreasing order.
    const std::vector<double>& atoms() const { return atoms_; }

    // nu_1.
    double front() const { return atoms_.front(); }

    // sigma nu.
    std::vector<double> from_front() const {
        std::vector<double> shifted = atoms_;
        for (double& atom : shifted) {
            atom -= front();
        }
        return shifted;
    }

    // m(nu, w): the best that any atom reaches with the charge of its rank.
    double reach(std::span<const double> charges) const {
        if (charges.size() < atoms_.size()) {
            throw std::invalid_argument("a step needs a charge for each of the " +
                                        std::to_string(atoms_.size()) + " atoms, but got " +
                                        std::to_string(charges.size()));
        }
        require_charges(charges, "charges");
        double best = no_edge;
        for (std::size_t rank = 0; rank < atoms_.size(); ++rank) {
            best = detail::larger(best, atoms_[rank] + charges[rank]);
        }
        return best;
    }

    // Psi_w: adds an atom at m(nu, w), plus the new vertex's charge, and returns its position.
    double step(std::span<const double> charges, double vertex_charge = 0) {
        const double position = reach(charges) + vertex_charge;
        atoms_.insert(std::upper_bound(atoms_.begin(), atoms_.end(), position, std::greater{}),
                      position);
        return position;
    }

private:
    static void require_charges(std::span<const double> values, const std::string& name) {
        for (const double value : values) {
            if (!(value < infinity)) {
                throw std::invalid_argument(name + " must be finite or -inf, not " +
                                            detail::to_text(value));
            }
        }
    }

    std::vector<double> atoms_;
};

}  // namespace maxgrowth

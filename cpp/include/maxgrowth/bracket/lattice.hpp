// Finds the lattice that a law's atoms lie on.
#pragma once

#include <cmath>
#include <numeric>
#include <optional>
#include <vector>

#include "maxgrowth/discrete.hpp"

namespace maxgrowth {

// A law whose charges are multiples of one spacing, as find_lattice gives it.
struct Lattice {
    std::vector<Atom> atoms;  // the charges are whole numbers of spacings
    double spacing = 1;
    // The most that an atom moved. A path of n steps has at most n edges, so C moves no more.
    double rounding = 0;
};

namespace detail {

// The denominator of the first continued-fraction convergent that is x to rounding, or 0.
inline std::int64_t denominator_of(double x, std::int64_t most) {
    double previous = 0;
    double denominator = 1;
    for (double rest = x - std::floor(x); denominator <= static_cast<double>(most);
         rest -= std::floor(rest)) {
        if (std::abs(x - std::round(x * denominator) / denominator) <= 1e-13 * (1 + std::abs(x))) {
            return static_cast<std::int64_t>(denominator);
        }
        rest = 1 / rest;
        previous = std::exchange(denominator, std::floor(rest) * denominator + previous);
    }
    return 0;
}

}  // namespace detail

// The atoms follow the rule of finite_atoms, and their supremum must be positive. Lattices finer
// than 1/10000 of it are not looked for, nor ones with more than 2000 atoms or an atom more than a
// million spacings down.
inline std::optional<Lattice> find_lattice(std::vector<Atom> atoms) {
    atoms = detail::finite_atoms(std::move(atoms));
    // Beyond these a bracket narrows too slowly to beat a simulation.
    constexpr std::int64_t finest = 10'000;
    constexpr std::size_t most_atoms = 2000;
    constexpr double deepest = 1e6;
    double top = 0;
    for (const Atom& atom : atoms) {
        top = detail::larger(top, atom.charge);
    }
    if (atoms.size() > most_atoms || !(top > 0)) {
        return std::nullopt;
    }
    std::int64_t divisions = 1;
    for (const Atom& atom : atoms) {
        divisions = std::lcm(divisions, detail::denominator_of(atom.charge / top, finest));
        if (divisions == 0 || divisions > finest) {
            return std::nullopt;
        }
    }
    Lattice lattice{.atoms = {}, .spacing = top / static_cast<double>(divisions)};
    for (const Atom& atom : atoms) {
        const double steps = std::round(atom.charge / lattice.spacing);
        if (steps < -deepest) {
            return std::nullopt;
        }
        lattice.rounding = detail::larger(lattice.rounding,
                                          std::abs(std::fma(steps, lattice.spacing, -atom.charge)));
        lattice.atoms.push_back({steps, atom.weight});
    }
    return lattice;
}

}  // namespace maxgrowth

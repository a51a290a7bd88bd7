// A law with finitely many finite atoms. Wrap it in Diluted for missing edges.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

#include "maxgrowth/laws.hpp"

namespace maxgrowth {

// A value that a law takes with positive probability.
struct Atom {
    double charge;
    double weight;
};

namespace detail {

// The rule wherever a list of atoms stands for a whole law: weights are probabilities, and what
// is left of 1 is on no edge, which may also be listed. Returns the finite atoms that can occur.
inline std::vector<Atom> finite_atoms(std::vector<Atom> atoms) {
    constexpr double rounding = 1e-9;
    double total = 0;
    for (const Atom& atom : atoms) {
        require(atom.charge < infinity, "an atom", "finite or no_edge", atom.charge);
        require(atom.weight >= 0, "a weight", "at least 0", atom.weight);
        total += atom.weight;
    }
    require(total <= 1 + rounding, "the total of the weights, which are probabilities,",
            "at most 1", total);
    std::erase_if(atoms,
                  [](const Atom& atom) { return atom.weight == 0 || atom.charge == no_edge; });
    return atoms;
}

}  // namespace detail

// A draw takes constant time, however many atoms there are.
class Discrete {
public:
    // This is the law of a charge given that its edge is there, so the weights are relative.
    explicit Discrete(std::vector<Atom> atoms) {
        double total = 0;
        for (const Atom& atom : atoms) {
            detail::finite("an atom", atom.charge);
            detail::require(atom.weight >= 0 && atom.weight < infinity, "a weight",
                            "finite and at least 0", atom.weight);
            total += atom.weight;
        }
        detail::require(total > 0, "the total weight", "positive", total);
        std::erase_if(atoms, [](const Atom& atom) { return atom.weight == 0; });
        std::stable_sort(atoms.begin(), atoms.end(),
                         [](const Atom& a, const Atom& b) { return a.charge > b.charge; });
        double tail = 0;
        for (Atom& atom : atoms) {
            atom.weight /= total;
            charges_.push_back(atom.charge);
            tails_.push_back(detail::smaller(tail += atom.weight, 1));
        }
        tails_.back() = 1;
        build_alias_table(atoms);
    }

    double supremum() const { return charges_.front(); }

    Traits traits() const {
        return {.has_cdf = true,
                .has_quantile = true,
                .single_charge = charges_.size() == 1,
                .draw_cost = charges_.size() > cached_atoms ? detail::cost::large_table_draw
                                                            : detail::cost::draw};
    }

    void fill(Rng& rng, std::span<double> out) const {
        rng.fill_uniform(out, 0, static_cast<double>(columns_.size()));
        const auto last = static_cast<std::int64_t>(columns_.size()) - 1;
        for (double& x : out) {
            const Column& column =
                columns_[static_cast<std::size_t>(std::min(static_cast<std::int64_t>(x), last))];
            x = column.charges[x >= column.split ? 1 : 0];
        }
    }

    double cdf(double x) const {
        const auto above = std::lower_bound(charges_.begin(), charges_.end(), x, std::greater{}) -
                           charges_.begin();
        return above == 0 ? 1 : 1 - tails_[static_cast<std::size_t>(above - 1)];
    }

    double upper_quantile(double tail) const {
        const auto index =
            std::lower_bound(tails_.begin(), tails_.end() - 1, tail) - tails_.begin();
        return charges_[static_cast<std::size_t>(index)];
    }

private:
    static constexpr std::size_t cached_atoms = 50'000;  // whose table fits the second-level cache

    // Walker's alias method: column i covers [i, i + 1) and changes atom at `split`.
    struct Column {
        double split;
        std::array<double, 2> charges;
    };

    void build_alias_table(const std::vector<Atom>& atoms) {
        std::vector<double> mass;
        std::vector<std::size_t> light;
        std::vector<std::size_t> heavy;
        for (std::size_t i = 0; i < atoms.size(); ++i) {
            mass.push_back(atoms[i].weight * static_cast<double>(atoms.size()));
            columns_.push_back({infinity, {atoms[i].charge, atoms[i].charge}});
            (mass[i] < 1 ? light : heavy).push_back(i);
        }
        while (!light.empty() && !heavy.empty()) {
            const std::size_t taker = light.back();
            const std::size_t giver = heavy.back();
            light.pop_back();
            columns_[taker].split = static_cast<double>(taker) + mass[taker];
            columns_[taker].charges[1] = atoms[giver].charge;
            mass[giver] -= 1 - mass[taker];
            if (mass[giver] < 1) {
                heavy.pop_back();
                light.push_back(giver);
            }
        }
    }

    std::vector<double> charges_;  // decreasing
    std::vector<double> tails_;    // P(w >= charge)
    std::vector<Column> columns_;
};

}  // namespace maxgrowth

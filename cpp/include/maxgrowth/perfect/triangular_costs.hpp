// What Algorithm 1 costs on a model at each ell, and the best ell.
#pragma once

#include <algorithm>
#include <vector>

#include "maxgrowth/complexity.hpp"
#include "maxgrowth/discrete.hpp"
#include "maxgrowth/model/model.hpp"

namespace maxgrowth::detail {

// The costs follow from P(w >= x). That is exact if the law's atoms are given or it has a cdf, and
// otherwise comes from a fixed sample. The model must outlive this.
template <Model M>
class TriangularCosts {
public:
    // The atoms of a purely atomic law, in the user's units and with their probabilities.
    explicit TriangularCosts(const M& model, std::vector<Atom> atoms = {})
        : model_(model), top_(model.supremum() * model.unit()), atoms_(std::move(atoms)) {
        if (!(top_ > 0 && top_ < infinity)) {
            throw LawError("triangular events need a finite positive supremum, but this law's is " +
                           to_text(top_));
        }
        if (atoms_.empty() && !model.traits().has_cdf) {
            atoms_ = sampled_atoms(sample_size);
        }
        std::stable_sort(atoms_.begin(), atoms_.end(),
                         [](const Atom& a, const Atom& b) { return a.charge > b.charge; });
        for (const Atom& atom : atoms_) {
            tails_.push_back(smaller(tails_.back() + atom.weight, 1));
        }
    }

    Complexity at(double ell) const {
        const std::vector<double> tails = at_least({1 - ell, ell});
        return complexity(tails[0], tails[1]);
    }

    // Whether any charge reaches both levels of a triangular event.
    bool can_couple(double ell) const { return at_least({larger(ell, 1 - ell)})[0] > 0; }

    // The one with the least E[T*^2]. Atoms give that cost jumps and plateaus, so the ells that
    // they mark are tried beside a grid, and the grid is then refined round the best.
    double best_ell() const {
        constexpr int first_cells = 128, zoom = 8, rounds = 6;
        std::vector<double> ells;
        for (int cell = 1; cell < first_cells; ++cell) {
            ells.push_back(static_cast<double>(cell) / first_cells);
        }
        for (const Atom& atom : heaviest_atoms()) {
            const double share = atom.charge / top_;
            ells.insert(ells.end(), {share, 1 - share, std::nextafter(1 - share, 1.0)});
        }
        // Of equal costs, the ell that is nearest to 1/2 wins.
        std::pair least{infinity, 0.0};
        double best = 0.5;
        double cell = 1.0 / first_cells;
        for (int round = 0; round < rounds; ++round) {
            std::erase_if(ells, [](double ell) { return !(ell > 0 && ell < 1); });
            std::vector<double> shares = ells;
            for (const double ell : ells) {
                shares.push_back(1 - ell);
            }
            const std::vector<double> tails = at_least(shares);
            for (std::size_t i = 0; i < ells.size(); ++i) {
                const std::pair own{complexity(tails[ells.size() + i], tails[i]).second_moment,
                                    std::abs(ells[i] - 0.5)};
                if (own < least) {
                    least = own;
                    best = ells[i];
                }
            }
            cell /= zoom;
            ells.clear();
            for (int step = -zoom; step <= zoom; ++step) {
                ells.push_back(best + step * cell);
            }
        }
        return best;
    }

private:
    static constexpr std::size_t sample_size = 100'000;  // the cost is flat near its minimum

    // P(w >= share L) for each share.
    std::vector<double> at_least(std::vector<double> shares) const {
        constexpr double least_tail = 1e-14;  // below this, 1 less a cdf is only rounding
        if (!atoms_.empty()) {
            for (double& x : shares) {
                const auto end = std::partition_point(
                    atoms_.begin(), atoms_.end(),
                    [level = x * top_](const Atom& atom) { return atom.charge >= level; });
                x = tails_[static_cast<std::size_t>(end - atoms_.begin())];
            }
            return shares;
        }
        for (double& x : shares) {
            x = std::nextafter(x * model_.supremum(), no_edge);
        }
        model_.cdf(shares);
        for (double& x : shares) {
            x = 1 - x > least_tail ? 1 - x : 0;
        }
        return shares;
    }

    std::vector<Atom> sampled_atoms(std::size_t size) const {
        Control control;
        Context context({.stage = pilot_stage}, control);
        std::vector<double> charges(size);
        model_.fill_charges(context, charges);
        std::sort(charges.begin(), charges.end());
        std::vector<Atom> atoms;
        for (const double charge : charges) {
            if (atoms.empty() || atoms.back().charge != charge * model_.unit()) {
                atoms.push_back({charge * model_.unit(), 0});
            }
            atoms.back().weight += 1.0 / static_cast<double>(size);
        }
        return atoms;
    }

    // A cdf does not list its jumps, but a sample shows the large ones.
    std::vector<Atom> heaviest_atoms() const {
        constexpr std::size_t most = 64, draws = 8192;
        std::vector<Atom> atoms = atoms_.empty() ? sampled_atoms(draws) : atoms_;
        if (atoms_.empty()) {
            std::erase_if(atoms, [](const Atom& atom) { return atom.weight <= 1.0 / draws; });
        }
        std::stable_sort(atoms.begin(), atoms.end(),
                         [](const Atom& a, const Atom& b) { return a.weight > b.weight; });
        atoms.resize(smaller(atoms.size(), most));
        return atoms;
    }

    const M& model_;
    double top_;                    // L, in the user's units
    std::vector<Atom> atoms_;       // decreasing; none if the cdf is used
    std::vector<double> tails_{0};  // the probability of the first i atoms
};

}  // namespace maxgrowth::detail

// A finite Markov chain whose speed bounds C(F) from one side, and which grows where its
// rounding matters most.
//
// For any function h on the states, the speed lies between the least and the greatest value of
// (expected advance + P h - h). So the bound is true however far the iteration has got.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "maxgrowth/bracket/rounded_steps.hpp"
#include "maxgrowth/run/blocks.hpp"

namespace maxgrowth::detail {

// One side of a bracket. bound() is true after every call, rounding errors included, and never gets
// worse.
class TruncatedChain {
public:
    // The atoms are whole numbers, and so are the units of bound().
    TruncatedChain(const std::vector<Atom>& atoms, Side side)
        : steps_(atoms, side),
          side_(side),
          supremum_(Outcomes(atoms).supremum()),
          atoms_(atoms.size()),
          first_(side == Side::lower ? 1 : 0),
          bound_(side == Side::lower ? 0 : supremum_) {
        if (side == Side::lower) {  // there the root, with no particle, is not a state
            tree_.add(std::array{StateTree::Branch{StateTree::root, {0, 1}}});
        }
        values_.assign(tree_.size(), 0);
        shares_.assign(tree_.size(), 0);
        shares_.back() = 1;
    }

    double bound() const { return bound_; }
    double rounding() const { return rounding_; }
    std::size_t states() const { return tree_.size() - first_; }
    double cost() const { return cost_; }  // nominal nanoseconds so far
    double bytes() const { return bytes_per_state() * static_cast<double>(tree_.size()); }

    // Adds states within `memory` bytes, and solves to about `precision`. Returns false once no
    // more states can be added or would help.
    bool grow(double precision, double memory, const Control& control) {
        const bool grew = targets_.empty() || add_states(memory, control);
        if (grew) {
            link(control);
        }
        solve(precision, control);
        return grew;
    }

private:
    using Node = StateTree::Node;

    static constexpr int most_value_sweeps = 1000;  // the next round goes on from where this stops
    static constexpr int share_sweeps = 12;
    // A round relinks every state, so it must add a good share of new ones; but too many are
    // chosen on stale scores.
    static constexpr double least_growth = 0.2, most_growth = 0.6, first_growth = 16;
    // Of the mean among those that there is room for.
    static constexpr double worthwhile_score = 0.3;
    static constexpr double state_bytes = 80, step_bytes = 40;
    static constexpr double reserve_margin = 1.1;  // deeper states have a few more outcomes

    struct Candidate {
        StateTree::Branch branch;
        Node stand_in;
        float flow, score;
    };

    void for_each_step(const Control& control, auto wanted, auto visit) {
        for (Node state = first_; state < tree_.size(); ++state) {
            control.check();
            if (wanted(state)) {
                most_particles_ = std::max(most_particles_,
                                           steps_.each(tree_, state, [&](const RoundedStep& step) {
                                               cost_ += cost::bracket_step;
                                               visit(state, step);
                                           }));
            }
        }
    }

    void link(const Control& control) {
        const auto expected = static_cast<std::size_t>(reserve_margin * steps_per_state() *
                                                       static_cast<double>(tree_.size()));
        targets_ = std::vector<Node>();  // frees the old arrays before the new ones exist
        probabilities_ = std::vector<double>();
        targets_.reserve(expected);
        probabilities_.reserve(expected);
        advances_.assign(tree_.size(), 0);
        ends_.assign(tree_.size(), 0);
        std::size_t outcomes = 0;
        for_each_step(
            control, [](Node) { return true; },
            [&](Node state, const RoundedStep& step) {
                const bool is_first = ends_[state] == 0;
                outcomes = is_first ? 1 : outcomes + 1;
                most_outcomes_ = std::max(most_outcomes_, outcomes);
                advances_[state] += step.probability * step.advance;
                if (!is_first && targets_.back() == step.target) {
                    probabilities_.back() += step.probability;
                } else {
                    targets_.push_back(step.target);
                    probabilities_.push_back(step.probability);
                }
                ends_[state] = static_cast<std::uint32_t>(targets_.size());
            });
    }

    double steps_per_state() const {
        return static_cast<double>(targets_.size()) / static_cast<double>(larger(ends_.size(), 1));
    }

    // The arrays for each state and step, and the candidates that a round collects.
    double bytes_per_state() const { return state_bytes + step_bytes * steps_per_state(); }

    void solve(double precision, const Control& control) {
        for (int sweep = 0; sweep < most_value_sweeps; ++sweep) {
            const auto [least, greatest, largest_value] = improve_values(control);
            // Every operation on a probability or a value errs by at most 2^-53 of it.
            rounding_ =
                0x1p-53 *
                static_cast<double>(16 + 4 * most_outcomes_ + 3 * most_particles_ + atoms_) *
                (largest_value + supremum_);
            bound_ = side_ == Side::lower ? larger(bound_, least - rounding_)
                                          : smaller(bound_, greatest + rounding_);
            if (greatest - least < larger(precision, rounding_ / 4)) {
                break;
            }
        }
    }

    // Replaces h by (expected advance + P h), less a constant. Returns the least and the greatest
    // change before that constant, and the largest |h|.
    std::array<double, 3> improve_values(const Control& control) {
        double least = infinity, greatest = -infinity, largest_value = 0;
        scratch_.resize(values_.size());
        std::size_t step = 0;
        for (Node state = first_; state < tree_.size(); ++state) {
            control.check();
            double value = advances_[state];
            for (; step < ends_[state]; ++step) {
                value += probabilities_[step] * values_[targets_[step]];
            }
            least = smaller(least, value - values_[state]);
            greatest = larger(greatest, value - values_[state]);
            largest_value = larger(largest_value, std::abs(values_[state]));
            scratch_[state] = value;
        }
        for (Node state = first_; state < tree_.size(); ++state) {
            values_[state] = scratch_[state] - scratch_[first_];
        }
        cost_ += cost::bracket_sweep * static_cast<double>(targets_.size());
        return {least, greatest, largest_value};
    }

    // The stationary law only steers the growth, so a rough one will do.
    void improve_shares(const Control& control) {
        for (int sweep = 0; sweep < share_sweeps; ++sweep) {
            scratch_.assign(shares_.size(), 0);
            std::size_t step = 0;
            for (Node state = first_; state < tree_.size(); ++state) {
                control.check();
                for (; step < ends_[state]; ++step) {
                    scratch_[targets_[step]] += shares_[state] * probabilities_[step];
                }
            }
            shares_.swap(scratch_);
            cost_ += cost::bracket_sweep * static_cast<double>(targets_.size());
        }
    }

    // The missing branches, each once, with how often they are missed and how much that matters.
    std::vector<Candidate> candidates(const Control& control) {
        std::vector<Candidate> found;
        for_each_step(
            control, [&](Node state) { return shares_[state] > 0; },
            [&](Node state, const RoundedStep& step) {
                if (step.missing) {
                    found.push_back({*step.missing, step.target,
                                     static_cast<float>(shares_[state] * step.probability), 0});
                }
            });
        std::stable_sort(found.begin(), found.end(), [&](const Candidate& a, const Candidate& b) {
            control.check();
            return a.branch < b.branch;
        });
        std::size_t distinct = 0;
        for (const Candidate& candidate : found) {
            if (distinct > 0 && found[distinct - 1].branch == candidate.branch) {
                found[distinct - 1].flow += candidate.flow;
            } else {
                found[distinct++] = candidate;
            }
        }
        cost_ += cost::bracket_candidate * static_cast<double>(found.size() + distinct);
        found.resize(distinct);
        for (Candidate& candidate : found) {
            control.check();
            candidate.score =
                candidate.flow * static_cast<float>(steps_.relevance(tree_, candidate.branch));
        }
        return found;
    }

    // Keeps the best candidates, in their order: at most `most`, and none far below their mean.
    static void keep_best(std::vector<Candidate>& found, std::size_t most) {
        std::vector<float> scores;
        double total = 0;
        for (const Candidate& candidate : found) {
            scores.push_back(candidate.score);
            total += candidate.score;
        }
        most = std::min(most, scores.size());
        if (most == 0) {
            found.clear();
            return;
        }
        const auto cut = scores.begin() + static_cast<std::ptrdiff_t>(most - 1);
        std::nth_element(scores.begin(), cut, scores.end(), std::greater{});
        const double least =
            larger(larger(double{*cut}, worthwhile_score * total / static_cast<double>(most)),
                   least_relevance);
        std::size_t kept = 0;
        std::erase_if(found, [&](const Candidate& c) { return c.score < least || kept++ >= most; });
    }

    bool add_states(double memory, const Control& control) {
        const double room = memory / bytes_per_state() - static_cast<double>(tree_.size());
        if (room < least_growth * static_cast<double>(tree_.size())) {
            return false;
        }
        improve_shares(control);
        std::vector<Candidate> chosen = candidates(control);
        keep_best(chosen,
                  static_cast<std::size_t>(smaller(
                      room, first_growth + most_growth * static_cast<double>(tree_.size()))));
        std::vector<StateTree::Branch> branches;
        branches.reserve(chosen.size());
        for (const Candidate& candidate : chosen) {
            branches.push_back(candidate.branch);
            values_.push_back(values_[candidate.stand_in]);
            shares_.push_back(0);
        }
        const std::vector<Node> origins = tree_.add(branches);
        for (std::vector<double>* column : {&values_, &shares_}) {
            scratch_.resize(origins.size());
            std::transform(origins.begin(), origins.end(), scratch_.begin(),
                           [&](Node old) { return (*column)[old]; });
            column->swap(scratch_);
        }
        return !chosen.empty();
    }

    StateTree tree_;
    RoundedSteps steps_;
    Side side_;
    double supremum_;
    std::size_t atoms_;
    Node first_;
    double bound_;
    double rounding_ = 0, cost_ = 0;
    std::uint64_t most_particles_ = 0;
    std::size_t most_outcomes_ = 0;
    std::vector<std::uint32_t> ends_;  // a state's steps end here, and start at the previous end
    std::vector<Node> targets_;
    std::vector<double> probabilities_, advances_;
    std::vector<double> values_, shares_, scratch_;  // h, and the stationary law
};

}  // namespace maxgrowth::detail

// Eight states at a time, in the forms that the fitted front is read from.
#pragma once

#include <array>
#include <vector>

#include "maxgrowth/chains/bundle.hpp"
#include "maxgrowth/particles/outcomes.hpp"
#include "maxgrowth/smoothed/kernel_data.hpp"

namespace maxgrowth::detail {

// The steps from one observed state to the next.
class Spacing {
public:
    explicit Spacing(std::uint64_t stride) : stride_(stride), next_(stride) {}

    // Looks closely at the first steps after a forced one, in which its effect changes fastest.
    void ease_in() { next_ = 1; }

    // Skips none of so many states.
    void linger(std::uint64_t states) { singles_ = states; }

    std::uint64_t take() {
        constexpr std::uint64_t growth = 3;
        if (singles_ > 0) {
            --singles_;
            ++elapsed_;
            return 1;
        }
        const std::uint64_t steps = std::exchange(next_, smaller(growth * next_, stride_));
        elapsed_ += steps;
        return steps;
    }

    void count(std::uint64_t steps) { elapsed_ += steps; }
    std::uint64_t elapsed() const { return elapsed_; }

private:
    std::uint64_t stride_, next_, singles_ = 0, elapsed_ = 0;
};

class States {
public:
    // The top particles, laid out as a Snapshot.
    static States ranked(std::size_t ranks) { return {ranks, std::nullopt}; }

    // Equal positions are merged, which suits laws with atoms. Only particles within the supremum
    // of the last leader can add a leader.
    static States grouped(std::size_t leaders, double supremum) { return {leaders, supremum}; }

    void record(std::size_t lane, const Bundle& bundle, std::size_t chain) {
        fronts_[lane] = bundle.front(chain);
        if (supremum_) {
            record_groups(groups_[lane], bundle, chain, *supremum_);
            return;
        }
        store_.resize(ranks_ * lanes);
        std::size_t left = ranks_;
        bundle.visit_from_front(chain, [&](double position, std::uint64_t count) {
            for (; count > 0 && left > 0; --count) {
                store_[--left * lanes + lane] = position;
            }
            return left > 0;
        });
        while (left > 0) {
            store_[--left * lanes + lane] = no_edge;
        }
    }

    // Keeps the bundle's present states, or a single chain's next eight, and moves it on.
    void take(Bundle& bundle, Spacing& spacing) {
        const std::size_t width = bundle.width();
        borrowed_.reset();
        for (std::size_t first = 0; first < lanes; first += width) {
            for (std::size_t chain = 0; chain < width; ++chain) {
                record(first + chain, bundle, chain);
            }
            bundle.run(note_time(spacing, first, first + width));
        }
    }

    // The same for the length of use(), which spares a copy of states that are in lanes already.
    void observe(Bundle& bundle, Spacing& spacing, auto use) {
        if (borrowed_ = supremum_ ? std::nullopt : bundle.view(); !borrowed_) {
            take(bundle, spacing);
            use();
            return;
        }
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            fronts_[lane] = bundle.front(lane);
        }
        const std::uint64_t steps = note_time(spacing, 0, lanes);
        use();
        bundle.run(steps);
    }

    Snapshot view() const {
        return borrowed_ ? *borrowed_
                         : Snapshot{store_.data() + (ranks_ - 1) * lanes, ranks_};
    }
    const std::vector<Group>& groups(std::size_t lane) const { return groups_[lane]; }
    const simd::Lanes& fronts() const { return fronts_; }

    // When each state was, and how many steps it stands for.
    const simd::Lanes& times() const { return times_; }
    const simd::Lanes& spans() const { return spans_; }

private:
    States(std::size_t ranks, std::optional<double> supremum)
        : ranks_(ranks), supremum_(supremum) {}

    std::uint64_t note_time(Spacing& spacing, std::size_t first, std::size_t end) {
        std::fill(times_.begin() + first, times_.begin() + end,
                  static_cast<double>(spacing.elapsed()));
        const std::uint64_t steps = spacing.take();
        std::fill(spans_.begin() + first, spans_.begin() + end, static_cast<double>(steps));
        return steps;
    }

    void record_groups(std::vector<Group>& groups, const Bundle& bundle, std::size_t chain,
                       double supremum) const {
        groups.clear();
        std::uint64_t seen = 0;
        double of_no_use = no_edge;
        const auto visit = [&](double position, std::uint64_t count) {
            if (position <= of_no_use) {
                return false;
            }
            if (!groups.empty() && groups.back().position == position) {
                groups.back().count += count;
            } else {
                groups.push_back({position, count});
            }
            seen += count;
            of_no_use = seen >= ranks_ ? larger(of_no_use, position - supremum) : no_edge;
            return true;
        };
        bundle.visit_from_front(chain, std::cref(visit));
    }

    std::size_t ranks_;
    std::optional<double> supremum_;
    std::optional<Snapshot> borrowed_;
    std::vector<double> store_;
    std::array<std::vector<Group>, lanes> groups_;
    simd::Lanes fronts_{}, times_{}, spans_{};
};

}  // namespace maxgrowth::detail

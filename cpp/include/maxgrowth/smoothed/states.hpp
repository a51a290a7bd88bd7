// Eight states of the chains at a time, in the form that an Integrator reads.
#pragma once

#include <array>
#include <variant>
#include <vector>

#include "maxgrowth/particles/outcomes.hpp"
#include "maxgrowth/smoothed/kernel_data.hpp"
#include "maxgrowth/smoothed/spacing.hpp"

namespace maxgrowth::detail {

// The first `ranks` particles of each state, rank by rank. A quadrature reads these.
class RankedParticles {
public:
    explicit RankedParticles(std::size_t ranks) : ranks_(ranks) {}

    void copy(std::size_t lane, const Bundle& bundle, std::size_t chain) {
        borrowed_.reset();
        store_.resize(ranks_ * lanes);
        std::size_t left =
            ranks_ - bundle.copy(chain, &store_[(ranks_ - 1) * lanes + lane], ranks_);
        while (left > 0) {
            store_[--left * lanes + lane] = no_edge;
        }
    }

    // Points at the bundle's own states until it moves, if it keeps them in this form.
    bool borrow(const Bundle& bundle) { return (borrowed_ = bundle.view()).has_value(); }

    Snapshot view() const {
        return borrowed_ ? *borrowed_ : Snapshot{store_.data() + (ranks_ - 1) * lanes, ranks_};
    }

private:
    std::size_t ranks_;
    std::optional<Snapshot> borrowed_;
    std::vector<double> store_;
};

// Each state's occupied positions with their counts. A sum over atoms reads these. They end a
// supremum below the last of the `top_count` top particles, since nothing lower can add one.
class GroupedParticles {
public:
    GroupedParticles(std::size_t top_count, double supremum)
        : top_count_(top_count), supremum_(supremum) {}

    void copy(std::size_t lane, const Bundle& bundle, std::size_t chain) {
        std::vector<Group>& groups = groups_[lane];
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
            of_no_use = seen >= top_count_ ? larger(of_no_use, position - supremum_) : no_edge;
            return true;
        };
        bundle.visit_from_front(chain, std::cref(visit));
    }

    const std::vector<Group>& operator[](std::size_t lane) const { return groups_[lane]; }

private:
    std::size_t top_count_;
    double supremum_;
    std::array<std::vector<Group>, lanes> groups_;
};

// The present states of eight chains, or eight successive states of a single chain, with their
// times. Asking for the particles in the other form than the one that it was made with throws.
class States {
public:
    explicit States(std::variant<RankedParticles, GroupedParticles> particles)
        : particles_(std::move(particles)) {}

    // Copies the states, and moves the bundle on past them.
    void take(Bundle& bundle, Spacing& spacing) {
        const std::size_t width = bundle.width();
        for (std::size_t first = 0; first < lanes; first += width) {
            for (std::size_t chain = 0; chain < width; ++chain) {
                fronts_[first + chain] = bundle.front(chain);
                std::visit([&](auto& own) { own.copy(first + chain, bundle, chain); }, particles_);
            }
            bundle.run(note_time(spacing, first, first + width));
        }
    }

    // The same, but the states last only while use() runs, which can spare the copy.
    void observe(Bundle& bundle, Spacing& spacing, auto use) {
        auto* ranked = std::get_if<RankedParticles>(&particles_);
        if (ranked == nullptr || !ranked->borrow(bundle)) {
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

    Snapshot ranked() const { return std::get<RankedParticles>(particles_).view(); }
    const GroupedParticles& grouped() const { return std::get<GroupedParticles>(particles_); }
    const simd::Lanes& fronts() const { return fronts_; }

    // When each state was, and how many steps it stands for.
    const simd::Lanes& times() const { return times_; }
    const simd::Lanes& gaps() const { return gaps_; }

private:
    std::uint64_t note_time(Spacing& spacing, std::size_t first, std::size_t end) {
        std::fill(times_.begin() + first, times_.begin() + end,
                  static_cast<double>(spacing.elapsed()));
        const std::uint64_t steps = spacing.next_gap();
        std::fill(gaps_.begin() + first, gaps_.begin() + end, static_cast<double>(steps));
        return steps;
    }

    std::variant<RankedParticles, GroupedParticles> particles_;
    simd::Lanes fronts_{}, times_{}, gaps_{};
};

}  // namespace maxgrowth::detail

// The particle system of one row of a slab, on either container.
#pragma once

#include "maxgrowth/chains/plan.hpp"
#include "maxgrowth/particles/levels.hpp"
#include "maxgrowth/particles/scan.hpp"

namespace maxgrowth::detail {

// What a slab keeps for each of its rows. `Source` draws the charges into a new vertex.
template <class S>
concept SlabSystem = requires(S& system, typename S::Source& source, typename S::Position position,
                              double supremum, Window window) {
    system.start(position);  // as its only particle
    system.insert(position);
    system.reach(source, supremum, position, position);  // at least a floor, and given a cut
    { system.forget(window) } -> std::same_as<typename S::Position>;  // the new cut
    { system.stored() } -> std::same_as<std::size_t>;
};

// For any law.
template <Rows R>
class SlabParticles {
public:
    using Source = R;
    using Position = double;
    static constexpr Position nowhere = no_edge;

    explicit SlabParticles(const ChainPlan& plan) : particles_(plan.span) {}

    void start(double position) { particles_.assign({position}); }
    void insert(double position) { particles_.insert(position); }
    std::size_t stored() const { return particles_.size(); }

    // Nothing at or below `cut` is stored.
    double reach(Source& rows, double supremum, double floor, double cut) const {
        const double best = scan(rows, particles_, supremum, floor);
        require_within_window(supremum == infinity || best >= cut + supremum);
        return best;
    }

    // Returns the position at or below which particles are of no use.
    double forget(Window window) {
        const double cut =
            ChunkedParticles::Cursor(particles_).at(smaller(window.rank, stored() + 1)) -
            window.gap;
        particles_.forget(cut, window.rank);
        return cut;
    }

private:
    ChunkedParticles particles_;
};

// Rows of charges that are each only the rank of their first edge.
class FirstEdges {
public:
    FirstEdges(const Model auto& model, Context& context)
        : gaps_(edge_gaps(context, model.edge_probability())) {}

    std::uint64_t next() { return take_gap(gaps_); }

private:
    Buffer gaps_;
};

// For charges 1 or -inf.
class SlabLevels {
public:
    using Source = FirstEdges;
    using Position = Levels::Position;
    static constexpr Position nowhere = Levels::nowhere;

    explicit SlabLevels(const ChainPlan& plan) : levels_(plan.spread) {}

    // Without vertex charges, the first particle is at 0.
    void start(Position /*position*/) { levels_.reset(); }
    void insert(Position position) { levels_.insert(position); }
    static std::size_t stored() { return 0; }

    Position reach(Source& rows, double /*supremum*/, Position floor, Position cut) const {
        const Position best = larger(levels_.reach(rows.next()), floor);
        require_within_window(best > cut || cut == nowhere);
        return best;
    }

    Position forget(Window window) const { return larger(levels_.reach(window.rank) - 1, nowhere); }

private:
    Levels levels_;
};

}  // namespace maxgrowth::detail

// A few independent forward chains that step together, in constant memory.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "maxgrowth/chains/plan.hpp"

namespace maxgrowth::detail {

// Eight states, rank by rank: rank j + 1 of lane k is at top[k - 8 j], for j below `ranks`.
struct Snapshot {
    const double* top;
    std::size_t ranks;
};

// One chain, or eight in vector lanes. It must be started before any other call. It draws from
// the context that it was made with, which must outlive it, as must the model.
class Bundle {
public:
    // Gets a position, seen from the front, and how many particles are there. False ends the visit.
    using Visit = std::function<bool(double position, std::uint64_t count)>;

    Bundle() = default;
    Bundle(const Bundle&) = delete;
    Bundle& operator=(const Bundle&) = delete;
    virtual ~Bundle() = default;

    virtual std::size_t width() const { return 1; }

    // Sets each chain's state. With `free_start` a path may also begin at any new vertex.
    virtual void start(std::span<const ChainState> states, bool free_start) = 0;

    // Adds this many particles to each chain, on fresh rows of charges.
    virtual void run(std::uint64_t steps) = 0;

    // Adds a particle to each chain, this far from its front, as a step might.
    virtual void place(std::span<const double> offsets) = 0;

    // The positions of the highest particle, and of the newest.
    virtual double front(std::size_t chain) const = 0;
    virtual double last(std::size_t chain) const = 0;

    // From the front down.
    virtual void visit_from_front(std::size_t chain, const Visit& visit) const = 0;

    // Writes the first `ranks` positions, seen from the front, as a Snapshot has one lane's. Those
    // of missing particles are left as they are. Returns how many there were.
    virtual std::size_t copy(std::size_t chain, double* top, std::size_t ranks) const {
        std::size_t done = 0;
        visit_from_front(chain, [&](double position, std::uint64_t count) {
            for (; count > 0 && done < ranks; --count) {
                *(top - done++ * lanes) = position;
            }
            return done < ranks;
        });
        return done;
    }

    // All eight states in place, if they are kept in that form.
    virtual std::optional<Snapshot> view() const { return std::nullopt; }
};

// Calls run(), and returns each front's advance.
std::vector<double> advance(const Bundle& bundle, auto run) {
    std::vector<double> moved(bundle.width());
    for (std::size_t k = 0; k < moved.size(); ++k) {
        moved[k] = -bundle.front(k);
    }
    run();
    for (std::size_t k = 0; k < moved.size(); ++k) {
        moved[k] += bundle.front(k);
    }
    return moved;
}

}  // namespace maxgrowth::detail

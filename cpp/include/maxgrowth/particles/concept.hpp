// What coupling from the past needs of a container of particles.
#pragma once

#include <concepts>
#include <cstdint>

namespace maxgrowth::detail {

// A state of the Max Growth System, which holds at least one particle. Inserting a particle at
// -inf, or at what stands for that in `Position`, changes nothing.
template <class S>
concept System =
    requires(S& system, typename S::Position position, bool (&visit)(double, std::uint64_t)) {
        system.reset();  // to one particle at 0
        system.assign(system);
        system.insert(position);
        { system.front() } -> std::same_as<typename S::Position>;
        system.visit_from_front(visit);  // with each position, seen from the front, and its count
    };

}  // namespace maxgrowth::detail

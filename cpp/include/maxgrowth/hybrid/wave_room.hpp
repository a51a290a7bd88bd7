// What waves of either kind run in: a window of levels, its arrays, and random numbers.
#pragma once

#include <cmath>
#include <initializer_list>

#include "maxgrowth/hybrid/lattice.hpp"
#include "maxgrowth/run/aligned_room.hpp"

namespace maxgrowth::detail {

// A number for each of eight waves.
using WaveLanes = std::array<double, lanes>;

// The extent of a wave, in levels from its front. It throws if that is too many.
struct WaveWindow {
    double width = 0;  // L, the usual lead of the tip, in units of 1 / theta
    int behind = 0, ahead = 0;

    WaveWindow() = default;
    WaveWindow(const Walk& walk, const WaveLattice& lattice) {
        // In units of 1 / theta: what can still move the front, and a rare tip's lead beyond L.
        constexpr double kept_behind = 8, longest_lead = 14;
        constexpr double jumps_in_a_leap = 4;
        const double log_steps = std::log(larger(walk.steps, std::numbers::e));
        const double per_scale = 1 / (walk.theta * lattice.spacing), jump = lattice.longest_jump();
        width = log_steps + 3 * std::log(log_steps);
        // A jump that is longer than the tip's lead can pass it from far behind. Under a floor,
        // which every step reaches, the front is at that floor and the lead may be nothing. Any
        // atom of a law's own lattice may be such a floor for a crowd.
        const simd::Jump& lowest = lattice.edges.front();
        const bool has_a_floor = lowest.weight > 1 || lattice.coarseness == 0;
        const double lead = has_a_floor ? -1 : log_steps / (walk.usual_theta * lattice.spacing);
        const double floor = has_a_floor ? larger(-lowest.levels, 0) : 0;
        behind = to_levels(std::ceil(larger(kept_behind * per_scale, jump - lead)));
        ahead = to_levels(
            std::ceil((width + longest_lead) * per_scale + floor + jumps_in_a_leap * jump));
    }

    int levels() const { return behind + ahead; }
};

// Owns what a kernel's run points to. The lattice and the context must outlive it.
class WaveRoom {
public:
    explicit WaveRoom(Context& context)
        : uniforms_([&context](auto out) { context.rng.fill_uniform(out); }),
          exponentials_([&context](auto out) { context.rng.fill_exponential_quickly(out); }) {}

    // Gives the run its laws and random numbers, and each of these arrays so many levels of zeros.
    void equip(simd::WaveInputs& run, const WaveLattice& lattice, int levels,
               std::initializer_list<double**> arrays) {
        constexpr std::size_t margin = simd::WaveInputs::strip * lanes;
        const std::size_t size = static_cast<std::size_t>(levels) * lanes + 2 * margin;
        double* next = room_.for_numbers(arrays.size() * size);
        for (double** array : arrays) {
            *array = std::exchange(next, next + size) + margin;
        }
        const bool has_vertices = lattice.vertices.size() > 1 || lattice.vertices[0].levels != 0;
        exponentials_.fill(clocks_);
        run = {.edges = lattice.edges,
               .vertices =
                   std::span(lattice.vertices).first(has_vertices ? lattice.vertices.size() : 0),
               .clocks = clocks_.data(),
               .uniforms = &uniforms_,
               .exponentials = &exponentials_};
    }

private:
    Buffer uniforms_, exponentials_;
    AlignedRoom room_;
    WaveLanes clocks_{};
};

}  // namespace maxgrowth::detail

// Eight independent waves: counts of particles on the levels of a lattice, in moving windows.
#pragma once

#include <cmath>
#include <vector>

#include "maxgrowth/hybrid/lattice.hpp"
#include "maxgrowth/run/aligned_room.hpp"

namespace maxgrowth::detail {

// The extent of a wave, in levels from its front.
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
        behind = static_cast<int>(std::ceil(larger(kept_behind * per_scale, jump - lead)));
        ahead = static_cast<int>(
            std::ceil((width + longest_lead) * per_scale + floor + jumps_in_a_leap * jump));
    }
};

// The lattice and the context must outlive it.
class Waves {
public:
    using Lanes = std::array<double, lanes>;

    // They start near the stationary shape, e^-x sin(pi x / L) at x / theta ahead of the front.
    Waves(const Walk& walk, const WaveLattice& lattice, const WaveWindow& window, Context& context,
          const simd::WaveKernels& kernels = wave_kernels())
        : behind_(window.behind),
          control_(context.control),
          kernels_(kernels),
          uniforms_([&context](auto out) { context.rng.fill_uniform(out); }),
          exponentials_([&context](auto out) { context.rng.fill_exponential_quickly(out); }) {
        const bool has_vertices = lattice.vertices.size() > 1 || lattice.vertices[0].levels != 0;
        run_.edges = lattice.edges;
        run_.vertices =
            std::span(lattice.vertices).first(has_vertices ? lattice.vertices.size() : 0);
        run_.levels = window.behind + window.ahead;
        constexpr int margin = simd::WaveRun::strip;
        const auto size = static_cast<std::size_t>(run_.levels + 2 * margin) * lanes;
        double* next = room_.for_numbers(4 * size);
        std::fill_n(next, 4 * size, 0.0);
        for (double** array : {&run_.counts, &run_.landings, &run_.births, &run_.earlier_births}) {
            *array = std::exchange(next, next + size) + static_cast<std::size_t>(margin) * lanes;
        }
        exponentials_.fill(clocks_);
        run_.clocks = clocks_.data();
        run_.positions = positions_.data();
        run_.uniforms = &uniforms_;
        run_.exponentials = &exponentials_;
        const double scale = walk.usual_theta * lattice.spacing;
        for (int level = 0; level < run_.levels; ++level) {
            const double x = larger((level - behind_) * scale, 0);
            const double hump = larger(x * (1 - x / window.width), 1);
            const double shaped = std::floor(walk.steps * scale * hump * std::exp(-x));
            if (const double start = larger(shaped, level == behind_ ? 1 : 0); start > 0) {
                std::fill_n(&count(run_.top = level, 0), lanes, start);
            }
        }
    }

    void run(const simd::LeapRule& rule, std::uint64_t leaps) {
        constexpr double slack = 3;  // levels, so that not every leap moves the windows
        for (; leaps > 0; --leaps) {
            control_.check();
            kernels_.leap(run_, rule);
            if (std::ranges::max(positions_) > behind_ + slack) {
                move_windows();
            }
        }
    }

    // In levels, as they were before the last leap.
    Lanes fronts() const {
        Lanes sums = positions_;
        std::ranges::transform(sums, forgotten_, sums.begin(), std::plus{});
        return sums;
    }

    // The level of each wave's highest particle.
    Lanes tips() {
        Lanes found = forgotten_;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            int level = run_.top;
            while (level > 0 && count(level, lane) == 0) {
                --level;
            }
            found[lane] += level;
        }
        return found;
    }

private:
    double& count(int level, std::size_t lane) {
        return run_.counts[static_cast<std::size_t>(level) * lanes + lane];
    }

    void move_windows() {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const int by = std::clamp(static_cast<int>(positions_[lane]) - behind_, 0, run_.top);
            for (int level = 0; level <= run_.top; ++level) {
                count(level, lane) = level + by <= run_.top ? count(level + by, lane) : 0;
            }
            positions_[lane] -= by;
            forgotten_[lane] += by;
        }
        std::fill_n(run_.landings, static_cast<std::size_t>(run_.levels) * lanes, 0.0);
        while (std::ranges::max(std::span(&count(run_.top, 0), lanes)) == 0) {
            --run_.top;
        }
    }

    int behind_;
    const Control& control_;
    const simd::WaveKernels& kernels_;
    Buffer uniforms_, exponentials_;
    AlignedRoom room_;
    Lanes clocks_{}, positions_{}, forgotten_{};
    simd::WaveRun run_{};
};

}  // namespace maxgrowth::detail

// Eight independent waves, which all take leaps of one length, in moving windows.
#pragma once

#include <cmath>

#include "maxgrowth/hybrid/wave_room.hpp"

namespace maxgrowth::detail {

// The lattice and the context must outlive it.
class FixedWaves {
public:
    // They start near the stationary shape, e^-x sin(pi x / L) at x / theta ahead of the front.
    FixedWaves(const Walk& walk, const WaveLattice& lattice, const WaveWindow& window,
               Context& context, const simd::WaveKernels& kernels = wave_kernels())
        : behind_(window.behind), control_(context.control), kernels_(kernels), room_(context) {
        run_.levels = window.levels();
        room_.equip(run_, lattice, run_.levels,
                    {&run_.counts, &run_.landings, &run_.births, &run_.earlier_births});
        run_.positions = positions_.data();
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

    void run(const simd::FixedRule& rule, std::uint64_t leaps) {
        constexpr double slack = 3;  // levels, so that not every leap moves the windows
        for (; leaps > 0; --leaps) {
            control_.check();
            kernels_.fixed_leap(run_, rule);
            if (std::ranges::max(positions_) > behind_ + slack) {
                move_windows();
            }
        }
    }

    // In levels, as they were before the last leap.
    WaveLanes fronts() const {
        WaveLanes sums = positions_;
        std::ranges::transform(sums, forgotten_, sums.begin(), std::plus{});
        return sums;
    }

    // The level of each wave's highest particle.
    WaveLanes tips() {
        WaveLanes found = forgotten_;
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
    WaveRoom room_;
    WaveLanes positions_{}, forgotten_{};
    simd::FixedRun run_{};
};

}  // namespace maxgrowth::detail

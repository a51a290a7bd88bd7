// Eight independent waves, each of which takes leaps of its own length.
#pragma once

#include "maxgrowth/hybrid/wave_room.hpp"

namespace maxgrowth::detail {

// Each starts from one particle. The lattice and the context must outlive it.
class AdaptiveWaves {
public:
    // What all the waves together have done since they were made.
    struct Work {
        double moves = 0;              // of their tops
        double leaps = 0, levels = 0;  // the second is summed over the leaps
    };

    AdaptiveWaves(const WaveLattice& lattice, const WaveWindow& window, Context& context,
                  const simd::WaveKernels& kernels = wave_kernels())
        : control_(context.control), kernels_(kernels), room_(context) {
        run_.top = window.levels();
        run_.last = run_.top + lattice.longest_jump();
        room_.equip(run_, lattice, run_.last + 1,
                    {&run_.counts, &run_.above, &run_.stage, &run_.landings, &run_.at_start,
                     &run_.at_middle, &run_.at_middle_again, &run_.at_end});
        run_.left = left_.data();
        run_.rises = rises_.data();
        run_.expected_rises = expected_rises_.data();
        std::fill_n(run_.counts + static_cast<std::size_t>(run_.top) * lanes, lanes, 1.0);
    }

    // Every wave takes this many steps.
    void run(const simd::AdaptiveRule& rule, double steps) {
        for (left_.fill(steps); std::ranges::max(left_) > 0;) {
            control_.check();
            kernels_.adaptive_leap(run_, rule);
            work_.leaps += lanes;
            work_.levels += static_cast<double>(lanes) * (run_.last - run_.low + 1);
        }
        work_.moves = static_cast<double>(run_.moves);
    }

    // In levels. The top's rise and its expected rise have the same mean, and their errors partly
    // cancel: a lucky move adds to the one, and cuts the growth of the other short.
    WaveLanes fronts() const {
        constexpr double share_of_expected = 0.25;  // the best is 1/k, if a move's odds grow as t^k
        WaveLanes mixed{};
        std::ranges::transform(rises_, expected_rises_, mixed.begin(),
                               [](double a, double b) { return a + share_of_expected * (b - a); });
        return mixed;
    }

    const Work& work() const { return work_; }

private:
    const Control& control_;
    const simd::WaveKernels& kernels_;
    WaveRoom room_;
    WaveLanes left_{}, rises_{}, expected_rises_{};
    Work work_;
    simd::AdaptiveRun run_{};
};

}  // namespace maxgrowth::detail

// Many steps of eight waves at once: what both kinds of leap are made of.

MAXGROWTH_INLINE double* at_level(double* array, int level) {
    return array + level * static_cast<std::ptrdiff_t>(lanes);
}

// out[l] is the sum over the jumps of weight * in[l - levels], for l from 0 to `last`. The input is
// 0 outside [0, top].
MAXGROWTH_INLINE void convolve(std::span<const Jump> jumps, double* in, int top, double* out,
                               int last) {
    constexpr std::size_t count = WaveInputs::strip * parts;
    auto first = jumps.begin(), end = first;
    for (int level = 0; level <= last; level += WaveInputs::strip) {
        while (end != jumps.end() && end->levels < level + WaveInputs::strip) {
            ++end;
        }
        while (first != end && first->levels < level - top) {
            ++first;
        }
        Vec sums[count]{};
        for (const Jump& jump : std::span(first, end)) {
            const double* from = at_level(in, level - jump.levels);
            MAXGROWTH_EACH(v, count) { sums[v] += jump.weight * load(from + v * width); }
        }
        MAXGROWTH_EACH(v, count) { store(at_level(out, level) + v * width, sums[v]); }
    }
}

// By its series, which is precise for a tiny d too, and short by 2e-6 of it at 1.
MAXGROWTH_INLINE Vec exp_less_one(Vec d) {
    const Vec square = d * d;
    const Vec low = (1.0 + d * 0.5) + square * (1.0 / 6 + d * (1.0 / 24));
    const Vec high = (1.0 / 120 + d * (1.0 / 720)) + square * (1.0 / 5040 + d * (1.0 / 40320));
    return d * (low + square * square * high);
}

inline constexpr double noiseless = 1e6;  // the noise of a larger count has no effect

// It takes two values, and has the variance and the third moment of a Poisson count less its mean.
MAXGROWTH_INLINE Vec poisson_noise(Vec mean, Vec uniform) {
    const Vec range = sqrt(1.0 + 4.0 * mean), down = 0.5 * range - 0.5;
    return (uniform * range < down ? range : Vec{}) - down;
}

#include "maxgrowth/hybrid/adaptive_leap.inl"
#include "maxgrowth/hybrid/fixed_leap.inl"

inline constexpr WaveKernels wave_kernels{fixed_leap, adaptive_leap};

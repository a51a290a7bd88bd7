// Many steps of eight waves at once. "A leap" in docs/sparse-graphs.md has the mathematics.

MAXGROWTH_INLINE double* at_level(double* array, int level) {
    return array + level * static_cast<std::ptrdiff_t>(lanes);
}

// out[l] is the sum over the jumps of weight * in[l - levels], for l from 0 to `last`. The input is
// 0 outside [0, top].
MAXGROWTH_INLINE void convolve(std::span<const Jump> jumps, double* in, int top, double* out,
                               int last) {
    constexpr std::size_t count = WaveRun::strip * parts;
    auto first = jumps.begin(), end = first;
    for (int level = 0; level <= last; level += WaveRun::strip) {
        while (end != jumps.end() && end->levels < level + WaveRun::strip) {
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

// 1 - exp(-d), by the series of exp(d), which is precise for tiny d too.
MAXGROWTH_INLINE Vec hit_chance(Vec d) {
    d = min(d, splat(1000));
    const Vec square = d * d;
    const Vec low = (1.0 + d * 0.5) + square * (1.0 / 6 + d * (1.0 / 24));
    const Vec high = (1.0 / 120 + d * (1.0 / 720)) + square * (1.0 / 5040 + d * (1.0 / 40320));
    const Vec rest = d * (low + square * square * high);
    return rest / (1.0 + rest);
}

// Turns each d into the chance that the best edge of a step lands on that level. G is the chance
// that it lands on no higher one, and the front is about where G passes 1/2.
MAXGROWTH_INLINE void land(double* landings, int last, double* positions) {
    constexpr double linear_below = 1e-4;  // there 1 - exp(-d) is d, and G stays 1
    int level = last;
    for (const Vec limit[parts]{}; level >= 0; --level) {
        if (any_above(at_level(landings, level), -linear_below, limit)) {
            break;
        }
    }
    Vec g[parts], position[parts]{};
    MAXGROWTH_EACH(p, parts) { g[p] = splat(1); }
    for (; level >= 0; --level) {
        MAXGROWTH_EACH(p, parts) {
            double* cell = at_level(landings, level) + p * width;
            const Vec hit = hit_chance(load(cell));
            store(cell, g[p] * hit);
            g[p] *= 1.0 - hit;
            position[p] += min(2.0 - 2.0 * g[p], splat(1));
        }
    }
    if (positions != nullptr) {
        MAXGROWTH_EACH(p, parts) { store(positions + p * width, position[p]); }
    }
}

// It takes two values, and has the variance and the third moment of a Poisson count less its mean.
MAXGROWTH_INLINE Vec poisson_noise(Vec mean, Vec uniform) {
    const Vec range = sqrt(1.0 + 4.0 * mean), down = 0.5 * range - 0.5;
    return (uniform * range < down ? range : Vec{}) - down;
}

// Adds a Poisson count of this mean to each lane of a level.
MAXGROWTH_INLINE void add_births(WaveRun& run, const LeapRule& rule, double* counts,
                                 Vec (&mean)[parts], Vec (&clock)[parts]) {
    constexpr double most_counted = 8;  // a larger mean would take too many events
    constexpr double noiseless = 1e6;   // and the noise of a larger one than this has no effect
    Vec count[parts];
    Mask is_noisy{}, is_due{};
    MAXGROWTH_EACH(p, parts) {
        count[p] = load(counts + p * width);
        const Vec whole =
            (count[p] < rule.bulk) & (mean[p] < most_counted) ? max(mean[p], Vec{}) : Vec{};
        mean[p] -= whole;
        clock[p] -= whole;
        is_due |= clock[p] < 0;
        is_noisy |= (mean[p] > rule.least_noisy_share * count[p]) & (mean[p] < noiseless);
    }
    if (any(is_noisy)) {
        const double* uniforms = run.uniforms->take(lanes);
        MAXGROWTH_EACH(p, parts) {
            mean[p] += poisson_noise(max(mean[p], Vec{}), load(uniforms + p * width));
        }
    }
    // The tip's births are the events of a Poisson process, which all levels share.
    while (any(is_due)) {
        const double* waits = run.exponentials->take(lanes);
        is_due = Mask{};
        MAXGROWTH_EACH(p, parts) {
            count[p] += clock[p] < 0 ? splat(1) : Vec{};
            clock[p] += clock[p] < 0 ? load(waits + p * width) : Vec{};
            is_due |= clock[p] < 0;
        }
    }
    // A fraction of a particle would grow, and outrun the true tip.
    MAXGROWTH_EACH(p, parts) {
        const Vec sum = count[p] + mean[p];
        store(counts + p * width, sum >= 1 ? sum : count[p]);
    }
}

// Generation g is the children of generation g - 1, so its means are the g-th term of the
// exponential series: steps / g times what the generation before has added to the births of a step.
inline void leap(WaveRun& run, const LeapRule& rule) {
    Vec clock[parts];
    std::memcpy(clock, run.clocks, sizeof clock);
    const int edge_reach = run.edges.back().levels;
    const int reach = run.vertices.empty() ? 0 : run.vertices.back().levels;
    for (int generation = 1; generation <= rule.generations; ++generation) {
        const int last = std::min(run.top + edge_reach + reach, run.levels - 1);
        double* landings = run.vertices.empty() ? run.births : run.landings;
        const int last_landing = std::min(run.top + edge_reach, run.levels - 1);
        convolve(run.edges, run.counts, run.top, landings, last_landing);
        land(landings, last_landing, generation == 1 ? run.positions : nullptr);
        if (!run.vertices.empty()) {
            convolve(run.vertices, landings, last_landing, run.births, last);
        }
        const double steps = rule.steps / generation;
        for (int level = 0; level <= last; ++level) {
            Vec mean[parts];
            MAXGROWTH_EACH(p, parts) {
                const Vec births = load(at_level(run.births, level) + p * width);
                double* earlier = at_level(run.earlier_births, level) + p * width;
                mean[p] = steps * (births - load(earlier));
                store(earlier, generation < rule.generations ? births : Vec{});
            }
            add_births(run, rule, at_level(run.counts, level), mean, clock);
        }
        const Vec none[parts]{};
        for (run.top = last; !any_above(at_level(run.counts, run.top), 0, none);) {
            --run.top;
        }
    }
    std::memcpy(run.clocks, clock, sizeof clock);
}

inline constexpr WaveKernels wave_kernels{leap};

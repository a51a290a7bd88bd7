// A leap of a fixed number of steps. "Fixed leaps" in docs/sparse-graphs.md has the mathematics.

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
            const Vec odds = exp_less_one(min(load(cell), splat(1000))), hit = odds / (1.0 + odds);
            store(cell, g[p] * hit);
            g[p] *= 1.0 - hit;
            position[p] += min(2.0 - 2.0 * g[p], splat(1));
        }
    }
    if (positions != nullptr) {
        MAXGROWTH_EACH(p, parts) { store(positions + p * width, position[p]); }
    }
}

// Adds a Poisson count of this mean to each lane of a level.
MAXGROWTH_INLINE void add_births(FixedRun& run, const FixedRule& rule, double* counts,
                                 Vec (&mean)[parts], Vec (&clock)[parts]) {
    constexpr double most_counted = 8;  // a larger mean would take too many events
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
inline void fixed_leap(FixedRun& run, const FixedRule& rule) {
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

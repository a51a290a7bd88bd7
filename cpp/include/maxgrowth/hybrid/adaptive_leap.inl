// A leap whose length each wave takes from its own state. "Adaptive leaps" in docs/sparse-graphs.md
// has the mathematics.

MAXGROWTH_INLINE std::size_t offset_of(int level, std::size_t part) {
    return static_cast<std::size_t>(level) * lanes + part * width;
}

// The births of one step from these counts. It returns a level that the best edge of a step all
// but surely reaches, in every lane, or else the lowest one.
MAXGROWTH_INLINE int find_births(const AdaptiveRun& run, double* counts, double* births) {
    constexpr double negligible_miss = 1e-6;
    const int last_landing = run.top + run.edges.back().levels;
    double* landings = run.vertices.empty() ? births : run.landings;
    convolve(run.edges, at_level(counts, run.low), run.top - run.low, at_level(landings, run.low),
             last_landing - run.low);
    Vec missed[parts];
    MAXGROWTH_EACH(p, parts) { missed[p] = splat(1); }
    int reached = last_landing;
    for (int level = last_landing; level >= run.low; --level) {
        Mask may_miss{};
        MAXGROWTH_EACH(p, parts) {
            double* cell = at_level(landings, level) + p * width;
            // A few particles may decide the speed, so the series is taken at d / 4 and squared.
            Vec odds = exp_less_one(min(0.25 * load(cell), splat(1000)));
            odds *= 2.0 + odds;
            odds *= 2.0 + odds;
            const Vec miss = 1.0 / (1.0 + odds);
            store(cell, missed[p] * (odds * miss));
            missed[p] *= miss;
            may_miss |= missed[p] > negligible_miss;
        }
        reached = any(may_miss) ? level - 1 : reached;
    }
    if (!run.vertices.empty()) {
        convolve(run.vertices, at_level(landings, run.low), last_landing - run.low,
                 at_level(births, run.low), run.last - run.low);
    }
    return reached;
}

inline void forget_below(AdaptiveRun& run, int level) {
    for (; run.low < level; ++run.low) {
        for (double* array : {run.counts, run.stage, run.landings}) {
            std::fill_n(at_level(array, run.low), lanes, 0.0);
        }
    }
}

// Moves a lane's counts down, so that its new highest particle is on the level `top` again.
inline void follow_the_top(AdaptiveRun& run, std::size_t lane) {
    const auto count = [&](int level) -> double& { return at_level(run.counts, level)[lane]; };
    int rise = run.last - run.top;
    while (rise > 0 && count(run.top + rise) == 0) {
        --rise;
    }
    if (rise > 0) {
        run.low = std::max(run.low - rise, 0);
        for (int level = run.low; level <= run.top + rise; ++level) {
            count(level) = level <= run.top ? count(level + rise) : 0;
        }
        run.rises[lane] += rise;
        ++run.moves;
    }
}

// The parabola through three values, at the start, the middle and the end of a leap. Its argument
// is the share of the leap that has passed.
struct Parabola {
    Vec constant, linear, square;

    MAXGROWTH_INLINE static Parabola through(Vec start, Vec middle, Vec end) {
        return {start, 4.0 * middle - 3.0 * start - end, 2.0 * (start + end) - 4.0 * middle};
    }
    MAXGROWTH_INLINE Vec at(Vec u) const { return constant + u * (linear + u * square); }
    MAXGROWTH_INLINE Vec area_to(Vec u) const {
        return u * (constant + u * (0.5 * linear + u * (1.0 / 3) * square));
    }
};

// How the leap of some lanes goes.
struct Course {
    Vec steps;
    Vec tip_start, tip_middle, tip_end;  // the births of a step on all the levels of the tip
    Vec share;                           // of the leap that is taken
    Vec place;  // the tip's birth is where its births from the top down add up to this
};

// No level of the bulk may gain more than `growth` times the particles at or above it. A leap that
// a birth in the tip will end soon is shortened too, since the parabolas are best over all of it.
MAXGROWTH_INLINE void choose_steps(AdaptiveRun& run, const AdaptiveRule& rule,
                                   Course (&course)[parts]) {
    Vec above[parts]{}, inflow[parts]{}, pace[parts]{};
    for (int level = run.last; level >= run.low; --level) {
        MAXGROWTH_EACH(p, parts) {
            const std::size_t at = offset_of(level, p);
            const Vec births = load(run.at_start + at);
            store(run.above + at, above[p] += load(run.counts + at));
            const Vec to_bulk = above[p] < rule.bulk ? Vec{} : births;
            course[p].tip_start += births - to_bulk;
            inflow[p] += to_bulk;
            pace[p] = max(pace[p], inflow[p] / max(above[p], splat(1)));
        }
    }
    MAXGROWTH_EACH(p, parts) {
        constexpr double margin = 1.01;  // so that rounding does not put the birth off
        const Vec to_birth = margin * load(run.clocks + p * width) / course[p].tip_start;
        course[p].steps = min(min(to_birth, rule.growth / pace[p]), load(run.left + p * width));
    }
}

// A stage of Runge and Kutta's classical method: the births once the bulk has grown at these rates
// for this share of the leap.
MAXGROWTH_INLINE void run_stage(AdaptiveRun& run, const AdaptiveRule& rule,
                                const Course (&course)[parts], double share, const double* rates,
                                double* births) {
    for (int level = run.top; level >= run.low; --level) {
        MAXGROWTH_EACH(p, parts) {
            const std::size_t at = offset_of(level, p);
            const Vec growth = share * course[p].steps * load(rates + at);
            store(run.stage + at,
                  load(run.counts + at) + (load(run.above + at) < rule.bulk ? Vec{} : growth));
        }
    }
    find_births(run, run.stage, births);
}

// Runs the tip's clock down, and ends the leap where it reaches 0.
MAXGROWTH_INLINE void run_the_clocks(AdaptiveRun& run, const AdaptiveRule& rule,
                                     Course (&course)[parts]) {
    constexpr int newtons_steps = 2;
    for (int level = run.last; level >= run.low; --level) {
        MAXGROWTH_EACH(p, parts) {
            const std::size_t at = offset_of(level, p);
            const Vec middle = 0.5 * (load(run.at_middle + at) + load(run.at_middle_again + at));
            store(run.at_middle + at, middle);
            const Mask is_tip = load(run.above + at) < rule.bulk;
            course[p].tip_middle += is_tip ? middle : Vec{};
            course[p].tip_end += is_tip ? load(run.at_end + at) : Vec{};
        }
    }
    const double* waits = run.exponentials->take(lanes);
    const double* uniforms = run.uniforms->take(lanes);
    MAXGROWTH_EACH(p, parts) {
        Course& own = course[p];
        const auto tip = Parabola::through(own.tip_start, own.tip_middle, own.tip_end);
        const Vec clock = load(run.clocks + p * width), whole = own.steps * tip.area_to(splat(1));
        const Mask is_due = whole >= clock;
        Vec u = clock / whole;
        for (int step = 0; step < newtons_steps; ++step) {
            u -= (own.steps * tip.area_to(u) - clock) / (own.steps * tip.at(u));
        }
        own.share = is_due ? min(max(u, Vec{}), splat(1)) : splat(1);
        own.place = is_due ? load(uniforms + p * width) * tip.at(own.share) : splat(infinity);
        store(run.clocks + p * width, is_due ? load(waits + p * width) : clock - whole);
        store(run.left + p * width, load(run.left + p * width) - own.share * own.steps);
    }
}

// Adds the bulk's births, and the tip's one. It returns the lanes whose top has moved, as bits.
MAXGROWTH_INLINE unsigned take_the_leap(AdaptiveRun& run, const AdaptiveRule& rule,
                                        Course (&course)[parts]) {
    unsigned moved = 0;
    for (int level = run.last; level >= run.low; --level) {
        Vec added[parts];
        Mask is_noisy[parts], any_is_noisy{};
        MAXGROWTH_EACH(p, parts) {
            const std::size_t at = offset_of(level, p);
            Course& own = course[p];
            const auto births = Parabola::through(load(run.at_start + at), load(run.at_middle + at),
                                                  load(run.at_end + at));
            const Vec above = load(run.above + at);
            const Mask is_tip = above < rule.bulk;
            own.place -= is_tip ? births.at(own.share) : Vec{};
            const Mask is_born = own.place < 0;
            own.place = is_born ? splat(infinity) : own.place;
            const Vec mean = max(own.steps * births.area_to(own.share), Vec{});
            added[p] = is_tip ? (is_born ? splat(1) : Vec{}) : mean;
            any_is_noisy |= is_noisy[p] = ~is_tip & (above < noiseless) & (added[p] > 0);
            if (level > run.top) {
                double* expected = run.expected_rises + p * width;
                store(expected, load(expected) + static_cast<double>(level - run.top) * mean);
                moved |= set_lanes(is_born) << (p * width);
            }
        }
        if (any(any_is_noisy)) {
            const double* uniforms = run.uniforms->take(lanes);
            MAXGROWTH_EACH(p, parts) {
                const Vec noise = poisson_noise(added[p], load(uniforms + p * width));
                added[p] = is_noisy[p] ? max(added[p] + noise, Vec{}) : added[p];
            }
        }
        MAXGROWTH_EACH(p, parts) {
            double* count = run.counts + offset_of(level, p);
            store(count, load(count) + added[p]);
        }
    }
    return moved;
}

inline void adaptive_leap(AdaptiveRun& run, const AdaptiveRule& rule) {
    // Counts only grow, so a particle that cannot reach that level will never win a step.
    const int reached = find_births(run, run.counts, run.at_start);
    forget_below(run, reached - run.edges.back().levels);
    Course course[parts]{};
    choose_steps(run, rule, course);
    run_stage(run, rule, course, 0.5, run.at_start, run.at_middle);
    run_stage(run, rule, course, 0.5, run.at_middle, run.at_middle_again);
    run_stage(run, rule, course, 1, run.at_middle_again, run.at_end);
    run_the_clocks(run, rule, course);
    for (unsigned moved = take_the_leap(run, rule, course); moved != 0; moved &= moved - 1) {
        follow_the_top(run, static_cast<std::size_t>(std::countr_zero(moved)));
    }
}

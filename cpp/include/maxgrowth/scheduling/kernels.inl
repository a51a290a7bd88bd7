// The forward and the backward pass of the critical path method.

// Sets `best` to the greatest of `least`, and of each neighbour's row plus the link's lag.
MAXGROWTH_INLINE void over_neighbours(const Strip& strip, Adjacency links, std::size_t task,
                                      const double* rows, double least, double* best) {
    const std::size_t length = strip.length;
    for (std::size_t i = 0; i < length; i += width) {
        store(best + i, splat(least));
    }
    for (std::size_t k = links.starts[task]; k < links.starts[task + 1]; ++k) {
        const auto [other, lag_row, lag] = links.neighbours[k];
        const double* row = rows + other * length;
        const double* lags =
            lag_row == Neighbour::fixed ? nullptr : strip.durations + lag_row * length;
        for (std::size_t i = 0; i < length; i += width) {
            const Vec own_lag = lags != nullptr ? load(lags + i) : splat(lag);
            store(best + i, max(load(best + i), load(row + i) + own_lag));
        }
    }
}

// Lane by lane, so that every width adds in the same order.
MAXGROWTH_INLINE void add_to_sum(const Strip& strip, std::size_t task, Strip::Sum sum,
                                 double* row) {
    std::fill(row + strip.counted, row + strip.length, 0.0);
    double* const parts_of_sum = strip.sums + (task * Strip::sum_count + sum) * lanes;
    MAXGROWTH_EACH_PART(p) {
        Vec total = load(parts_of_sum + p * width);
        for (std::size_t i = p * width; i < strip.length; i += lanes) {
            total += load(row + i);
        }
        store(parts_of_sum + p * width, total);
    }
}

inline void run_schedule(const Strip& given) {
    const Strip strip = given;  // a copy stays in registers, whatever is stored
    const std::size_t length = strip.length;
    alignas(64) double row[Strip::longest], is_critical[Strip::longest];
    alignas(64) double latest[Strip::longest], largest[Strip::longest]{};
    std::fill_n(latest, length, no_edge);
    for (std::size_t task = 0; task < strip.tasks; ++task) {
        over_neighbours(strip, strip.predecessors, task, strip.ends, 0, row);
        for (std::size_t i = 0; i < length; i += width) {
            const Vec end = load(row + i) + load(strip.durations + task * length + i);
            store(strip.ends + task * length + i, end);
            store(latest + i, max(load(latest + i), end));
            store(largest + i, max(load(largest + i), max(end, -end)));
        }
        add_to_sum(strip, task, Strip::of_start, row);
    }
    const bool has_target = strip.target < strip.tasks;
    std::copy_n(has_target ? strip.ends + strip.target * length : latest, length, strip.times);

    // Going back, a task's duration is replaced by the heaviest path from its start to the end.
    for (std::size_t task = strip.tasks; task-- > 0;) {
        const double least = !has_target || task == strip.target ? 0 : no_edge;
        over_neighbours(strip, strip.successors, task, strip.durations, least, row);
        for (std::size_t i = 0; i < length; i += width) {
            double* const duration = strip.durations + task * length + i;
            const Vec after = load(row + i);
            const Vec slack =
                load(strip.times + i) - (load(strip.ends + task * length + i) + after);
            const Mask is_tied = slack <= strip.tie_tolerance * load(largest + i);
            store(duration, load(duration) + after);
            store(row + i, is_tied ? Vec{} : slack);
            store(is_critical + i, is_tied ? splat(1) : Vec{});
        }
        add_to_sum(strip, task, Strip::of_slack, row);
        add_to_sum(strip, task, Strip::of_criticality, is_critical);
    }
}

inline constexpr ScheduleKernels schedule_kernels{run_schedule};

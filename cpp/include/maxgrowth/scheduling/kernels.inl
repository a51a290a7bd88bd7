// The forward and the backward pass of the critical path method.
//
// A task has one row, so that more tasks fit in the cache. It holds the task's end, until the
// backward pass replaces that with minus its latest start.

// So many scenarios stay in registers.
inline constexpr std::size_t chunk_vectors = Strip::shortest / width;
inline constexpr std::ptrdiff_t links_ahead = 9;
using Chunk = Vec[chunk_vectors];

// Raises `best` to each neighbour's row plus the link's lag, in the scenarios from `first` on.
// Tasks are visited upwards if `Direction` is 1, and downwards if it is -1.
template <int Direction>
MAXGROWTH_INLINE void raise_by_neighbours(const Strip& strip, Adjacency links, std::size_t task,
                                          std::size_t first, Chunk& best) {
    for (std::size_t k = links.starts[task]; k < links.starts[task + 1]; ++k) {
        // In a large project a row is seldom in the cache, so it is asked for some links ahead.
        if (const std::size_t later = k + Direction * links_ahead;
            later < links.starts[strip.tasks]) {
            const double* row = strip.rows + links.neighbours[later].task * strip.length + first;
            MAXGROWTH_EACH(line, Strip::shortest / lanes) {
                __builtin_prefetch(row + line * lanes);
            }
        }
        const auto [other, lag_row, lag] = links.neighbours[k];
        const double* row = strip.rows + other * strip.length + first;
        if (lag_row == Neighbour::fixed) [[likely]] {
            MAXGROWTH_EACH(v, chunk_vectors) {
                best[v] = max(best[v], load(row + v * width) + lag);
            }
        } else {
            const double* lags = strip.lags + lag_row * strip.length + first;
            MAXGROWTH_EACH(v, chunk_vectors) {
                best[v] = max(best[v], load(row + v * width) + load(lags + v * width));
            }
        }
    }
}

// Lane by lane, so that every width adds in the same order.
MAXGROWTH_INLINE void add_to_sum(const Strip& strip, std::size_t task, Strip::Sum sum,
                                 std::size_t first, Chunk& values) {
    if (strip.counted < first + Strip::shortest) [[unlikely]] {
        double kept[Strip::shortest];
        std::memcpy(kept, values, sizeof kept);
        std::fill(kept + (larger(strip.counted, first) - first), std::end(kept), 0.0);
        std::memcpy(values, kept, sizeof kept);
    }
    double* const parts_of_sum = strip.sums + (task * Strip::sum_count + sum) * lanes;
    MAXGROWTH_EACH_PART(p) {
        Vec total = values[p];
        MAXGROWTH_EACH(group, Strip::shortest / lanes - 1) {
            total += values[p + (group + 1) * parts];
        }
        store(parts_of_sum + p * width, load(parts_of_sum + p * width) + total);
    }
}

inline void pass_forward(const Strip& given, std::size_t first_task, std::size_t end_task,
                         const double* durations) {
    const Strip strip = given;  // a copy stays in registers, whatever is stored
    for (std::size_t task = first_task; task < end_task; ++task, durations += strip.length) {
        for (std::size_t first = 0; first < strip.length; first += Strip::shortest) {
            Chunk start{};
            raise_by_neighbours<1>(strip, strip.predecessors, task, first, start);
            MAXGROWTH_EACH(v, chunk_vectors) {
                const std::size_t i = first + v * width;
                const Vec end = start[v] + load(durations + i);
                store(strip.rows + task * strip.length + i, end);
                store(strip.latest + i, max(load(strip.latest + i), end));
                store(strip.earliest + i, min(load(strip.earliest + i), end));
            }
        }
    }
}

inline void pass_backward(const Strip& given, double* times) {
    const Strip strip = given;
    const bool has_target = strip.target < strip.tasks;
    alignas(64) double tolerance[Strip::longest];
    for (std::size_t i = 0; i < strip.length; ++i) {
        times[i] = has_target ? strip.rows[strip.target * strip.length + i] : strip.latest[i];
        tolerance[i] = strip.tie_tolerance * larger(strip.latest[i], -strip.earliest[i]);
    }
    for (std::size_t task = strip.tasks; task-- > 0;) {
        const bool may_end_it = !has_target || task == strip.target;
        for (std::size_t first = 0; first < strip.length; first += Strip::shortest) {
            Chunk start{}, slack, is_critical;  // `slack` is first minus the latest end
            MAXGROWTH_EACH(v, chunk_vectors) {
                slack[v] = may_end_it ? -load(times + first + v * width) : splat(no_edge);
            }
            raise_by_neighbours<-1>(strip, strip.successors, task, first, slack);
            // The predecessors' rows still hold their ends.
            raise_by_neighbours<-1>(strip, strip.predecessors, task, first, start);
            MAXGROWTH_EACH(v, chunk_vectors) {
                double* const own = strip.rows + task * strip.length + first + v * width;
                const Vec spare = -slack[v] - load(own);
                const Mask is_tied = spare <= load(tolerance + first + v * width);
                slack[v] = is_tied ? Vec{} : spare;
                is_critical[v] = is_tied ? splat(1) : Vec{};
                store(own, -start[v] - slack[v]);
            }
            add_to_sum(strip, task, Strip::of_start, first, start);
            add_to_sum(strip, task, Strip::of_slack, first, slack);
            add_to_sum(strip, task, Strip::of_criticality, first, is_critical);
        }
    }
}

inline constexpr ScheduleKernels schedule_kernels{pass_forward, pass_backward};

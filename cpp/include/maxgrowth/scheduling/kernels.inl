// The forward and the backward pass of the critical path method.
//
// A task has one row, so that more tasks fit in the cache. It holds the task's end, until the
// backward pass replaces that with minus its latest start.

// A chunk is what stays in registers: the same vector of each group of `lanes` scenarios in a row.
// `first` is the scenario at which it starts.
inline constexpr std::size_t chunk_vectors = Strip::length / lanes;
using Chunk = Vec[chunk_vectors];

// Beyond so many tasks the rows outgrow the second-level cache, so each is fetched into it some
// links before it is needed.
inline constexpr std::size_t cached_tasks = 1500;
inline constexpr std::ptrdiff_t links_ahead = 9;

// Raises `best` to each neighbour's row plus the link's lag. Tasks are visited upwards if
// `Direction` is 1, and downwards if it is -1.
template <int Direction>
MAXGROWTH_INLINE void raise_by_neighbours(const Strip& strip, Adjacency links, std::size_t task,
                                          std::size_t first, Chunk& best) {
    for (std::size_t k = links.starts[task]; k < links.starts[task + 1]; ++k) {
        const std::size_t later = k + Direction * links_ahead;
        if (strip.tasks > cached_tasks && first == 0 && later < links.starts[strip.tasks]) {
            const double* row = strip.rows + links.neighbours[later].task * Strip::length;
            MAXGROWTH_EACH(v, chunk_vectors) { __builtin_prefetch(row + v * lanes, 0, 2); }
        }
        const auto [other, lag_row, lag] = links.neighbours[k];
        const double* row = strip.rows + other * Strip::length + first;
        if (lag_row == Neighbour::fixed) [[likely]] {
            MAXGROWTH_EACH(v, chunk_vectors) {
                best[v] = max(best[v], load(row + v * lanes) + lag);
            }
        } else {
            const double* lags = strip.lags + lag_row * Strip::length + first;
            MAXGROWTH_EACH(v, chunk_vectors) {
                best[v] = max(best[v], load(row + v * lanes) + load(lags + v * lanes));
            }
        }
    }
}

// Lane by lane, so that every width adds in the same order.
MAXGROWTH_INLINE void add_to_sum(const Strip& strip, std::size_t task, Strip::Sum sum,
                                 std::size_t first, const Chunk& values) {
    Vec total{};
    if (strip.counted == Strip::length) [[likely]] {
        MAXGROWTH_EACH(v, chunk_vectors) { total += values[v]; }
    } else {
        Vec scenario{};
        for (std::size_t k = 0; k < width; ++k) {
            scenario[k] = static_cast<double>(first + k);
        }
        MAXGROWTH_EACH(v, chunk_vectors) {
            total += scenario < static_cast<double>(strip.counted) ? values[v] : Vec{};
            scenario += double{lanes};
        }
    }
    double* const place = strip.sums + (task * Strip::sum_count + sum) * lanes + first;
    store(place, load(place) + total);
}

inline void pass_forward(const Strip& given, std::size_t first_task, std::size_t end_task,
                         const double* durations) {
    const Strip strip = given;  // a copy stays in registers, whatever is stored
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk latest, earliest;
        MAXGROWTH_EACH(v, chunk_vectors) {
            latest[v] = load(strip.latest + first + v * lanes);
            earliest[v] = load(strip.earliest + first + v * lanes);
        }
        for (std::size_t task = first_task; task < end_task; ++task) {
            Chunk start{};
            raise_by_neighbours<1>(strip, strip.predecessors, task, first, start);
            MAXGROWTH_EACH(v, chunk_vectors) {
                const std::size_t i = first + v * lanes;
                const Vec end =
                    start[v] + load(durations + (task - first_task) * Strip::length + i);
                store(strip.rows + task * Strip::length + i, end);
                latest[v] = max(latest[v], end);
                earliest[v] = min(earliest[v], end);
            }
        }
        MAXGROWTH_EACH(v, chunk_vectors) {
            store(strip.latest + first + v * lanes, latest[v]);
            store(strip.earliest + first + v * lanes, earliest[v]);
        }
    }
}

inline void pass_backward(const Strip& given, double* times) {
    const Strip strip = given;
    const bool has_target = strip.target < strip.tasks;
    alignas(64) double tolerance[Strip::length];
    for (std::size_t i = 0; i < Strip::length; ++i) {
        times[i] = has_target ? strip.rows[strip.target * Strip::length + i] : strip.latest[i];
        tolerance[i] = strip.tie_tolerance * larger(strip.latest[i], -strip.earliest[i]);
    }
    for (std::size_t task = strip.tasks; task-- > 0;) {
        const bool may_end_it = !has_target || task == strip.target;
        for (std::size_t first = 0; first < lanes; first += width) {
            Chunk start{}, slack, is_critical;  // `slack` is first minus the latest end
            // The predecessors' rows still hold their ends.
            raise_by_neighbours<-1>(strip, strip.predecessors, task, first, start);
            add_to_sum(strip, task, Strip::of_start, first, start);
            MAXGROWTH_EACH(v, chunk_vectors) {
                slack[v] = may_end_it ? -load(times + first + v * lanes) : splat(no_edge);
            }
            raise_by_neighbours<-1>(strip, strip.successors, task, first, slack);
            MAXGROWTH_EACH(v, chunk_vectors) {
                double* const own = strip.rows + task * Strip::length + first + v * lanes;
                const Vec spare = -slack[v] - load(own);
                const Mask is_tied = spare <= load(tolerance + first + v * lanes);
                slack[v] = is_tied ? Vec{} : spare;
                is_critical[v] = is_tied ? splat(1) : Vec{};
                store(own, -start[v] - slack[v]);
            }
            add_to_sum(strip, task, Strip::of_slack, first, slack);
            add_to_sum(strip, task, Strip::of_criticality, first, is_critical);
        }
    }
}

inline constexpr ScheduleKernels schedule_kernels{pass_forward, pass_backward};

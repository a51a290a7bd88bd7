// The forward and the backward pass of the critical path method.
//
// A node has one row, so that more nodes fit in the cache. It holds the node's end, until the
// backward pass replaces that with minus its latest start.

// A chunk is what stays in registers: the same vector of each group of `lanes` scenarios in a row.
// `first` is the scenario at which it starts.
inline constexpr std::size_t chunk_vectors = Strip::length / lanes;
using Chunk = Vec[chunk_vectors];

// Beyond so many nodes the rows outgrow the second-level cache, so each is fetched into it some
// links before it is needed.
inline constexpr std::size_t cached_nodes = 1500;
inline constexpr std::ptrdiff_t links_ahead = 9;

// Raises `best` to each neighbour's row plus the link's wait. Nodes are visited upwards if
// `Direction` is 1, and downwards if it is -1.
template <int Direction>
MAXGROWTH_INLINE void raise_by_neighbours(const Strip& strip, Adjacency links, std::size_t node,
                                          std::size_t first, Chunk& best) {
    for (std::size_t k = links.starts[node]; k < links.starts[node + 1]; ++k) {
        const std::size_t later = k + Direction * links_ahead;
        if (strip.nodes > cached_nodes && first == 0 && later < links.starts[strip.nodes]) {
            const double* row = strip.rows + links.neighbours[later].node * Strip::length;
            MAXGROWTH_EACH(v, chunk_vectors) { __builtin_prefetch(row + v * lanes, 0, 2); }
        }
        const auto [other, varying, lag] = links.neighbours[k];
        const double* row = strip.rows + other * Strip::length + first;
        if (varying == no_row) [[likely]] {
            MAXGROWTH_EACH(v, chunk_vectors) {
                best[v] = max(best[v], load(row + v * lanes) + lag);
            }
            continue;
        }
        const Terms& terms = strip.terms[varying];
        MAXGROWTH_EACH(v, chunk_vectors) {
            const double* side = strip.lengths + first + v * lanes;
            Vec wait = terms.weights[0] * load(side + terms.rows[0] * Strip::length);
            if (terms.count > 1) [[unlikely]] {
                wait += terms.weights[1] * load(side + terms.rows[1] * Strip::length) +
                        terms.weights[2] * load(side + terms.rows[2] * Strip::length);
            }
            best[v] = max(best[v], load(row + v * lanes) + wait + lag);
        }
    }
}

// Lane by lane, so that every width adds in the same order.
MAXGROWTH_INLINE void add_to_sum(const Strip& strip, std::size_t node, Strip::Sum sum,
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
    double* const place = strip.sums + (node * Strip::sum_count + sum) * lanes + first;
    store(place, load(place) + total);
}

// Passes a node's start (`row` 0) or slack (1) on to its group. A group's own values are first
// replaced with the least of its members', which the backward pass has visited by then.
MAXGROWTH_INLINE void merge_with_groups(const Strip& strip, std::size_t node, std::size_t row,
                                        std::size_t first, Chunk& values) {
    const Place& place = strip.places[node];
    if (place.own_rows != no_row) [[unlikely]] {
        const double* least = strip.group_rows + (place.own_rows + row) * Strip::length + first;
        MAXGROWTH_EACH(v, chunk_vectors) { values[v] = load(least + v * lanes); }
    }
    if (place.group_rows != no_row) {
        double* least = strip.group_rows + (place.group_rows + row) * Strip::length + first;
        MAXGROWTH_EACH(v, chunk_vectors) {
            store(least + v * lanes, min(load(least + v * lanes), values[v]));
        }
    }
}

inline void pass_forward(const Strip& given, std::size_t first_node, std::size_t end_node) {
    const Strip strip = given;  // a copy stays in registers, whatever is stored
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk latest, earliest;
        MAXGROWTH_EACH(v, chunk_vectors) {
            latest[v] = load(strip.latest + first + v * lanes);
            earliest[v] = load(strip.earliest + first + v * lanes);
        }
        for (std::size_t node = first_node; node < end_node; ++node) {
            Chunk start;
            MAXGROWTH_EACH(v, chunk_vectors) { start[v] = splat(strip.places[node].not_before); }
            raise_by_neighbours<1>(strip, strip.predecessors, node, first, start);
            if (strip.places[node].own_rows == no_row) {
                add_to_sum(strip, node, Strip::of_start, first, start);
            }
            MAXGROWTH_EACH(v, chunk_vectors) {
                const std::size_t i = node * Strip::length + first + v * lanes;
                const Vec end = start[v] + load(strip.lengths + i);
                store(strip.rows + i, end);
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
    const bool has_target = strip.target < strip.nodes;
    alignas(64) double tolerance[Strip::length];
    for (std::size_t i = 0; i < Strip::length; ++i) {
        times[i] = has_target ? strip.rows[strip.target * Strip::length + i] : strip.latest[i];
        tolerance[i] = strip.tie_tolerance * larger(strip.latest[i], -strip.earliest[i]);
    }
    for (std::size_t node = strip.nodes; node-- > 0;) {
        const bool may_end_it = !has_target || node == strip.target;
        const Place& place = strip.places[node];
        for (std::size_t first = 0; first < lanes; first += width) {
            double* const own = strip.rows + node * Strip::length + first;
            const double* const duration = strip.lengths + node * Strip::length + first;
            Chunk values;
            MAXGROWTH_EACH(v, chunk_vectors) { values[v] = load(own + v * lanes); }
            add_to_sum(strip, node, Strip::of_end, first, values);
            if (place.own_rows != no_row || place.group_rows != no_row) {
                MAXGROWTH_EACH(v, chunk_vectors) { values[v] -= load(duration + v * lanes); }
                merge_with_groups(strip, node, 0, first, values);
                if (place.own_rows != no_row) {
                    add_to_sum(strip, node, Strip::of_start, first, values);
                }
            }
            Chunk slack;  // at first it is minus the latest end
            MAXGROWTH_EACH(v, chunk_vectors) {
                slack[v] = may_end_it ? -load(times + first + v * lanes) : splat(no_edge);
            }
            raise_by_neighbours<-1>(strip, strip.successors, node, first, slack);
            MAXGROWTH_EACH(v, chunk_vectors) {
                const Vec spare = -slack[v] - load(own + v * lanes);
                store(own + v * lanes, slack[v] + load(duration + v * lanes));
                slack[v] = spare <= load(tolerance + first + v * lanes) ? Vec{} : spare;
            }
            merge_with_groups(strip, node, 1, first, slack);
            add_to_sum(strip, node, Strip::of_slack, first, slack);
            MAXGROWTH_EACH(v, chunk_vectors) { values[v] = slack[v] == 0 ? splat(1) : Vec{}; }
            add_to_sum(strip, node, Strip::of_criticality, first, values);
        }
    }
}

inline constexpr ScheduleKernels schedule_kernels{pass_forward, pass_backward};

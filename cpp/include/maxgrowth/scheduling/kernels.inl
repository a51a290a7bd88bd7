// The forward and the backward pass of the critical path method, and the risks that come first.
//
// A node has one row beside its duration, so that more nodes fit in the cache. It holds the node's
// end, until the backward pass replaces that with minus its latest start.

// A chunk is what stays in registers: the same vector of each group of `lanes` scenarios in a row.
// `first` is the scenario at which it starts.
inline constexpr std::size_t chunk_vectors = Strip::length / lanes;
using Chunk = Vec[chunk_vectors];

// Beyond so many nodes the rows outgrow the second-level cache, so each is fetched into it some
// links before it is needed.
inline constexpr std::size_t cached_nodes = 1500;
inline constexpr std::ptrdiff_t links_ahead = 9;

template <class Number>
MAXGROWTH_INLINE Number* row_of(Number* rows, std::size_t index, std::size_t first) {
    return rows + index * Strip::length + first;
}

MAXGROWTH_INLINE void load_chunk(Chunk& values, const double* row) {
    MAXGROWTH_EACH(v, chunk_vectors) { values[v] = load(row + v * lanes); }
}

MAXGROWTH_INLINE void store_chunk(double* row, const Chunk& values) {
    MAXGROWTH_EACH(v, chunk_vectors) { store(row + v * lanes, values[v]); }
}

// Raises `best` to the neighbour's row plus the link's wait.
MAXGROWTH_INLINE void raise_by(const Strip& strip, const double* rows, const Neighbour& link,
                               std::size_t first, Chunk& best) {
    const double* row = row_of(rows, link.node, first);
    const Vec lag = splat(link.lag);
    if (link.terms == no_row) {
        MAXGROWTH_EACH(v, chunk_vectors) { best[v] = max(best[v], load(row + v * lanes) + lag); }
        return;
    }
    const Terms& terms = strip.terms[link.terms];
    const double* one = row_of(strip.lengths, terms.rows[0], first);
    const Vec weight = splat(terms.weights[0]);
    if (terms.count == 1) [[likely]] {
        MAXGROWTH_EACH(v, chunk_vectors) {
            best[v] = max(best[v], load(row + v * lanes) + weight * load(one + v * lanes) + lag);
        }
        return;
    }
    const double* two = row_of(strip.lengths, terms.rows[1], first);
    const double* three = row_of(strip.lengths, terms.rows[2], first);
    MAXGROWTH_EACH(v, chunk_vectors) {
        const Vec wait = weight * load(one + v * lanes) + terms.weights[1] * load(two + v * lanes) +
                         terms.weights[2] * load(three + v * lanes);
        best[v] = max(best[v], load(row + v * lanes) + wait + lag);
    }
}

// Nodes are visited upwards if `Direction` is 1, and downwards if it is -1.
template <int Direction>
MAXGROWTH_INLINE void raise_by_neighbours(const Strip& strip, Adjacency links, std::size_t node,
                                          std::size_t first, Chunk& best) {
    const Span own = links.spans[node], next = links.spans[node + 1];
    for (std::size_t k = own.first_plain; k < next.first_plain; ++k) {
        const std::size_t later = k + Direction * links_ahead;
        if (strip.nodes > cached_nodes && first == 0 &&
            later < links.spans[strip.nodes].first_plain) {
            const double* row = row_of(strip.rows, links.plain[later], 0);
            MAXGROWTH_EACH(v, chunk_vectors) { __builtin_prefetch(row + v * lanes, 0, 2); }
        }
        const double* row = row_of(strip.rows, links.plain[k], first);
        MAXGROWTH_EACH(v, chunk_vectors) { best[v] = max(best[v], load(row + v * lanes)); }
    }
    for (std::size_t k = own.first_other; k < next.first_other; ++k) {
        raise_by(strip, strip.rows, links.others[k], first, best);
    }
}

// Lane by lane, so that every width adds in the same order. A whole strip counts every scenario.
template <bool IsWhole>
MAXGROWTH_INLINE void add_to_sum(const Strip& strip, std::size_t sum, std::size_t first,
                                 const Chunk& given) {
    Chunk values;
    Vec scenario{};
    for (std::size_t k = 0; k < width; ++k) {
        scenario[k] = static_cast<double>(first + k);
    }
    MAXGROWTH_EACH(v, chunk_vectors) {
        const Mask counts = scenario + double(v * lanes) < static_cast<double>(strip.counted);
        values[v] = IsWhole ? given[v] : counts ? given[v] : Vec{};
    }
    static_assert(chunk_vectors == 8);
    double* const place = strip.sums + sum * lanes + first;
    store(place, load(place) + (((values[0] + values[1]) + (values[2] + values[3])) +
                                ((values[4] + values[5]) + (values[6] + values[7]))));
}

template <bool IsWhole>
MAXGROWTH_INLINE void add_to_sum(const Strip& strip, std::size_t node, Strip::Sum sum,
                                 std::size_t first, const Chunk& given) {
    add_to_sum<IsWhole>(strip, node * Strip::sum_count + sum, first, given);
}

inline void apply_risks(const Strip& given, std::size_t first_node, std::size_t end_node,
                        const double* draws) {
    const Strip strip = given;  // a copy stays in registers, whatever is stored
    for (std::size_t node = first_node; node < end_node; ++node) {
        const auto [scale, first_effect, factors, delays] = strip.exposures[node];
        if (scale == 1 && factors + delays == 0 && draws == strip.lengths) {
            continue;
        }
        const std::uint32_t* effects = strip.effects + first_effect;
        for (std::size_t first = 0; first < lanes; first += width) {
            Chunk duration;
            MAXGROWTH_EACH(v, chunk_vectors) {
                duration[v] = scale * load(row_of(draws, node, first) + v * lanes);
            }
            for (std::size_t k = 0; k < factors; ++k) {
                const double* row = row_of(strip.risk_rows, effects[k], first);
                MAXGROWTH_EACH(v, chunk_vectors) { duration[v] *= load(row + v * lanes); }
            }
            for (std::size_t k = factors; k < factors + delays; ++k) {
                const double* row = row_of(strip.risk_rows, effects[k], first);
                MAXGROWTH_EACH(v, chunk_vectors) { duration[v] += load(row + v * lanes); }
            }
            store_chunk(row_of(strip.lengths, node, first), duration);
        }
    }
}

#include "maxgrowth/scheduling/conversion_kernels.inl"

template <bool IsWhole>
MAXGROWTH_INLINE void forward(const Strip& strip, std::size_t first_node, std::size_t end_node) {
    for (std::size_t node = first_node; node < end_node; ++node) {
        const Place& place = strip.places[node];
        const OffMain* off = place.off_main == no_row ? nullptr : strip.off_main + place.off_main;
        if (off != nullptr && off->kind == OffMain::converter) {
            pass_through(strip, node, *off);
            continue;
        }
        for (std::size_t first = 0; first < lanes; first += width) {
            Chunk time;
            MAXGROWTH_EACH(v, chunk_vectors) { time[v] = splat(place.not_before); }
            raise_by_neighbours<1>(strip, strip.predecessors, node, first, time);
            if (place.own_rows == no_row && !place.is_hidden && strip.counted > 0) {
                add_to_sum<IsWhole>(strip, node, Strip::of_start, first, time);
            }
            MAXGROWTH_EACH(v, chunk_vectors) {
                time[v] += load(row_of(strip.lengths, node, first) + v * lanes);
                double* const latest = strip.latest + first + v * lanes;
                store(latest, max(load(latest), time[v]));
            }
            store_chunk(row_of(strip.rows, node, first), time);
        }
        if (off != nullptr && off->kind == OffMain::milestone && strip.exposures[node].delays > 0) {
            move_by_delays(strip, node, *off);
        }
    }
}

inline void pass_forward(const Strip& given, std::size_t first_node, std::size_t end_node) {
    const Strip strip = given;
    if (strip.counted == Strip::length) {
        forward<true>(strip, first_node, end_node);
    } else {
        forward<false>(strip, first_node, end_node);
    }
}

// Passes a node's values on to its group. A group's own are first replaced with the least of its
// members', which the backward pass has visited by then.
MAXGROWTH_INLINE void merge_with_groups(const Strip& strip, const Place& place, Place::GroupRow row,
                                        std::size_t first, Chunk& values) {
    if (place.own_rows != no_row) {
        load_chunk(values, row_of(strip.group_rows, place.own_rows + row, first));
    }
    if (place.group_rows != no_row) {
        double* least = row_of(strip.group_rows, place.group_rows + row, first);
        MAXGROWTH_EACH(v, chunk_vectors) {
            store(least + v * lanes, min(load(least + v * lanes), values[v]));
        }
    }
}

// For a group, it counts the start, and replaces `duration` with the group's length.
template <bool IsWhole>
MAXGROWTH_INLINE void merge_times(const Strip& strip, std::size_t node, std::size_t first,
                                  Chunk& duration) {
    const Place& place = strip.places[node];
    Chunk start, minus_end;
    MAXGROWTH_EACH(v, chunk_vectors) {
        minus_end[v] = -load(row_of(strip.rows, node, first) + v * lanes);
        start[v] = -minus_end[v] - duration[v];
    }
    merge_with_groups(strip, place, Place::start, first, start);
    merge_with_groups(strip, place, Place::minus_end, first, minus_end);
    if (place.own_rows != no_row) {
        add_to_sum<IsWhole>(strip, node, Strip::of_start, first, start);
        MAXGROWTH_EACH(v, chunk_vectors) { duration[v] = -minus_end[v] - start[v]; }
    }
}

// Rows that the backward pass reads for every node.
struct Ends {
    alignas(64) double minus_time[Strip::length], tolerance[Strip::length];
    alignas(64) double lateness[Strip::length];  // the end less the plan's
};

template <bool IsWhole>
MAXGROWTH_INLINE void count_duration(const Strip& strip, const Ends& ends, std::size_t node,
                                     std::size_t first) {
    const Place& place = strip.places[node];
    Chunk excess, values;
    load_chunk(excess, row_of(strip.lengths, node, first));
    if ((place.own_rows != no_row || place.group_rows != no_row) && place.off_main == no_row) {
        merge_times<IsWhole>(strip, node, first, excess);
    }
    MAXGROWTH_EACH(v, chunk_vectors) { excess[v] -= place.planned; }
    add_to_sum<IsWhole>(strip, node, Strip::of_excess, first, excess);
    MAXGROWTH_EACH(v, chunk_vectors) { values[v] = excess[v] * excess[v]; }
    add_to_sum<IsWhole>(strip, node, Strip::of_square, first, values);
    MAXGROWTH_EACH(v, chunk_vectors) {
        values[v] = excess[v] * load(ends.lateness + first + v * lanes);
    }
    add_to_sum<IsWhole>(strip, node, Strip::of_product, first, values);
}

MAXGROWTH_INLINE void find_minus_latest_end(const Strip& strip, const Ends& ends, std::size_t node,
                                            std::size_t first, Chunk& found) {
    if (strip.target == strip.nodes || node == strip.target) {
        load_chunk(found, ends.minus_time + first);
    } else {
        MAXGROWTH_EACH(v, chunk_vectors) { found[v] = splat(no_edge); }
    }
    raise_by_neighbours<-1>(strip, strip.successors, node, first, found);
}

// It also gives the node's row minus its latest start.
MAXGROWTH_INLINE void find_slack(const Strip& strip, const Ends& ends, std::size_t node,
                                 std::size_t first, Chunk& slack) {
    find_minus_latest_end(strip, ends, node, first, slack);
    MAXGROWTH_EACH(v, chunk_vectors) {
        double* const own = row_of(strip.rows, node, first) + v * lanes;
        const Vec spare = -(slack[v] + load(own));
        store(own, slack[v] + load(row_of(strip.lengths, node, first) + v * lanes));
        slack[v] = spare;
    }
}

template <bool IsWhole>
MAXGROWTH_INLINE void count_slack(const Strip& strip, const Ends& ends, std::size_t node,
                                  std::size_t first, Chunk& slack) {
    MAXGROWTH_EACH(v, chunk_vectors) {
        slack[v] = slack[v] > load(ends.tolerance + first + v * lanes) ? slack[v] : Vec{};
    }
    merge_with_groups(strip, strip.places[node], Place::slack, first, slack);
    add_to_sum<IsWhole>(strip, node, Strip::of_slack, first, slack);
    if (!strip.is_critical_by_links) {
        Chunk is_critical;
        MAXGROWTH_EACH(v, chunk_vectors) { is_critical[v] = slack[v] == 0 ? splat(1) : Vec{}; }
        add_to_sum<IsWhole>(strip, node, Strip::of_criticality, first, is_critical);
    }
}

#include "maxgrowth/scheduling/calendar_kernels.inl"

template <bool IsWhole>
MAXGROWTH_INLINE void backward(const Strip& strip, const Ends& ends) {
    for (std::size_t node = strip.nodes; node-- > 0;) {
        const Place& place = strip.places[node];
        if (place.off_main != no_row && !place.is_hidden) [[unlikely]] {
            count_main_times<IsWhole>(strip, node, strip.off_main[place.off_main]);
        }
        if (strip.is_critical_by_links &&
            (strip.criticalities[node] != Criticality::none || place.own_rows != no_row)) {
            count_criticality<IsWhole>(strip, ends, node);
        }
        if (place.off_main != no_row) [[unlikely]] {
            pass_back<IsWhole>(strip, ends, node, strip.off_main[place.off_main]);
            continue;
        }
        for (std::size_t first = 0; first < lanes; first += width) {
            Chunk slack;
            if (!place.is_hidden) {
                count_duration<IsWhole>(strip, ends, node, first);
            }
            find_slack(strip, ends, node, first, slack);
            if (!place.is_hidden) {
                count_slack<IsWhole>(strip, ends, node, first, slack);
            }
        }
    }
}

inline void pass_backward(const Strip& given, const double* times) {
    const Strip strip = given;
    Ends ends;  // NOLINT(*-member-init): it is filled next
    const double* last = strip.target < strip.nodes ? row_of(strip.rows, strip.target, 0) : times;
    for (std::size_t i = 0; i < Strip::length; ++i) {
        ends.minus_time[i] = -last[i];
        ends.tolerance[i] = strip.tie_tolerance * larger(strip.latest[i], -last[i]);
        ends.lateness[i] = times[i] - strip.planned_end;
    }
    if (strip.is_critical_by_links) {
        const bool has_target = strip.target < strip.nodes;
        std::fill_n(strip.criticalities, strip.nodes,
                    has_target ? Criticality::none : Criticality::possible);
        strip.criticalities[has_target ? strip.target : 0] = Criticality::possible;
    }
    if (strip.counted == Strip::length) {
        backward<true>(strip, ends);
    } else {
        backward<false>(strip, ends);
    }
}

inline constexpr ScheduleKernels schedule_kernels{apply_risks, pass_forward, pass_backward,
                                                  convert};

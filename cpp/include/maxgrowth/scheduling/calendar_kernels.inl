// What the backward pass adds where nodes have several calendars.

// Whether any of the node's successors is critical in some scenario.
MAXGROWTH_INLINE bool may_be_critical(const Strip& strip, std::size_t node) {
    const Adjacency links = strip.successors;
    const Span own = links.spans[node], next = links.spans[node + 1];
    unsigned found = strip.target == strip.nodes || node == strip.target ? 1 : 0;
    for (std::size_t k = own.first_plain; k < next.first_plain; ++k) {
        found |= strip.is_ever_critical[links.plain[k]];
    }
    for (std::size_t k = own.first_other; k < next.first_other; ++k) {
        found |= strip.is_ever_critical[links.others[k].node];
    }
    return found != 0;
}

// Minus the latest end that would not move a critical successor.
MAXGROWTH_INLINE void find_minus_driving_end(const Strip& strip, const Ends& ends, std::size_t node,
                                             std::size_t first, Chunk& found) {
    const bool may_end_it = strip.target == strip.nodes || node == strip.target;
    MAXGROWTH_EACH(v, chunk_vectors) {
        found[v] = may_end_it ? load(ends.minus_time + first + v * lanes) : splat(no_edge);
    }
    const Adjacency links = strip.successors;
    const Span own = links.spans[node], next = links.spans[node + 1];
    for (std::size_t k = own.first_plain; k < next.first_plain; ++k) {
        if (strip.is_ever_critical[links.plain[k]] != 0) {
            raise_by(strip, strip.ready_rows, {links.plain[k], no_row, 0}, first, found);
        }
    }
    for (std::size_t k = own.first_other; k < next.first_other; ++k) {
        if (strip.is_ever_critical[links.others[k].node] != 0) {
            raise_by(strip, strip.ready_rows, links.others[k], first, found);
        }
    }
}

// A node is critical if a link with nothing to spare leads to one that is. Most never are, and cost
// only a look at their successors' flags.
template <bool IsWhole>
MAXGROWTH_INLINE void count_criticality(const Strip& strip, const Ends& ends, std::size_t node) {
    const Place& place = strip.places[node];
    strip.is_ever_critical[node] = 0;
    if (!may_be_critical(strip, node) && place.own_rows == no_row) {
        return;
    }
    const bool has_ready_row =
        place.off_main != no_row && strip.off_main[place.off_main].kind != OffMain::task;
    Mask is_ever{};
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk values;  // minus the driving end, and then minus the criticality
        find_minus_driving_end(strip, ends, node, first, values);
        MAXGROWTH_EACH(v, chunk_vectors) {
            const std::size_t at = node * Strip::length + first + v * lanes;
            const Vec end = load(strip.rows + at);
            const Mask is_critical = -(values[v] + end) <= load(ends.tolerance + first + v * lanes);
            const Vec start =
                has_ready_row ? load(strip.ready_rows + at) : end - load(strip.lengths + at);
            store(strip.ready_rows + at, is_critical ? -start : splat(no_edge));
            values[v] = is_critical ? splat(-1) : Vec{};
            is_ever |= is_critical;
        }
        if (!place.is_hidden) {
            merge_with_groups(strip, place, Place::minus_criticality, first, values);
            MAXGROWTH_EACH(v, chunk_vectors) { values[v] = values[v] < 0 ? splat(1) : Vec{}; }
            add_to_sum<IsWhole>(strip, node, Strip::of_criticality, first, values);
        }
    }
    strip.is_ever_critical[node] = any(is_ever) ? 1 : 0;
}

using Row = double[Strip::length];

// Counts a task's start and its end on the main calendar, and passes them on to its group.
template <bool IsWhole>
MAXGROWTH_INLINE void count_main_times(const Strip& strip, std::size_t node, const OffMain& off) {
    alignas(64) Row starts, finishes;
    const double *row = row_of(strip.rows, node, 0), *lengths = row_of(strip.lengths, node, 0);
    if (off.kind == OffMain::milestone) {
        off.start_to_main->convert(row_of(strip.ready_rows, node, 0), Strip::length, starts);
    } else {
        for (std::size_t i = 0; i < Strip::length; i += width) {
            store(starts + i, load(row + i) - load(lengths + i));
        }
        off.start_to_main->convert(starts, Strip::length, starts);
    }
    off.end_to_main->convert(row, Strip::length, finishes);
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk values;
        load_chunk(values, starts + first);
        add_to_sum<IsWhole>(strip, off.sums, first, values);
        merge_with_groups(strip, strip.places[node], Place::start, first, values);
        load_chunk(values, finishes + first);
        add_to_sum<IsWhole>(strip, off.sums + 1, first, values);
        MAXGROWTH_EACH(v, chunk_vectors) { values[v] = -values[v]; }
        merge_with_groups(strip, strip.places[node], Place::minus_end, first, values);
    }
}

// Gives minus what Calendars::converted_back does.
MAXGROWTH_INLINE void convert_back(const OffMain& off, const Row& latest, double* out) {
    alignas(64) Row found, reached;
    off.backward->convert(latest, Strip::length, found);
    if (off.is_of_a_start) {
        off.forward->convert(found, Strip::length, reached);
        for (std::size_t i = 0; i < Strip::length; i += width) {
            const Mask is_late = load(reached + i) > load(latest + i) + off.rounding;
            store(found + i, is_late ? load(found + i) - off.step_back : load(found + i));
        }
    }
    for (std::size_t i = 0; i < Strip::length; i += width) {
        store(out + i, -load(found + i));
    }
}

// The backward pass at a node that is off the main calendar.
template <bool IsWhole>
MAXGROWTH_INLINE void pass_back(const Strip& strip, const Ends& ends, std::size_t node,
                                const OffMain& off) {
    double* const row = row_of(strip.rows, node, 0);
    alignas(64) Row latest, slacks;
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk values;
        if (off.kind != OffMain::converter) {
            count_duration<IsWhole>(strip, ends, node, first);
        }
        if (off.kind == OffMain::task) {
            find_slack(strip, ends, node, first, values);
            count_slack<IsWhole>(strip, ends, node, first, values);
        } else {
            find_minus_latest_end(strip, ends, node, first, values);
            MAXGROWTH_EACH(v, chunk_vectors) { store(latest + first + v * lanes, -values[v]); }
        }
    }
    if (off.kind == OffMain::converter) {
        convert_back(off, latest, row);
    } else if (off.kind == OffMain::milestone) {
        off.to_work->convert(latest, Strip::length, slacks);
        off.to_work->convert(row, Strip::length, row);
        const double* const delays = row_of(strip.lengths, node, 0);
        for (std::size_t i = 0; i < Strip::length; ++i) {
            slacks[i] -= row[i];
            row[i] = -strip.calendars->moved_back(latest[i], delays[i], off.works_on);
        }
        for (std::size_t first = 0; first < lanes; first += width) {
            Chunk values;
            load_chunk(values, slacks + first);
            count_slack<IsWhole>(strip, ends, node, first, values);
        }
    }
}

// What the backward pass adds where nodes have several calendars.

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
        if (strip.criticalities[links.plain[k]] == Criticality::found) {
            raise_by(strip, strip.critical_starts, {links.plain[k], no_row, 0}, first, found);
        }
    }
    for (std::size_t k = own.first_other; k < next.first_other; ++k) {
        if (strip.criticalities[links.others[k].node] == Criticality::found) {
            raise_by(strip, strip.critical_starts, links.others[k], first, found);
        }
    }
}

// When the node's links let it start. A converter, or a milestone with a delay, has passed on
// another time, but the rows before it are still those of the forward pass.
MAXGROWTH_INLINE void find_starts(const Strip& strip, std::size_t node, Row& found) {
    const Place& place = strip.places[node];
    const auto kind =
        place.off_main == no_row ? OffMain::task : strip.off_main[place.off_main].kind;
    const bool has_moved = kind == OffMain::converter ||
                           (kind == OffMain::milestone && strip.exposures[node].delays > 0);
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk start;
        MAXGROWTH_EACH(v, chunk_vectors) {
            start[v] = has_moved ? splat(place.not_before)
                                 : load(row_of(strip.rows, node, first) + v * lanes) -
                                       load(row_of(strip.lengths, node, first) + v * lanes);
        }
        if (has_moved) {
            raise_by_neighbours<1>(strip, strip.predecessors, node, first, start);
        }
        store_chunk(found + first, start);
    }
}

// A node is critical if a link with nothing to spare leads to one that is. It returns whether it is
// in any scenario, and gives -1 where it is and 0 elsewhere.
MAXGROWTH_INLINE bool find_criticality(const Strip& strip, const Ends& ends, std::size_t node,
                                       Row& found) {
    Mask is_ever{};
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk values;
        find_minus_driving_end(strip, ends, node, first, values);
        MAXGROWTH_EACH(v, chunk_vectors) {
            const Vec spare = -(values[v] + load(row_of(strip.rows, node, first) + v * lanes));
            const Mask is_critical = spare <= load(ends.tolerance + first + v * lanes);
            store(found + first + v * lanes, is_critical ? splat(-1) : Vec{});
            is_ever |= is_critical;
        }
    }
    return any(is_ever);
}

// Tells the predecessors of a node that is critical in some scenario.
MAXGROWTH_INLINE void pass_criticality_back(const Strip& strip, std::size_t node,
                                            const Row& minus_criticality) {
    alignas(64) Row starts;
    find_starts(strip, node, starts);
    for (std::size_t i = 0; i < Strip::length; i += width) {
        store(row_of(strip.critical_starts, node, i),
              load(minus_criticality + i) < 0 ? -load(starts + i) : splat(no_edge));
    }
    const Adjacency links = strip.predecessors;
    const Span own = links.spans[node], next = links.spans[node + 1];
    for (std::size_t k = own.first_plain; k < next.first_plain; ++k) {
        strip.criticalities[links.plain[k]] = Criticality::possible;
    }
    for (std::size_t k = own.first_other; k < next.first_other; ++k) {
        strip.criticalities[links.others[k].node] = Criticality::possible;
    }
}

// For a group, or a node that has a critical successor. Most have none, and cost nothing.
template <bool IsWhole>
void count_criticality(const Strip& strip, const Ends& ends, std::size_t node) {
    const Place& place = strip.places[node];
    alignas(64) Row minus_criticality;
    const bool is_critical = strip.criticalities[node] == Criticality::possible &&
                             find_criticality(strip, ends, node, minus_criticality);
    if (is_critical) {
        strip.criticalities[node] = Criticality::found;
        pass_criticality_back(strip, node, minus_criticality);
    }
    if (place.is_hidden || (!is_critical && place.own_rows == no_row)) {
        return;
    }
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk values{};
        if (is_critical) {
            load_chunk(values, minus_criticality + first);
        }
        merge_with_groups(strip, place, Place::minus_criticality, first, values);
        MAXGROWTH_EACH(v, chunk_vectors) { values[v] = values[v] < 0 ? splat(1) : Vec{}; }
        add_to_sum<IsWhole>(strip, node, Strip::of_criticality, first, values);
    }
}

// Counts a task's start and its end on the main calendar, and passes them on to its group.
template <bool IsWhole>
void count_main_times(const Strip& strip, std::size_t node, const OffMain& off) {
    alignas(64) Row starts, finishes;
    find_starts(strip, node, starts);
    convert(*off.start_to_main, starts, starts);
    convert(*off.end_to_main, row_of(strip.rows, node, 0), finishes);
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

// The backward pass at a node that is off the main calendar.
template <bool IsWhole>
void pass_back(const Strip& strip, const Ends& ends, std::size_t node, const OffMain& off) {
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
        convert(*off.to_work, latest, slacks);
        convert(*off.to_work, row, row);
        const double* const delays = row_of(strip.lengths, node, 0);
        for (std::size_t i = 0; i < Strip::length; i += width) {
            store(slacks + i, load(slacks + i) - load(row + i));
            store(row + i, -load(latest + i));
        }
        for (std::size_t i = 0; strip.exposures[node].delays > 0 && i < Strip::length; ++i) {
            row[i] = -strip.calendars->moved_back(latest[i], delays[i], off.works_on);
        }
        for (std::size_t first = 0; first < lanes; first += width) {
            Chunk values;
            load_chunk(values, slacks + first);
            count_slack<IsWhole>(strip, ends, node, first, values);
        }
    }
}

// Passes rows from one calendar to another.

using Row = double[Strip::length];

inline void convert(const ConversionTable& table, const double* in, double* out) {
    // Adding it rounds to a whole number, which is then in the low bits.
    constexpr double rounder = 0x1.8p52;
    const double last = static_cast<double>(table.entries.size() - 1);
    const double shift = (table.nudge - table.origin) * table.density - 0.5;
    alignas(64) std::uint64_t slots[Strip::length];
    for (std::size_t i = 0; i < Strip::length; i += width) {
        const Vec slot = min(max(load(in + i) * table.density + shift, Vec{}), splat(last));
        store(slots + i, as<Bits>(slot + rounder) & UINT32_MAX);
    }
    const double* const entries = table.entries.data();
    alignas(64) Row read;
    MAXGROWTH_EACH(i, Strip::length) { read[i] = entries[slots[i]]; }
    const double slope = table.slope, least = -table.nudge;
    Vec unknown{};
    for (std::size_t i = 0; i < Strip::length; i += width) {
        const Vec work = load(in + i);
        const Bits bits = load<Bits>(read + i);
        const Vec entry = as<Vec>(bits & ~ConversionTable::is_idle);
        Vec found = (bits & ConversionTable::is_idle) != 0 ? entry : slope * work + entry;
        // Up to time 0, and at infinity, all calendars agree.
        found = work > least ? found : min(work, Vec{});
        found = work < infinity ? found : work;
        unknown = found <= infinity ? unknown : splat(1);
        store(read + i, found);
    }
    if (any(unknown > 0)) [[unlikely]] {
        for (std::size_t i = 0; i < Strip::length; ++i) {
            read[i] = std::isnan(read[i]) ? table.exactly(in[i]) : read[i];
        }
    }
    for (std::size_t i = 0; i < Strip::length; i += width) {
        store(out + i, load(read + i));
    }
}

// Gives minus what Calendars::converted_back does.
MAXGROWTH_INLINE void convert_back(const OffMain& off, const Row& latest, double* out) {
    alignas(64) Row found, reached;
    convert(*off.backward, latest, found);
    if (off.forward->event == Event::start) {
        convert(*off.forward, found, reached);
        for (std::size_t i = 0; i < Strip::length; i += width) {
            const Mask is_late = load(reached + i) > load(latest + i) + off.rounding;
            store(found + i, is_late ? load(found + i) - off.step_back : load(found + i));
        }
    }
    for (std::size_t i = 0; i < Strip::length; i += width) {
        store(out + i, -load(found + i));
    }
}

// The forward pass at a converter.
inline void pass_through(const Strip& strip, std::size_t node, const OffMain& off) {
    alignas(64) Row ready;
    for (std::size_t first = 0; first < lanes; first += width) {
        Chunk time;
        MAXGROWTH_EACH(v, chunk_vectors) { time[v] = splat(no_edge); }
        raise_by_neighbours<1>(strip, strip.predecessors, node, first, time);
        store_chunk(ready + first, time);
    }
    convert(*off.forward, ready, row_of(strip.rows, node, 0));
}

// The forward pass has added the delays of a milestone on the clock, but they are working time.
inline void move_by_delays(const Strip& strip, std::size_t node, const OffMain& off) {
    double* const row = row_of(strip.rows, node, 0);
    const double* const delays = row_of(strip.lengths, node, 0);
    for (std::size_t i = 0; i < Strip::length; ++i) {
        row[i] = strip.calendars->moved(row[i] - delays[i], delays[i], off.works_on);
    }
}

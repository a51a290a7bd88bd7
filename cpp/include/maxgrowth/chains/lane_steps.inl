// A step of eight Max Growth Systems at once. The definition is MaxGrowthSystem::step.

MAXGROWTH_INLINE void read_rank(Vec (&best)[parts], const double* rank, const double* charges) {
    MAXGROWTH_EACH(p, parts) {
        best[p] = max(best[p], load(rank + p * width) + load(charges + p * width));
    }
}

// Charges are the main cost, so only the lanes where this rank can win use one up.
MAXGROWTH_INLINE const double* read_where_needed(Vec (&best)[parts], const Vec (&known)[parts],
                                                 const double* rank, double supremum,
                                                 const double* charges) {
    MAXGROWTH_EACH(p, parts) {
        const Vec position = load(rank + p * width);
        const unsigned needed = set_lanes(position + supremum > known[p]);
        best[p] = max(best[p], position + spread(charges, needed));
        charges += bit_counts[needed];
    }
    return charges;
}

// One stage of an insertion sort: the higher of the two moves up a rank, the lower is carried on.
MAXGROWTH_INLINE void sift(Vec (&carried)[parts], double* rank) {
    MAXGROWTH_EACH(p, parts) {
        const Vec resident = load(rank + p * width);
        store(rank + lanes + p * width, max(resident, carried[p]));
        carried[p] = min(resident, carried[p]);
    }
}

// Raises `best` to m(nu, w), with charges from one feed.
MAXGROWTH_INLINE void scan_lanes(Vec (&best)[parts], const double* top, Feed& feed, double supremum,
                                 std::size_t full, std::size_t eager) {
    const double* charges = feed.peek(eager * lanes);
    // The front was written last, so it is read last.
    for (std::size_t j = full; j-- > 0;) {
        read_rank(best, top - j * lanes, charges + j * lanes);
    }
    const double* rank = top - full * lanes;
    const double* next = charges + full * lanes;
    // Going by what is known so far draws a little more, but no rank waits for the one before.
    Vec known[parts];
    MAXGROWTH_EACH(p, parts) { known[p] = best[p]; }
    for (; rank > top - eager * lanes; rank -= lanes) {
        next = read_where_needed(best, known, rank, supremum, next);
    }
    feed.skip(static_cast<std::size_t>(next - charges));
    for (; any_above(rank, supremum, best); rank -= lanes) {
        charges = feed.peek(lanes);
        next = read_where_needed(best, best, rank, supremum, charges);
        feed.skip(static_cast<std::size_t>(next - charges));
    }
}

template <std::size_t... K>
MAXGROWTH_INLINE Vec column(const double* const* rows, std::size_t j, std::index_sequence<K...>) {
    return Vec{rows[K][j]...};
}

// The same with each lane's charges from the feed of its regime, whose supremum it returns too. A
// lane uses up only the charges of ranks that could win.
MAXGROWTH_INLINE void scan_by_regime(Vec (&best)[parts], Vec (&suprema)[parts], const double* top,
                                     const LaneState& state, const std::uint64_t* regimes) {
    constexpr std::size_t stretch = 16;  // ranks; a refill drops up to this many charges
    Feed* feeds[lanes];
    const double* rows[lanes];
    MAXGROWTH_EACH(k, lanes) {
        feeds[k] = state.feeds[regimes[k] * lanes + k];
        rows[k] = state.suprema + regimes[k];
    }
    MAXGROWTH_EACH(p, parts) {
        suprema[p] = column(rows + p * width, 0, std::make_index_sequence<width>{});
    }
    const double* rank = top;
    const double* const last_eager = top - (state.eager_ranks - 1) * lanes;
    for (std::size_t j = stretch; j == stretch;) {
        MAXGROWTH_EACH(k, lanes) { rows[k] = feeds[k]->peek(stretch); }
        Mask used[parts]{};
        for (j = 0; j < stretch; ++j, rank -= lanes) {
            Mask needed{};
            MAXGROWTH_EACH(p, parts) {
                const Mask own = load(rank + p * width) + suprema[p] > best[p];
                used[p] -= own;
                needed |= own;
            }
            if (rank < last_eager && !any(needed)) {
                break;
            }
            MAXGROWTH_EACH(p, parts) {
                const Vec charges = column(rows + p * width, j, std::make_index_sequence<width>{});
                best[p] = max(best[p], load(rank + p * width) + charges);
            }
        }
        std::uint64_t counts[lanes];
        MAXGROWTH_EACH(p, parts) { store(counts + p * width, used[p]); }
        MAXGROWTH_EACH(k, lanes) { feeds[k]->skip(counts[k]); }
    }
}

// The caller leaves room for `steps` ranks above the top, and eager_ranks ranks of -inf below
// the particles, which end the loops.
template <bool IsModulated>
void advance_lanes(LaneState& state, std::size_t steps) {
    const std::size_t full = state.full_ranks;
    const std::size_t eager = state.eager_ranks;
    const double supremum = state.supremum;
    double* top = state.top;
    Mask passed_cut{};
    for (std::size_t step = 0; step < steps; ++step, top += lanes) {
        Vec best[parts], suprema[parts];
        MAXGROWTH_EACH(p, parts) {
            best[p] = load(state.floor.data() + p * width);
            suprema[p] = splat(supremum);
        }
        if constexpr (IsModulated) {
            scan_by_regime(best, suprema, top, state, state.regimes + step * lanes);
        } else {
            scan_lanes(best, top, *state.charges, supremum, full, eager);
        }
        MAXGROWTH_EACH(p, parts) {
            passed_cut |= load(state.cut.data() + p * width) + suprema[p] > best[p];
        }
        if (state.vertex_charges != nullptr) {
            const double* vertex = state.vertex_charges->take(lanes);
            MAXGROWTH_EACH(p, parts) { best[p] += load(vertex + p * width); }
        }
        MAXGROWTH_EACH(p, parts) { store(state.last.data() + p * width, best[p]); }
        double* rank = top;
        for (; rank > top - state.sifted_ranks * lanes; rank -= lanes) {
            sift(best, rank);
        }
        for (; any_above(rank, 0, best); rank -= lanes) {
            sift(best, rank);
        }
        MAXGROWTH_EACH(p, parts) { store(rank + lanes + p * width, best[p]); }
    }
    state.passed_cut = any(passed_cut);
    state.top = top;
}

inline constexpr LaneKernels lane_kernels{advance_lanes<false>, advance_lanes<true>};

// BoundingChain, in vector lanes. One pass over the ranks ends the previous step, by moving the
// bounds, and begins this one, by adding the charges to them.

// One vector's chains between two steps.
struct BoundingState {
    double* at;

    MAXGROWTH_INLINE double* landing_low() const { return at; }
    MAXGROWTH_INLINE double* landing_high() const { return at + width; }
    // For the ranks from 1. The deepest has no charge, and so needs no lower bound.
    MAXGROWTH_INLINE double* high(std::size_t rank) const { return at + 2 * rank * width; }
    MAXGROWTH_INLINE double* low(std::size_t rank) const { return high(rank) + width; }
};

// With the first `ranks` charges of the row. If that is one more than the last step had, `grows`.
MAXGROWTH_INLINE void bounding_step(BoundingState state, const double* charges, std::size_t stride,
                                    std::size_t ranks, bool grows, Vec supremum, Vec& low,
                                    Vec& high) {
    const Vec last_low = load(state.landing_low());
    const Vec last_high = load(state.landing_high());
    const Vec low_fall = max(last_high, Vec{});
    const Vec high_fall = max(last_low, Vec{});
    Vec low_carried = min(last_low, -last_high);
    Vec high_carried = min(min(last_high, -last_low), Vec{});
    const Vec deepest = load(state.high(grows ? ranks - 1 : ranks)) - high_fall;
    if (grows) {
        store(state.low(ranks - 1), splat(no_edge));
    }
    low = high = load(charges);
    for (std::size_t rank = 1; rank < ranks; ++rank) {
        const Vec charge = load(charges + rank * stride);
        const Vec low_fallen = load(state.low(rank)) - low_fall;
        const Vec high_fallen = load(state.high(rank)) - high_fall;
        const Vec own_low = max(low_fallen, low_carried);
        const Vec own_high = max(high_fallen, high_carried);
        low_carried = min(low_fallen, low_carried);
        high_carried = min(high_fallen, high_carried);
        store(state.low(rank), own_low);
        store(state.high(rank), own_high);
        low = max(low, own_low + charge);
        high = max(high, own_high + charge);
    }
    const Vec own_deepest = max(deepest, high_carried);
    store(state.high(ranks), own_deepest);
    high = max(high, own_deepest + supremum);
}

// Runs the chains of the draws from `first` on, in so many vectors.
template <bool HasExtras>
MAXGROWTH_INLINE void run_strip(const BoundingRun& run, std::size_t first, std::size_t vectors) {
    const auto [rows, most_ranks] = run.stage;
    const std::size_t stride = run.count, extras = run.extras;
    const bool has_supremum = HasExtras && run.has_supremum;
    const bool has_vertex_charge = HasExtras && run.has_vertex_charge;
    const Vec usual_supremum = splat(run.supremum);
    double* const scratch = run.scratch;
    for (std::size_t done = 0; done < rows; ++done) {
        const double* row = run.rows[rows - 1 - done] + first;
        const bool grows = done < most_ranks;
        for (std::size_t i = 0; i < vectors; ++i, row += width) {
            const BoundingState state{scratch + i * width * (2 * most_ranks + 1)};
            const double* charges = HasExtras ? row + extras * stride : row;
            const Vec supremum = has_supremum ? load(charges - stride) : usual_supremum;
            Vec low = load(charges);
            Vec high = supremum;
            if (done == 0) {
                store(state.high(1), Vec{});
            } else {
                bounding_step(state, charges, stride, grows ? done + 1 : most_ranks, grows,
                              supremum, low, high);
            }
            store(state.landing_low(), has_vertex_charge ? low + load(row) : low);
            store(state.landing_high(), has_vertex_charge ? high + load(row) : high);
        }
    }
}

inline std::size_t run_bounding(const BoundingRun& run) {
    std::size_t unfinished = 0;
    for (std::size_t first = 0; first < run.count; first += BoundingRun::strip) {
        const std::size_t vectors =
            divide_up(smaller(run.count - first, BoundingRun::strip), width);
        if (run.extras > 0) {
            run_strip<true>(run, first, vectors);
        } else {
            run_strip<false>(run, first, vectors);
        }
        for (std::size_t i = 0, draw = first; i < vectors; ++i, draw += width) {
            const BoundingState state{run.scratch + i * width * (2 * run.stage.ranks + 1)};
            const Vec low = load(state.landing_low());
            const unsigned live = (1U << smaller(run.count - draw, width)) - 1;
            const unsigned set = set_lanes(low < load(state.landing_high())) & live;
            store(run.values + draw, low);
            run.unfinished[draw / width] = static_cast<std::uint8_t>(set);
            unfinished += bit_counts[set];
        }
    }
    return unfinished;
}

inline void pack_unfinished(const BoundingRun& run, const double* from, std::size_t columns,
                            double* to, std::size_t unfinished) {
    const std::size_t vectors = divide_up(run.count, width), stride = run.count;
    const std::uint8_t* const sets = run.unfinished;
    for (std::size_t column = 0; column < columns; ++column, from += stride, to += unfinished) {
        double* next = to;
        for (std::size_t i = 0; i < vectors; ++i) {
            const unsigned set = sets[i];
            store(next, packed(load(from + i * width), set));
            next += bit_counts[set];
        }
    }
}

inline constexpr BoundingKernels bounding_kernels{run_bounding, pack_unfinished};

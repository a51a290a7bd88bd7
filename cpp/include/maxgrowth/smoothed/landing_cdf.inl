// G(x), the cdf of the new particle, at the quadrature's nodes and from a table of F. It is a
// product over the particles, or in a task graph a sum over the offers, which then take their
// place.

// For each particle: where its factors start in the table, and its weight between two phases.
struct TablePlaces {
    std::int32_t offset[CdfTable::most_ranks][lanes];
    double weight[CdfTable::most_ranks][lanes];
};

MAXGROWTH_INLINE void locate(const CdfTable& table, const double* top, const double* rank,
                             std::size_t count, const double* shifts, TablePlaces& places) {
    using Whole = std::int32_t __attribute__((vector_size(4 * width)));
    constexpr auto phases = static_cast<std::int32_t>(CdfTable::phases);
    const auto nodes = static_cast<std::int32_t>(table.grid.nodes);
    const double per_unit = 1 / table.grid.spacing;
    for (std::size_t j = 0; j < count; ++j, rank -= lanes) {
        MAXGROWTH_EACH(p, parts) {
            const Vec behind = (load(top + p * width) - load(rank + p * width)) * per_unit;
            // A particle that is too far behind to matter reads the row's leading ones.
            const Vec place =
                max(load(shifts + p * width) - behind + static_cast<double>(nodes), Vec{}) *
                double{phases};
            const Whole whole =
                __builtin_convertvector(min(place, splat((nodes + 1) * phases - 0.5)), Whole);
            store(&places.weight[j][p * width], place - __builtin_convertvector(whole, Vec));
            store(&places.offset[j][p * width], (whole & (phases - 1)) * (2 * nodes) +
                                                    (whole >> std::countr_zero(CdfTable::phases)));
        }
    }
}

// Multiplies `Strips` strips of eight consecutive nodes of one lane by the factors of its
// particles, or adds the terms of its offers.
template <bool IsSum, std::size_t Strips>
MAXGROWTH_INLINE void combine(const CdfTable& table, const TablePlaces& places,
                              const double* chances, std::size_t count, std::size_t lane,
                              std::size_t node, bool is_first, double* out) {
    Vec product[Strips * parts];
#pragma GCC unroll 16
    for (std::size_t v = 0; v < Strips * parts; ++v) {
        product[v] = is_first ? splat(1) : load(out + node + v * width);
    }
    for (std::size_t j = 0; j < count; ++j) {
        const double* row = table.values + places.offset[j][lane] + node;
        const Vec weight = splat(places.weight[j][lane]);
        const Vec chance = splat(IsSum ? chances[j * lanes + lane] : 0);
#pragma GCC unroll 16
        for (std::size_t v = 0; v < Strips * parts; ++v) {
            const Vec left = load(row + v * width);
            const Vec below = left + weight * (load(row + 2 * table.grid.nodes + v * width) - left);
            product[v] = IsSum ? product[v] + chance * (below - 1.0) : product[v] * below;
        }
    }
#pragma GCC unroll 16
    for (std::size_t v = 0; v < Strips * parts; ++v) {
        store(out + node + v * width, product[v]);
    }
}

// How many ranks, at least `known`, have a factor below 1 in some lane at the nodes before `end`.
MAXGROWTH_INLINE std::size_t ranks_that_matter(const CdfTable& table, Snapshot states,
                                               std::size_t known, std::size_t end) {
    Vec fronts[parts];
    std::memcpy(fronts, states.top, sizeof fronts);
    const double depth = static_cast<double>(end + 1) * table.grid.spacing;
    while (known < states.ranks && any_above(states.top - known * lanes, depth, fronts)) {
        ++known;
    }
    return known;
}

// Writes G as Nodes::cdf has it.
template <bool IsSum>
inline void tabulate(const CdfTable& table, Snapshot states, const double* chances,
                     const double* shifts, double* out) {
    constexpr std::size_t strips = 3;  // enough independent products to hide their latency
    const std::size_t nodes = table.grid.nodes;
    double by_lane[lanes][CdfTable::most_nodes + lanes];  // padded, or its rows share cache sets
    TablePlaces places;
    const auto ranks = ranks_that_matter(table, states, 1, nodes);
    for (std::size_t done = 0; done < ranks; done += CdfTable::most_ranks) {
        const std::size_t count = smaller(ranks - done, CdfTable::most_ranks);
        locate(table, states.top, states.top - done * lanes, count, shifts, places);
        const double* own = IsSum ? chances + done * lanes : nullptr;
        std::size_t through = done;
        for (std::size_t i = 0; i < nodes;) {
            const std::size_t end = i + strips * lanes <= nodes ? i + strips * lanes : i + lanes;
            through = ranks_that_matter(table, {states.top, done + count}, through, end);
            for (std::size_t k = 0; k < lanes; ++k) {
                if (end > i + lanes) {
                    combine<IsSum, strips>(table, places, own, through - done, k, i, done == 0,
                                           by_lane[k]);
                } else {
                    combine<IsSum, 1>(table, places, own, through - done, k, i, done == 0,
                                      by_lane[k]);
                }
            }
            i = end;
        }
    }
    for (std::size_t i = 0; i < nodes; ++i) {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < lanes; ++k) {
            out[i * lanes + k] = by_lane[k][i];
        }
    }
}

inline void tabulated_products(const CdfTable& table, Snapshot states, const double* shifts,
                               double* out) {
    tabulate<false>(table, states, nullptr, shifts, out);
}

inline void tabulated_sums(const CdfTable& table, Snapshot offers, const double* chances,
                           const double* shifts, double* out) {
    tabulate<true>(table, offers, chances, shifts, out);
}

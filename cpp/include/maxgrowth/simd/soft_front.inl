// The smoothed estimator's integral for eight states. With S the sum of exp(beta nu_j) over all
// the leaders but the last, a new particle at x > nu_last raises the soft front by f(x), whose
// slope is 1 / (1 + S exp(-beta x)). So, with G the cdf of the new particle,
//
//     E f = f(top) - (integral of G(x) f'(x) dx from nu_last to top).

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
        MAXGROWTH_EACH_PART(p) {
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

inline void tabulated_products(const CdfTable& table, Snapshot states, const double* shifts,
                               double* products) {
    const std::size_t nodes = table.grid.nodes;
    double by_lane[lanes][CdfTable::most_nodes];
    TablePlaces places;
    for (std::size_t done = 0; done < states.ranks; done += CdfTable::most_ranks) {
        const std::size_t count = smaller(states.ranks - done, CdfTable::most_ranks);
        locate(table, states.top, states.top - done * lanes, count, shifts, places);
        for (std::size_t k = 0; k < lanes; ++k) {
            for (std::size_t i = 0; i < nodes; i += lanes) {
                Vec product[parts];
                MAXGROWTH_EACH_PART(p) {
                    product[p] = done == 0 ? splat(1) : load(&by_lane[k][i + p * width]);
                }
                for (std::size_t j = 0; j < count; ++j) {
                    const double* row = table.values + places.offset[j][k] + i;
                    MAXGROWTH_EACH_PART(p) {
                        const Vec left = load(row + p * width);
                        product[p] *=
                            left + places.weight[j][k] * (load(row + 2 * nodes + p * width) - left);
                    }
                }
                MAXGROWTH_EACH_PART(p) { store(&by_lane[k][i + p * width], product[p]); }
            }
        }
    }
    for (std::size_t i = 0; i < nodes; ++i) {
        for (std::size_t k = 0; k < lanes; ++k) {
            products[i * lanes + k] = by_lane[k][i];
        }
    }
}

// One value for each beta.
struct Four {
    Vec at[SoftFront::betas];
};

MAXGROWTH_INLINE Four powers(Vec x) { return {{x, x * x, x * x * x, (x * x) * (x * x)}}; }

// 1 + S exp(-beta x), from decay = exp(-beta x) at the first beta.
MAXGROWTH_INLINE Four inverse_slopes(const Four& sums, Vec decay) {
    Four result = powers(decay);
    for (std::size_t b = 0; b < SoftFront::betas; ++b) {
        result.at[b] = 1.0 + sums.at[b] * result.at[b];
    }
    return result;
}

// Adds weight / divisor for each beta, with one division for all four.
MAXGROWTH_INLINE void add_quotients(Four& totals, Vec weight, const Four& divisors) {
    const Vec first = divisors.at[0] * divisors.at[1];
    const Vec second = divisors.at[2] * divisors.at[3];
    const Vec shared = weight / (first * second);
    const Vec over_first = shared * second;
    const Vec over_second = shared * first;
    totals.at[0] += over_first * divisors.at[1];
    totals.at[1] += over_first * divisors.at[0];
    totals.at[2] += over_second * divisors.at[3];
    totals.at[3] += over_second * divisors.at[2];
}

inline void soft_gains(SoftFront soft, const Grid& grid, Snapshot states, const double* shifts,
                       const double* products, SoftGains& gains) {
    const Vec constants = exp(soft.beta * Vec{-grid.top, grid.spacing});
    const Vec top_decay = splat(constants[0]);
    const Vec growth = splat(constants[1]);
    MAXGROWTH_EACH_PART(p) {
        const Vec front = load(states.top + p * width);
        const Vec shift = load(shifts + p * width);
        Four sums = powers(splat(1));
        Four last_terms{};
        Vec last{};
        for (std::size_t j = 1; j < soft.leaders; ++j) {
            last = load(states.top - j * lanes + p * width) - front;
            // The floors and ceilings here keep powers away from the slow ends of the range.
            const Four terms = powers(exp(max(soft.beta * last, splat(-150))));
            for (std::size_t b = 0; b < SoftFront::betas; ++b) {
                sums.at[b] += last_terms.at[b];
            }
            last_terms = terms;
        }
        // The integrand jumps at the top. This term has mean 0, and cancels the noise from that.
        const Four at_top = inverse_slopes(sums, top_decay);
        Four totals{};
        add_quotients(totals, grid.below_top * (shift - 0.5), at_top);
        Vec decay = exp(soft.beta * (shift * grid.spacing - grid.top));
        Vec above_last = (grid.top - last) / grid.spacing - shift;
        for (std::size_t i = 0; i < grid.nodes; ++i, above_last -= 1.0) {
            const Vec product =
                as<Vec>(as<Mask>(load(products + i * lanes + p * width)) & (above_last > 0.0));
            decay = min(decay, splat(1e20));
            add_quotients(totals, product, inverse_slopes(sums, decay));
            decay *= growth;
        }
        for (std::size_t b = 0; b < SoftFront::betas; ++b) {
            const double scale = 1 / (soft.beta * static_cast<double>(b + 1));
            const Vec rise = grid.top + scale * log(at_top.at[b] / (sums.at[b] + last_terms.at[b]));
            store(gains[b].data() + p * width, rise - grid.spacing * totals.at[b]);
        }
    }
}

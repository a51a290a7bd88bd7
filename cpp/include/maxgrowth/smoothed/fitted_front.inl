// The expected rise of the fitted front, for eight states. "From the integral to a few points" in
// docs/methods.md derives each formula, in the notation used here:
//
//   x      where the new particle lands, seen from the front; G is its cdf
//   z      its share exp(beta x) / (S_1 + exp(beta x)), where S_1 is of the others
//   Q(z)   the polynomial P after that landing
//   phi    the rise of the fitted front, whose slope in x is z + beta z (1 - z) Q'(z)
//
// By parts, E phi = phi(top) - the integral of G(x) phi'(x) from the last top particle to the top.
// That is linear in Q, so it is a weighted sum of Q at a few shares. `integrate` finds the weights.

MAXGROWTH_INLINE Vec term_at(double beta, Vec position) {
    return exp(max(beta * position, splat(least_exponent)));
}

inline void sum_top_particles(Softmax softmax, Snapshot states, TopParticles& out) {
    const std::size_t present = smaller(softmax.count - 1, states.ranks);
    MAXGROWTH_EACH(p, parts) {
        const Vec front = load(states.top + p * width);
        Vec sums[ratios + 1] = {};
        for (std::size_t j = 0; j < present; ++j) {
            const Vec term =
                j == 0 ? splat(1)
                       : term_at(softmax.beta, load(states.top - j * lanes + p * width) - front);
            Vec power = splat(1);
#pragma GCC unroll 8
            for (Vec& sum : sums) {
                sum += power *= term;
            }
        }
        const Vec inverse = 1.0 / sums[0];
        Vec scale = inverse;
        for (std::size_t k = 0; k < ratios; ++k) {
            store(out.ratio[k].data() + p * width, sums[k + 1] * (scale *= inverse));
        }
        store(out.sum.data() + p * width, sums[0]);
        store(out.last.data() + p * width,
              present < states.ranks ? load(states.top - present * lanes + p * width) - front
                                     : splat(no_edge));
    }
}

// The nodes of one part of the lanes. E f = f(top) - the sum of weight times f' over them.
struct NodeCursor {
    MAXGROWTH_INLINE NodeCursor(double beta, const TopParticles& top, const Nodes& nodes,
                                std::size_t part)
        : grid(nodes.grid), cdf(nodes.cdf + part * width) {
        const Vec sum = load(top.sum.data() + part * width);
        const Vec last = load(top.last.data() + part * width);
        const Vec shift = load(nodes.shifts + part * width);
        const Vec constants = exp(beta * Vec{-grid.top, grid.spacing});
        growth = splat(constants[1]);
        top_odds = sum * constants[0];
        odds = top_odds * exp(beta * grid.spacing * shift);
        last_odds = sum / term_at(beta, last);
        above_last = (grid.top - last) / grid.spacing - shift;
        // The integrand jumps at the top. This weight has mean 0, and cancels the noise from that.
        top_weight = grid.spacing * grid.below_top * (shift - 0.5);
    }

    // The next node's weight, and its odds (1 - z) / z.
    MAXGROWTH_INLINE Vec next(Vec& node_odds) {
        const Vec below = as<Vec>(as<Mask>(load(cdf)) & (above_last > 0.0));
        node_odds = min(odds, splat(1e20));
        odds = node_odds * growth;
        above_last -= 1.0;
        cdf += lanes;
        return grid.spacing * below;
    }

    Grid grid;
    const double* cdf;
    Vec growth, top_odds, odds, last_odds, above_last, top_weight;
};

// Adds to moment m the sum of weight times x^m, or times Chebyshev's U_m(t), where x = 2 t.
template <bool ByPowers, std::size_t Count>
MAXGROWTH_INLINE void add_moments(const Vec (&weight)[Count], const Vec (&x)[Count],
                                  const Interpolation& rule, Vec* moments) {
    Vec now[Count], before[Count] = {};
    std::memcpy(now, weight, sizeof now);
    const auto orders = moments + rule.points - 1;
    for (Vec* moment = moments; moment < orders; ++moment) {
        Vec sum = *moment;
#pragma GCC unroll 8
        for (std::size_t n = 0; n < Count; ++n) {
            sum += now[n];
            const Vec next = ByPowers ? now[n] * x[n] : now[n] * x[n] - before[n];
            before[n] = now[n];
            now[n] = next;
        }
        *moment = sum;
    }
}

// Sets the expected rise of log(S_1) / beta, and the shares with their weights. The first share is
// that of the last top particle. The others are the interpolation's points, from the highest
// landing's share down to 0, and t runs from 1 to -1 over them.
template <bool ByPowers>
inline void integrate_by(double beta, const TopParticles& top, const Nodes& nodes,
                         const Interpolation& rule, Shares out, Lanes& log_rise) {
    constexpr std::size_t together = 4;  // independent products, to hide their latency
    const std::size_t orders = rule.points - 1;
    MAXGROWTH_EACH(p, parts) {
        NodeCursor cursor(beta, top, nodes, p);
        const Vec top_share = 1.0 / (1.0 + cursor.top_odds);
        const Vec stretch = 4.0 * (1.0 + cursor.top_odds);  // 2 t = stretch z - 2
        Vec moments[exact_points(highest_degree)] = {};
        // The integral of G z, which is the part of the slope that has no Q.
        Vec plain = cursor.top_weight * top_share;
        add_moments<ByPowers>({plain * top_share * cursor.top_odds}, {splat(2)}, rule, moments);
        for (std::size_t i = 0; i < nodes.grid.nodes; i += together) {
            Vec weight[together], twice_t[together];
#pragma GCC unroll 8
            for (std::size_t n = 0; n < together; ++n) {
                Vec odds;
                const Vec mass = cursor.next(odds);
                const Vec share = 1.0 / (1.0 + odds);
                plain += mass * share;
                weight[n] = (mass * share) * (share * odds);
                twice_t[n] = stretch * share - 2.0;
            }
            add_moments<ByPowers>(weight, twice_t, rule, moments);
        }
        const Vec last_share = 1.0 / (1.0 + cursor.last_odds);
        const Vec growth = (1.0 + 1.0 / cursor.top_odds) * (cursor.last_odds * last_share);
        store(log_rise.data() + p * width, log(growth) / beta - plain);
        store(out.share + p * width, last_share);
        store(out.weight + p * width, splat(-1));
        // Point 0 carries Q at the top. Each point's part in Q' is integrated by the moments.
        for (std::size_t j = 0; j < rule.points; ++j) {
            Vec weight{};
            for (std::size_t m = 0; m < orders; ++m) {
                weight += moments[m] * rule.slopes[j][m];
            }
            weight = (j == 0 ? 1.0 : 0.0) - weight * (stretch * (beta / 2));
            store(out.share + (j + 1) * lanes + p * width, top_share * rule.at[j]);
            store(out.weight + (j + 1) * lanes + p * width, weight);
        }
    }
}

inline void integrate(double beta, const TopParticles& top, const Nodes& nodes,
                      const Interpolation& rule, Shares out, Lanes& log_rise) {
    (rule.by_powers ? integrate_by<true> : integrate_by<false>)(beta, top, nodes, rule, out,
                                                                log_rise);
}

// Q as a Chebyshev series, for phi at a node and its slope there.
struct Rise {
    MAXGROWTH_INLINE Vec at(Vec odds, Vec& slope) const {
        const Vec share = 1.0 / (1.0 + odds);
        const Vec twice_t = stretch * share - 2.0;
        Vec value[2] = {}, derivative[2] = {};
        for (std::size_t m = points; m-- > 1;) {  // Clenshaw's recurrence
            const Vec next = (series[m] - value[1]) + twice_t * value[0];
            const Vec next_derivative =
                (static_cast<double>(m) * series[m] - derivative[1]) + twice_t * derivative[0];
            value[1] = value[0];
            value[0] = next;
            derivative[1] = derivative[0];
            derivative[0] = next_derivative;
        }
        slope = share + beta * share * (share * odds) * (stretch / 2) * derivative[0];
        return log(1.0 + 1.0 / odds) / beta + series[0] + twice_t / 2 * value[0] - value[1];
    }

    double beta;
    std::size_t points;
    Vec stretch;
    Vec series[exact_points(highest_degree)];
};

// E (phi - centre)^2, from the values of P at the shares that `integrate` set.
inline void integrate_square(double beta, const TopParticles& top, const Nodes& nodes,
                             const Interpolation& rule, const double* values, double centre,
                             Lanes& square) {
    MAXGROWTH_EACH(p, parts) {
        NodeCursor cursor(beta, top, nodes, p);
        Rise rise{beta, rule.points, 4.0 * (1.0 + cursor.top_odds), {}};
        for (std::size_t j = 0; j < rule.points; ++j) {
            for (std::size_t m = 0; m < rule.points; ++m) {
                rise.series[m] += load(values + (j + 1) * lanes + p * width) * rule.to_series[j][m];
            }
        }
        rise.series[0] -=
            centre + load(values + p * width) + log(1.0 + 1.0 / cursor.last_odds) / beta;
        Vec slope;
        Vec value = rise.at(cursor.top_odds, slope);
        Vec total = value * (value - 2.0 * cursor.top_weight * slope);
        for (std::size_t i = 0; i < nodes.grid.nodes; ++i) {
            Vec odds;
            const Vec mass = cursor.next(odds);
            value = rise.at(odds, slope);
            total -= 2.0 * mass * value * slope;
        }
        store(square.data() + p * width, total);
    }
}

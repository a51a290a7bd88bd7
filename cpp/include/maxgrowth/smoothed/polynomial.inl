// The polynomial P of the fitted front at the shares of a step, and the sums that fit it.

// The arguments of P once a particle with this share has joined the top ones.
struct Variables {
    MAXGROWTH_INLINE Variables(const Polynomial& polynomial, const TopParticles& top,
                               std::size_t part, Vec share) {
        const Vec rest = 1.0 - share;
        Vec own = share, others = rest, centred[ratios];
#pragma GCC unroll 8
        for (std::size_t k = 0; k < ratios; ++k) {
            own *= share;
            others *= rest;
            centred[k] =
                load(top.ratio[k].data() + part * width) * others + (own - polynomial.centre[k]);
            at[k] = polynomial.whitening[k][k] * centred[k];
#pragma GCC unroll 8
            for (std::size_t earlier = 0; earlier < k; ++earlier) {
                at[k] += polynomial.whitening[k][earlier] * centred[earlier];
            }
        }
    }

    Vec at[ratios];
};

// Horner's rule, on the next coefficients: those of a monomial's descendants up to `Degree` more
// factors, by the variables from `First` on.
template <int Degree, std::size_t First = 0>
MAXGROWTH_INLINE Vec add_descendants(Vec total, const double*& next, const Variables& x) {
    if constexpr (Degree == 0 || First == ratios) {
        return total;
    } else {
        const Vec own = splat(*next++);
        const Vec child = add_descendants<Degree - 1, First>(own, next, x);
        return add_descendants<Degree, First + 1>(total + x.at[First] * child, next, x);
    }
}

// Sets P at each of the shares, and adds its expected rise to `rise`.
template <int Degree = highest_degree>
inline void expected_rise(const Polynomial& polynomial, const TopParticles& top, Shares shares,
                          double* values, Lanes& rise) {
    if constexpr (Degree > 0) {
        if (polynomial.degree < Degree) {
            expected_rise<Degree - 1>(polynomial, top, shares, values, rise);
            return;
        }
    }
#pragma GCC unroll 1
    for (std::size_t p = 0; p < parts; ++p) {
        Vec total{};
        for (std::size_t at = p * width; at < shares.points * lanes; at += lanes) {
            const double* next = polynomial.nested.data() + 1;
            const Vec value = add_descendants<Degree>(
                Vec{}, next, Variables(polynomial, top, p, load(shares.share + at)));
            store(values + at, value);
            total += value * load(shares.weight + at);
        }
        store(rise.data() + p * width, load(rise.data() + p * width) + total);
    }
}

// The expected rise of each monomial, in rows of eight that are `apart` numbers apart.
inline void monomial_rises(const Polynomial& polynomial, const TopParticles& top, Shares shares,
                           double* rises, std::size_t apart) {
    const std::size_t terms = terms_up_to(polynomial.degree);
    for (std::size_t p = 0; p < parts; ++p) {
        Vec totals[monomials.size()], weighted[monomials.size()];
        std::memset(totals, 0, terms * sizeof(Vec));
        for (std::size_t at = p * width; at < shares.points * lanes; at += lanes) {
            const Variables x(polynomial, top, p, load(shares.share + at));
            weighted[0] = load(shares.weight + at);
            for (std::size_t term = 1; term < terms; ++term) {
                const Monomial& monomial = monomials[term];
                totals[term] += weighted[term] =
                    weighted[monomial.parent] * x.at[monomial.variable];
            }
        }
        for (std::size_t term = 0; term < terms; ++term) {
            store(rises + term * apart + p * width, totals[term]);
        }
    }
}

// Adds the inner products of `count` columns to the lower triangle of a square matrix. Their
// length is a multiple of 8.
inline void add_products(const double* columns, std::size_t count, std::size_t length,
                         double* gram) {
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            Vec sums[parts] = {};
            for (std::size_t at = 0; at < length; at += lanes) {
                MAXGROWTH_EACH(p, parts) {
                    sums[p] += load(columns + i * length + at + p * width) *
                               load(columns + j * length + at + p * width);
                }
            }
            double s[lanes];
            std::memcpy(s, sums, sizeof s);
            gram[i * count + j] +=
                ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
        }
    }
}

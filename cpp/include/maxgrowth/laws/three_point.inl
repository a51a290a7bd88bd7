// Draws from the laws of a three-point estimate. docs/methods.md has the proofs.

MAXGROWTH_INLINE void put_in_order(Vec& lower, Vec& higher) {
    const Vec least = min(lower, higher);
    higher = max(lower, higher);
    lower = least;
}

// By rejection.
inline std::size_t accept_pert(const PertShape& shape, const double* uniforms, std::size_t tries,
                               double* out) {
    const auto [whole, fraction, low, high] = shape;
    const double per_tangent = (4.0 - whole) / (1.0 + whole);
    const double per_below = fraction > 0 ? 1 / fraction : 0;
    const double per_above = fraction < 1 ? 1 / (1 - fraction) : 0;
    std::size_t count = 0;
    for (std::size_t i = 0; i < tries; i += width) {
        const double* own = uniforms + i;
        Vec u[]{load(own), load(own + tries), load(own + 2 * tries), load(own + 3 * tries),
                load(own + 4 * tries)};
        // The shortest network that sorts five.
        put_in_order(u[0], u[3]), put_in_order(u[1], u[4]), put_in_order(u[0], u[2]);
        put_in_order(u[1], u[3]), put_in_order(u[0], u[1]), put_in_order(u[2], u[4]);
        put_in_order(u[1], u[2]), put_in_order(u[3], u[4]), put_in_order(u[2], u[3]);
        // The sixth picks one of two neighbours, and within that choice it is uniform again.
        const Vec pick = load(own + 5 * tries);
        const Mask is_upper = pick < fraction;
        const Vec x = is_upper ? u[whole + 1] : u[whole];
        const Vec coin = is_upper ? pick * per_below : (1.0 - pick) * per_above;
        const Vec odds = per_tangent * x / (1.0 - x);
        const unsigned kept =
            set_lanes(log(coin * ((1 - fraction) + fraction * odds)) <= fraction * log(odds));
        store(out + count, packed(min(low + (high - low) * x, splat(high)), kept));
        count += bit_counts[kept];
    }
    return count;
}

// The high and the low half of a word each give a uniform, in the middle of one of 2^32 steps.
MAXGROWTH_INLINE Vec triangular(Bits word, double low, double peak, double high) {
    constexpr std::uint64_t half = std::uint64_t{0xffffffff} << 20, middle = bits_of_one | 1 << 19;
    Vec lower = as<Vec>(((word >> 12) & half) | middle);
    Vec higher = as<Vec>(((word << 20) & half) | middle);
    put_in_order(lower, higher);
    return min(low + (high - low) * ((lower - 1.0) + peak * (higher - lower)), splat(high));
}

inline void make_triangular(std::span<double> values, const std::uint64_t* words, double low,
                            double peak, double high) {
    std::size_t i = 0;
    for (; i + width <= values.size(); i += width) {
        store(&values[i], triangular(load<Bits>(words + i), low, peak, high));
    }
    for (; i < values.size(); ++i) {
        values[i] = triangular(Bits{} + words[i], low, peak, high)[0];
    }
}

inline constexpr ThreePointKernels three_point_kernels{accept_pert, make_triangular};

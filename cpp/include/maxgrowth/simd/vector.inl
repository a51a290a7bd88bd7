// The vector type and its elementary functions. No fused or approximate instruction is used,
// so every width gives the same bits.

inline constexpr std::size_t width = MAXGROWTH_VECTOR_WIDTH;

using Vec = double __attribute__((vector_size(8 * width)));
using Bits = std::uint64_t __attribute__((vector_size(8 * width)));
using Mask = decltype(Vec{} < Vec{});

// The eight lanes are this many vectors.
inline constexpr std::size_t parts = lanes / width;

template <class To, class From>
MAXGROWTH_INLINE To as(From from) {
    return __builtin_bit_cast(To, from);
}

template <class V = Vec>
MAXGROWTH_INLINE V load(const void* from) {
    V value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

template <class V>
MAXGROWTH_INLINE void store(void* to, V value) {
    std::memcpy(to, &value, sizeof value);
}

MAXGROWTH_INLINE Vec splat(double value) { return value - Vec{}; }

// `set_lanes` packs a mask into bits. `spread` deals consecutive values to the set lanes; each
// of the other lanes gets one of the `width` values at `from`, it does not matter which. `packed`
// is the reverse: it moves the set lanes to the front, in order.
#if MAXGROWTH_INTRINSICS && MAXGROWTH_VECTOR_WIDTH == 8
MAXGROWTH_INLINE Vec max(Vec a, Vec b) { return _mm512_maskz_max_pd(0xFF, a, b); }
MAXGROWTH_INLINE Vec min(Vec a, Vec b) { return _mm512_maskz_min_pd(0xFF, a, b); }
MAXGROWTH_INLINE unsigned set_lanes(Mask mask) { return _mm512_movepi64_mask(as<__m512i>(mask)); }
MAXGROWTH_INLINE Vec spread(const double* from, unsigned set) {
    return _mm512_mask_expand_pd(load(from), static_cast<__mmask8>(set), load(from));
}
MAXGROWTH_INLINE Vec packed(Vec values, unsigned set) {
    return _mm512_mask_compress_pd(values, static_cast<__mmask8>(set), values);
}
#elif MAXGROWTH_INTRINSICS && MAXGROWTH_VECTOR_WIDTH == 4
MAXGROWTH_INLINE Vec max(Vec a, Vec b) { return _mm256_max_pd(a, b); }
MAXGROWTH_INLINE Vec min(Vec a, Vec b) { return _mm256_min_pd(a, b); }
MAXGROWTH_INLINE unsigned set_lanes(Mask mask) {
    return static_cast<unsigned>(_mm256_movemask_pd(as<Vec>(mask)));
}
MAXGROWTH_INLINE Vec spread(const double* from, unsigned set) {
    return as<Vec>(
        _mm256_permutevar8x32_ps(load<__m256>(from), load<__m256i>(spread_of_four[set].data())));
}
MAXGROWTH_INLINE Vec packed(Vec values, unsigned set) {
    return as<Vec>(
        _mm256_permutevar8x32_ps(as<__m256>(values), load<__m256i>(packing_of_four[set].data())));
}
#else
#if MAXGROWTH_INTRINSICS && MAXGROWTH_VECTOR_WIDTH == 2
MAXGROWTH_INLINE Vec max(Vec a, Vec b) { return _mm_max_pd(a, b); }
MAXGROWTH_INLINE Vec min(Vec a, Vec b) { return _mm_min_pd(a, b); }
MAXGROWTH_INLINE unsigned set_lanes(Mask mask) {
    return static_cast<unsigned>(_mm_movemask_pd(as<Vec>(mask)));
}
#else
MAXGROWTH_INLINE Vec max(Vec a, Vec b) { return a > b ? a : b; }
MAXGROWTH_INLINE Vec min(Vec a, Vec b) { return a < b ? a : b; }
MAXGROWTH_INLINE unsigned set_lanes(Mask mask) {
    unsigned set = 0;
    for (std::size_t k = 0; k < width; ++k) {
        set |= static_cast<unsigned>(mask[k] & 1) << k;
    }
    return set;
}
#endif
MAXGROWTH_INLINE Vec spread(const double* from, unsigned set) {
    Vec dealt{};
    for (std::size_t k = 0; k < width; ++k) {
        dealt[k] = from[bit_counts[set & ((1U << k) - 1)]];
    }
    return dealt;
}
MAXGROWTH_INLINE Vec packed(Vec values, unsigned set) {
    Vec front{};
    for (std::size_t k = 0; k < width; ++k) {
        front[k] = values[nth_set_lane[set][k] % width];
    }
    return front;
}
#endif

MAXGROWTH_INLINE Vec sqrt(Vec x) {
#if MAXGROWTH_INTRINSICS && MAXGROWTH_VECTOR_WIDTH == 8
    return _mm512_maskz_sqrt_pd(0xFF, x);
#elif MAXGROWTH_INTRINSICS && MAXGROWTH_VECTOR_WIDTH == 4
    return _mm256_sqrt_pd(x);
#elif MAXGROWTH_INTRINSICS
    return _mm_sqrt_pd(x);
#else
    MAXGROWTH_EACH(k, width) { x[k] = __builtin_sqrt(x[k]); }
    return x;
#endif
}

MAXGROWTH_INLINE bool any(Mask mask) { return set_lanes(mask) != 0; }

// Whether, in any lane, the value at `rank` plus `lift` is above `level`.
MAXGROWTH_INLINE bool any_above(const double* rank, double lift, const Vec (&level)[parts]) {
    Mask above{};
    MAXGROWTH_EACH(p, parts) { above |= load(rank + p * width) + lift > level[p]; }
    return any(above);
}

inline constexpr std::uint64_t bits_of_one = std::bit_cast<std::uint64_t>(1.0);

// x = 2^e m with m near 1, and log m = 2 atanh(s) with s = (m - 1) / (m + 1). The polynomials
// here and in exp are Chebyshev fits, with errors below 2e-17.
struct Reduced {
    Vec e, s;
};

MAXGROWTH_INLINE Reduced begin_log(Vec x) {
    constexpr auto root_half = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    constexpr std::uint64_t mantissa = (std::uint64_t{1} << 52) - 1;
    const Bits moved = as<Bits>(x) + (bits_of_one - root_half);
    const Vec e = as<Vec>((moved >> 52) | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
    const Vec m = as<Vec>((moved & mantissa) + root_half);
    return {e, (m - 1.0) / (m + 1.0)};
}

MAXGROWTH_INLINE Vec finish_log(Reduced x) {
    const Vec z = x.s * x.s;
    const Vec z2 = z * z;
    const Vec low =
        (2.0 + z * 0.666666666666667) + z2 * (0.3999999999989889 + z * 0.28571428626253836);
    const Vec high = (0.22222211089379496 + z * 0.1818289243253687) +
                     z2 * (0.15331611722055008 + z * 0.14617807153417325);
    return x.e * std::numbers::ln2 + x.s * (low + (z2 * z2) * high);
}

MAXGROWTH_INLINE Vec log(Vec x) { return finish_log(begin_log(x)); }

// x = k log 2 + r with |r| < 0.35.
MAXGROWTH_INLINE Vec exp(Vec x) {
    constexpr double rounder = 0x1.8p52;
    x = min(max(x, splat(-700)), splat(700));
    const Vec rounded = x * std::numbers::log2e + rounder;
    const Vec k = rounded - rounder;
    const Vec r = (x - k * 0x1.62e42feep-1) - k * 0x1.a39ef35793c76p-33;
    const Vec r2 = r * r;
    const Vec r4 = r2 * r2;
    const Vec low = (0.5000000000000001 + r * 0.16666666666666669) +
                    r2 * (0.041666666666623824 + r * 0.008333333333330039);
    const Vec middle = (0.0013888888917367081 + r * 0.00019841269863171557) +
                       r2 * (2.4801521057868204e-05 + r * 2.7557268276905696e-06);
    const Vec high = 2.7620201591031547e-07 + r * 2.5100472505694996e-08;
    const Vec series = 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)));
    return as<Vec>(as<Bits>(series) + (as<Bits>(rounded) << 52));
}

// Kernels over whole arrays: random numbers, logarithms and range checks.

// Replaces each x by offset + scale log x. Two short passes keep more divisions in flight than
// one long one.
inline void scaled_log(std::span<double> values, double offset, double scale) {
    constexpr std::size_t strip = 32;
    double* at = values.data();
    std::size_t left = values.size();
    while (left >= width) {
        const std::size_t count = left / width < strip ? left / width : strip;
        Reduced reduced[strip];
        for (std::size_t i = 0; i < count; ++i) {
            reduced[i] = begin_log(load(at + i * width));
        }
        for (std::size_t i = 0; i < count; ++i, at += width, left -= width) {
            store(at, offset + scale * finish_log(reduced[i]));
        }
    }
    for (; left > 0; --left, ++at) {
        *at = offset + scale * log(splat(*at))[0];
    }
}

inline void log_each(std::span<double> values) { scaled_log(values, 0, 1); }

inline void exp_each(std::span<double> values) {
    std::size_t i = 0;
    for (; i + width <= values.size(); i += width) {
        store(values.data() + i, exp(load(values.data() + i)));
    }
    for (; i < values.size(); ++i) {
        values[i] = exp(splat(values[i]))[0];
    }
}

// One vector's worth of the generators, in registers.
struct Words {
    Bits a, b, c, counter;

    MAXGROWTH_INLINE static Words of(const Generators& state, std::size_t part) {
        return {load<Bits>(state.a.data() + part * width),
                load<Bits>(state.b.data() + part * width),
                load<Bits>(state.c.data() + part * width), Bits{} + state.counter};
    }

    // The counter is shared, so the caller advances it.
    MAXGROWTH_INLINE void save(Generators& state, std::size_t part) const {
        store(state.a.data() + part * width, a);
        store(state.b.data() + part * width, b);
        store(state.c.data() + part * width, c);
    }

    MAXGROWTH_INLINE Bits next() {
        const Bits word = a + b + counter;
        a = b ^ (b >> 11);
        b = c + (c << 3);
        c = ((c << 24) | (c >> 40)) + word;
        counter += 1;
        return word;
    }
};

template <class Value, class Convert>
MAXGROWTH_INLINE void generate(Generators& state, std::span<Value> out, Convert convert) {
    Words words[parts];
    MAXGROWTH_EACH(p, parts) { words[p] = Words::of(state, p); }
    const std::size_t whole = out.size() / lanes * lanes;
    std::array<Value, lanes> spare{};
    for (std::size_t i = 0; i < out.size(); i += lanes) {
        Value* to = i < whole ? out.data() + i : spare.data();
        MAXGROWTH_EACH(p, parts) { store(to + p * width, convert(words[p].next())); }
    }
    MAXGROWTH_EACH(p, parts) { words[p].save(state, p); }
    state.counter += divide_up(out.size(), lanes);
    std::copy_n(spare.data(), out.size() - whole, out.data() + whole);
}

// These three turn a generator's word into an output.
struct Unchanged {
    MAXGROWTH_INLINE Bits operator()(Bits word) const { return word; }
};

// (k + 1/2) / 2^52 is exact, and never 0 or 1.
struct ToUniform {
    MAXGROWTH_INLINE Vec operator()(Bits word) const {
        return as<Vec>((word >> 12) | bits_of_one) - (1 - 0x1p-53);
    }
};

struct ToInterval {
    double offset, scale;
    MAXGROWTH_INLINE Vec operator()(Bits word) const { return offset + scale * ToUniform{}(word); }
};

inline void fill_bits(Generators& state, std::span<std::uint64_t> out) {
    generate(state, out, Unchanged{});
}

inline void fill_uniform(Generators& state, std::span<double> out, double offset, double scale) {
    generate(state, out, ToInterval{offset, scale});
}

// Keeps each value with probability p, and otherwise makes it no_edge.
inline void dilute(Generators& state, std::span<double> values, double p) {
    constexpr std::size_t strip = 32 * lanes;
    alignas(64) double coins[strip];
    for (; !values.empty(); values = values.subspan(smaller(values.size(), strip))) {
        const std::size_t count = smaller(values.size(), strip);
        generate(state, std::span(coins, count), ToUniform{});
        std::size_t i = 0;
        for (; i + width <= count; i += width) {
            store(&values[i], load(coins + i) <= p ? load(&values[i]) : splat(no_edge));
        }
        for (; i < count; ++i) {
            values[i] = coins[i] <= p ? values[i] : no_edge;
        }
    }
}

inline void fill_exponential(Generators& state, std::span<double> out, double offset,
                             double scale) {
    generate(state, out, ToUniform{});
    scaled_log(out, offset, -scale);
}

// The same law from a third of the logarithms: the sum of three exponentials is minus the logarithm
// of a product of uniforms, and two more uniforms cut it into independent parts. Those two share a
// word, since the sum that they multiply has all the digits. It makes 3 Sums values, and keeps the
// first Kept.
template <std::size_t Sums, std::size_t Kept>
MAXGROWTH_INLINE void exponential_triples(Words (&words)[parts], double* out, double offset,
                                          double scale) {
    constexpr std::uint64_t cut_bits = ((std::uint64_t{1} << 32) - 1) << 20;
    double products[Sums];
    std::uint64_t cuts[Sums];
    for (std::size_t i = 0; i < Sums; i += lanes) {
        MAXGROWTH_EACH(p, parts) {
            Vec product = ToUniform{}(words[p].next());
            product *= ToUniform{}(words[p].next());
            store(products + i + p * width, product * ToUniform{}(words[p].next()));
            store(cuts + i + p * width, words[p].next());
        }
    }
    // Short passes keep more divisions in flight than one long one.
    Reduced sums[Sums / width];
    for (std::size_t i = 0; i < Sums; i += width) {
        sums[i / width] = begin_log(load(products + i));
    }
    for (std::size_t i = 0; i < Sums; i += width) {
        store(products + i, -scale * finish_log(sums[i / width]));
    }
    for (std::size_t i = 0; i < Sums; i += width) {
        const Vec sum = load(products + i);
        const Bits word = load<Bits>(cuts + i);
        const Vec one = as<Vec>((word >> 12 & cut_bits) | bits_of_one);
        // Half a step aside, so that the middle part is never 0.
        const Vec other = as<Vec>((word << 20 & cut_bits) | (bits_of_one | 1 << 19));
        const Vec low = min(one, other) - (1 - 0x1p-34);
        const Vec high = max(one, other) - (1 - 0x1p-34);
        store(out + i, offset + sum * low);
        store(out + Sums + i, offset + sum * (high - low));
        if (2 * Sums + i < Kept) {
            store(out + 2 * Sums + i, offset + sum * (1.0 - high));
        }
    }
}

inline void fill_exponential_triples(Generators& state, std::span<double> out, double offset,
                                     double scale) {
    constexpr std::size_t many = 24 * lanes, few = 8 * lanes;  // a schedule asks for few at a time
    Words words[parts];
    MAXGROWTH_EACH(p, parts) { words[p] = Words::of(state, p); }
    for (; out.size() >= many; out = out.subspan(many)) {
        exponential_triples<many / 3, many>(words, out.data(), offset, scale);
    }
    for (; out.size() >= few; out = out.subspan(few)) {
        exponential_triples<3 * lanes, few>(words, out.data(), offset, scale);
    }
    MAXGROWTH_EACH(p, parts) { words[p].save(state, p); }
    state.counter = words[0].counter[0];
    if (!out.empty()) {
        fill_exponential(state, out, offset, scale);
    }
}

// False if any value is NaN.
inline bool all_within(std::span<const double> values, double low, double high) {
    Mask inside = ~Mask{};
    std::size_t i = 0;
    for (; i + width <= values.size(); i += width) {
        const Vec x = load(values.data() + i);
        inside &= (x >= low) & (x <= high);
    }
    for (; i < values.size(); ++i) {
        inside &= (splat(values[i]) >= low) & (splat(values[i]) <= high);
    }
    return !any(~inside);
}

inline constexpr ArrayKernels array_kernels{
    fill_bits, fill_uniform, fill_exponential, fill_exponential_triples,
    dilute,    log_each,     exp_each,         all_within,
};

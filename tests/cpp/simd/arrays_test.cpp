#include <cmath>

#include "every_width.hpp"

namespace maxgrowth::detail {
namespace {

TEST_AT_EVERY_WIDTH(ArrayKernels);

simd::Generators some_generators() {
    simd::Generators state;
    for (std::size_t k = 0; k < lanes; ++k) {
        state.a[k] = 1 + k;
        state.b[k] = 2;
        state.c[k] = 3;
    }
    return state;
}

TEST_P(ArrayKernels, EachLaneIsSfc64) {
    auto state = some_generators();
    std::vector<std::uint64_t> words(803);
    GetParam().arrays.bits(state, words);
    // Word 99 of numpy.random.SFC64 from the state (1, 2, 3, 1).
    EXPECT_EQ(words[99 * lanes], 10490037592549433249U);
    auto scalar = some_generators();
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::size_t k = i % lanes;
        const std::uint64_t word = scalar.a[k] + scalar.b[k] + 1 + i / lanes;
        scalar.a[k] = scalar.b[k] ^ (scalar.b[k] >> 11);
        scalar.b[k] = 9 * scalar.c[k];
        scalar.c[k] = std::rotl(scalar.c[k], 24) + word;
        ASSERT_EQ(words[i], word) << i;
    }
}

TEST_P(ArrayKernels, UniformsAvoidZeroAndOne) {
    simd::Generators state;
    state.counter = 0;
    state.a[1] = UINT64_MAX;
    std::array<double, 2> ends{};
    GetParam().arrays.uniform(state, ends, 0, 1);
    EXPECT_EQ(ends[0], 0x1p-53);
    EXPECT_EQ(ends[1], 1 - 0x1p-53);
}

TEST_P(ArrayKernels, ExponentialsAreLogarithmsWithTheSameBitsAtEveryWidth) {
    std::vector<double> uniforms(10'003), exponentials(10'003), baseline(10'003);
    std::array states{some_generators(), some_generators(), some_generators()};
    GetParam().arrays.uniform(states[0], uniforms, 0, 1);
    GetParam().arrays.exponential(states[1], exponentials, 0, 1);
    every_width()[0].arrays.exponential(states[2], baseline, 0, 1);
    EXPECT_EQ(exponentials, baseline);
    for (std::size_t i = 0; i < uniforms.size(); ++i) {
        ASSERT_NEAR(exponentials[i], -std::log(uniforms[i]), 7e-16 * exponentials[i]);
    }
}

TEST_P(ArrayKernels, ExponentialsInTriplesAreIndependentExponentials) {
    struct Call {
        std::size_t size, apart, triples;  // the parts of a triple lie `apart`
    };
    for (const auto [size, apart, triples] : {Call{197, 64, 64}, Call{64, 24, 16}}) {
        constexpr std::size_t in_all = 128'000;
        std::vector<double> values(size), baseline(size);
        std::array states{some_generators(), some_generators()};
        const auto plain = every_width()[0].arrays.exponential_triples;
        // The three that share a logarithm fall evenly into a cube of quartiles.
        std::array<double, 64> cells{};
        for (std::size_t call = 0; call < in_all / triples; ++call) {
            GetParam().arrays.exponential_triples(states[0], values, 1, 2);
            plain(states[1], baseline, 1, 2);
            ASSERT_EQ(values, baseline);
            ASSERT_GT(*std::min_element(values.begin(), values.end()), 1);
            for (std::size_t i = 0; i < triples; ++i) {
                std::size_t cell = 0;
                for (std::size_t part = 0; part < 3; ++part) {
                    const double value = values[part * apart + i];
                    cell = 4 * cell + static_cast<std::size_t>(4 * std::exp((1 - value) / 2));
                }
                ++cells.at(cell);
            }
        }
        const double expected = static_cast<double>(in_all) / cells.size();
        for (const double count : cells) {
            EXPECT_NEAR(count, expected, 4 * std::sqrt(expected));
        }
    }
}

TEST_P(ArrayKernels, ExpAndLogMatchTheStandardLibrary) {
    std::vector<double> values;
    for (int i = -4999; i < 5000; ++i) {
        values.push_back(0.14 * i);
    }
    auto powers = values;
    GetParam().arrays.exp(powers);
    auto logs = powers;
    GetParam().arrays.log(logs);
    for (std::size_t i = 0; i < values.size(); ++i) {
        ASSERT_NEAR(powers[i], std::exp(values[i]), 5e-16 * powers[i]);
        ASSERT_NEAR(logs[i], std::log(powers[i]), 7e-16 * std::abs(logs[i]));
    }
}

TEST_P(ArrayKernels, RangeCheckFindsABadValueAnywhere) {
    for (std::size_t at = 0; at < 19; ++at) {
        std::vector<double> values(19, no_edge);
        values[at] = 1;
        EXPECT_TRUE(GetParam().arrays.all_within(values, no_edge, 1));
        for (const double bad : {std::nan(""), 1.5, infinity}) {
            values[at] = bad;
            EXPECT_FALSE(GetParam().arrays.all_within(values, no_edge, 1));
        }
    }
}

TEST(Dispatch, AnUnknownInstructionSetIsAnError) {
    EXPECT_EQ(simd::choose("baseline"), simd::InstructionSet::baseline);
    EXPECT_THROW(simd::choose("sse9"), std::invalid_argument);
}

}  // namespace
}  // namespace maxgrowth::detail

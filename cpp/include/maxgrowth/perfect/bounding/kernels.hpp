// The vector kernels of the bounding chain, in which each lane makes a draw of its own.
#pragma once

#include "maxgrowth/perfect/bounding/stage.hpp"
#include "maxgrowth/simd/vectors.hpp"

namespace maxgrowth::detail::simd {

// One stage for many draws. A column holds one number for each draw, and may be read `lanes`
// numbers past its end. A row is adjacent columns: its extras, and then its charges by rank.
struct BoundingRun {
    // The draws whose chains take turns, step by step. They hide each other's latency.
    static constexpr std::size_t strip = 64;

    const double* const* rows;  // [k] for the time -k
    std::size_t count;          // of draws
    Stage stage;
    std::size_t extras;      // columns before the charges
    bool has_vertex_charge;  // in the first of them
    bool has_supremum;       // in the last; otherwise every row has the one below
    double supremum;
    double* scratch;           // room for `scratch_size` numbers
    double* values;            // a column: the draws that finish are in it afterwards
    std::uint8_t* unfinished;  // `count` bytes, for `pack` alone to read

    static std::size_t scratch_size(Stage stage) { return strip * (2 * stage.ranks + 1); }
};

struct BoundingKernels {
    // Returns how many draws are unfinished.
    std::size_t (*run)(const BoundingRun&);
    // Copies the unfinished draws of so many columns, in order. It may write `lanes` numbers past
    // the end of each.
    void (*pack)(const BoundingRun&, const double* from, std::size_t columns, double* to,
                 std::size_t unfinished);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/perfect/bounding/kernels.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::BoundingKernels& bounding_kernels(
    simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, bounding_kernels);
}

}  // namespace maxgrowth::detail

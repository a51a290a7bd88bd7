// The vector kernels of the smoothed estimator. The .inl files describe each.
#pragma once

#include "maxgrowth/simd/vectors.hpp"
#include "maxgrowth/smoothed/kernel_data.hpp"

namespace maxgrowth::detail::simd {

// Each works on eight states, but for the last.
struct FrontKernels {
    void (*tabulated_products)(const CdfTable&, Snapshot, const double* shifts, double* products);
    void (*tabulated_sums)(const CdfTable&, Snapshot offers, const double* chances,
                           const double* shifts, double* sums);
    void (*sum_top_particles)(Softmax, Snapshot, TopParticles&);
    void (*integrate)(double beta, const TopParticles&, const Nodes&, const Interpolation&, Shares,
                      Lanes& log_rise);
    void (*integrate_square)(double beta, const TopParticles&, const Nodes&, const Interpolation&,
                             const double* values, double centre, Lanes& square);
    void (*expected_rise)(const Polynomial&, const TopParticles&, Shares, double* values,
                          Lanes& rise);
    void (*monomial_rises)(const Polynomial&, const TopParticles&, Shares, double* rises,
                           std::size_t apart);
    void (*add_products)(const double* columns, std::size_t count, std::size_t length,
                         double* gram);
};

}  // namespace maxgrowth::detail::simd

#define MAXGROWTH_KERNEL_SOURCE "maxgrowth/smoothed/kernels.inl"
#include "maxgrowth/simd/each_set.inl"

namespace maxgrowth::detail {

inline const simd::FrontKernels& front_kernels(simd::InstructionSet set = simd::active_set()) {
    return MAXGROWTH_KERNELS_OF(set, front_kernels);
}

}  // namespace maxgrowth::detail

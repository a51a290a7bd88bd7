// The smoothed estimator's kernels, for one instruction set.

#include "maxgrowth/smoothed/fitted_front.inl"
#include "maxgrowth/smoothed/landing_cdf.inl"
#include "maxgrowth/smoothed/polynomial.inl"

inline constexpr FrontKernels front_kernels{
    tabulated_products, tabulated_sums,  sum_top_particles, integrate,
    integrate_square,   expected_rise<>, monomial_rises,    add_products,
};

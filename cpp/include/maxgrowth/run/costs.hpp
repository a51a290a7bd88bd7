// Nominal costs, in nanoseconds. Plans go by these and never by a clock, so that a seed repeats
// every choice. They were tuned on a Zen 3 with AVX2, and only their ratios matter much.
// `make bench` prints each beside what it measures.
#pragma once

#include <array>
#include <string_view>

namespace maxgrowth::detail {

// clang-format off
#define MAXGROWTH_NOMINAL_COSTS(COST)                                                              \
    /* A value of a law: a draw, or one of its functions. */                                       \
    COST(constant_draw, 0.2)                                                                       \
    COST(uniform_draw, 0.5)                                                                        \
    COST(draw, 1.5)                  /* of a law that does not say */                              \
    COST(large_table_draw, 6)        /* from atoms that overflow the cache */                      \
    COST(gumbel_draw, 3)                                                                           \
    COST(piecewise_draw, 8)          /* by a quantile function in polynomial pieces */             \
    COST(pert_draw, 6) \
    COST(pert_cdf, 150) \
    COST(pert_quantile, 900) \
    COST(gamma_draw, 14) \
    COST(gamma_cdf, 80) \
    COST(gamma_quantile, 400) \
    COST(plugin_draw, 5)                                                                           \
    COST(callback_draw, 7)                                                                         \
    COST(scipy_draw, 25)                                                                           \
    COST(linear_function, 1)                                                                       \
    COST(exponential_function, 3)                                                                  \
    COST(gumbel_function, 6)                                                                       \
    COST(function, 10)               /* of a law that does not say */                              \
    COST(tabulated_cdf, 60)                                                                        \
    COST(plugin_function, 20)                                                                      \
    COST(callback_function, 15)                                                                    \
    COST(scipy_formula, 50)                                                                        \
    COST(scipy_search, 500000)       /* by quadrature or a root search */                          \
    /* A step of a forward chain, apart from its draws. */                                         \
    COST(single_step, 35)                                                                          \
    COST(insertion, 0.5)             /* times the root of the ranks that a scan passes */          \
    COST(dense_rank, 2)                                                                            \
    COST(sparse_edge, 8)                                                                           \
    COST(record, 10)                                                                               \
    COST(packed_step, 5)                                                                           \
    COST(unpacking, 400)             /* when a packed front moves */                               \
    COST(level_step, 16)                                                                           \
    COST(lane_step, 2)                                                                             \
    COST(lane_rank, 0.5)                                                                           \
    COST(diluted_lane_rank, 1.2)                                                                   \
    COST(regime, 3) /* drawing the next, and dealing its charges */ \
    COST(slab_insertion, 14) /* into another row's system */ \
    COST(slab_level_insertion, 4) \
    COST(graph_start, 30)                                                                          \
    /* A scenario of a schedule, apart from its draws. */ \
    COST(scheduled_task, 1) /* and as much again for each link */ \
    COST(risk_effect, 0.1) /* a factor or a delay, for each task */ \
    /* A row of the past. */                                                                       \
    COST(level_row, 12)                                                                            \
    COST(remembered_row, 16)                                                                       \
    COST(state_row, 15)              /* in the draw of a whole state */                            \
    COST(labelled_level_step, 22) /* of merging geodesics, on average over a draw */ \
    COST(labelled_move, 0.2) /* for each rank that an insertion passes */ \
    /* A draw of the bounding chain. */ \
    COST(bounding_stage, 1.5) \
    COST(bounding_row, 0.5) \
    COST(bounding_rank, 0.5) \
    COST(packed_charge, 0.15) \
    COST(coin, 1) /* for whether an edge is there */ \
    COST(dealt_charge, 1.5) /* from a regime's own law */ \
    /* A leap of one wave of the hybrid method. */ \
    COST(wave_tip, 120) \
    COST(adaptive_leap, 15) \
    COST(wave_level, 1.4) /* for each generation */ \
    COST(wave_jump, 0.07) /* for each of those */ \
    /* A state of the smoothed estimator. */ \
    COST(front_rank, 1.5) /* for a top particle, or for placing a particle in the table */ \
    COST(front_factor, 0.13) /* for a particle at a node */ \
    COST(front_node, 1.2) \
    COST(front_moment, 0.13) /* for a node and a point of the interpolation */ \
    COST(front_point, 2) \
    COST(front_term, 0.06) /* for a monomial at a point */ \
    COST(front_product, 0.1) /* for a pair of monomials in a fit */ \
    COST(exact_factor, 5) /* beside the law's own cdf */ \
    COST(copied_rank, 1.5) /* from a chain that is not in lanes */ \
    COST(atom_outcome, 30) \
    COST(atom_offer, 1) /* for an outcome and an occupied position */ \
    /* The least fit, for each step of a time scale. It mostly follows forced events. */ \
    COST(fit_steps_with_atoms, 450) /* times the cost of a step */ \
    COST(fit_steps_with_quadrature, 1000) /* the same */ \
    COST(fit_exact_forms, 140000) \
    /* A bracket. */                                                                               \
    COST(bracket_step, 110)          /* finding where one outcome leads */                         \
    COST(bracket_sweep, 2)           /* for each outcome */                                        \
    COST(bracket_candidate, 100)
// clang-format on

namespace cost {

#define MAXGROWTH_DEFINE(name, nanoseconds) inline constexpr double name = nanoseconds;
MAXGROWTH_NOMINAL_COSTS(MAXGROWTH_DEFINE)
#undef MAXGROWTH_DEFINE

// Multiples of other costs, for the smoothed estimator.
inline constexpr double times_for_the_variance = 3;
inline constexpr double times_for_an_unbounded_fit = 1.8;  // which has more events

// A cost with its name, for the benchmarks.
struct Entry {
    std::string_view name;
    double nanoseconds;
};

#define MAXGROWTH_LIST(name, nanoseconds) Entry{#name, nanoseconds},
inline constexpr std::array table{MAXGROWTH_NOMINAL_COSTS(MAXGROWTH_LIST)};
#undef MAXGROWTH_LIST

}  // namespace cost

}  // namespace maxgrowth::detail

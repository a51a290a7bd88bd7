// Perfect draws, from a model or from given charges, and the cost of Algorithm 1.
#pragma once

#include "maxgrowth/complexity.hpp"
#include "maxgrowth/perfect/draw.hpp"
#include "maxgrowth/perfect/options.hpp"
#include "model.hpp"

namespace maxgrowth::detail {

template <Model M>
class PerfectSampler;

namespace compiled {

// A PerfectSampler, and what its plan says.
class Sampler {
public:
    Sampler(const AnyModel& model, const PerfectOptions& options, double past_bytes,
            std::uint64_t seed, Control& control);

    std::string algorithm() const;
    std::string reason() const;
    double cost() const;
    double memory() const;

    void fill_values(std::span<double> out, const Execution& execution) const;
    void fill_depths(std::span<std::int64_t> out, const Execution& execution) const;
    EstimatorPointer estimator(Control& control) const;

private:
    std::shared_ptr<const PerfectSampler<AnyModel>> held_;
};

std::uint64_t deepest_past(const AnyModel& model, std::optional<std::uint64_t> asked, double bytes);

// The cost of Algorithm 1 at one ell.
struct CostAtEll {
    double ell;
    Complexity moments;
    bool can_couple;
};

// At the best ell, unless one is given.
CostAtEll triangular_cost(const AnyModel& model, const std::vector<Atom>& atoms,
                          std::optional<double> ell);

// For these two, charges[k * columns + j] is w_{j+1}(-k).
Draw replay(std::span<const double> charges, std::size_t columns, double supremum,
            const PerfectOptions& options, const Control& control);
std::vector<bool> events_that_hold(std::span<const double> charges, std::size_t columns, double ell,
                                   double supremum);

}  // namespace compiled
}  // namespace maxgrowth::detail

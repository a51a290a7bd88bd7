#include "perfect.hpp"

#include "maxgrowth/perfect/bounding/replay.hpp"
#include "maxgrowth/perfect/given_past.hpp"
#include "maxgrowth/perfect/perfect_estimator.hpp"
#include "maxgrowth/perfect/triangular_costs.hpp"
#include "shared_tails.hpp"

namespace maxgrowth::detail::compiled {

Sampler::Sampler(const AnyModel& model, const PerfectOptions& options, double past_bytes,
                 std::uint64_t seed, Control& control)
    : held_(std::make_shared<PerfectSampler<AnyModel>>(model, options, seed, control, past_bytes)) {
}

std::string Sampler::algorithm() const { return held_->plan().algorithm; }
std::string Sampler::reason() const { return held_->plan().reason; }
double Sampler::cost() const { return held_->plan().cost; }
double Sampler::memory() const { return held_->plan().memory; }

void Sampler::fill_values(std::span<double> out, const Execution& execution) const {
    held_->fill_values(out, execution);
}

void Sampler::fill_depths(std::span<std::int64_t> out, const Execution& execution) const {
    held_->fill_depths(out, execution);
}

EstimatorPointer Sampler::estimator(Control& control) const {
    return std::make_unique<PerfectEstimator<AnyModel>>(*held_, control);
}

std::uint64_t deepest_past(const AnyModel& model, std::optional<std::uint64_t> asked,
                           double bytes) {
    return past_depth(model, asked, bytes);
}

CostAtEll triangular_cost(const AnyModel& model, const std::vector<Atom>& atoms,
                          std::optional<double> ell) {
    const TriangularCosts costs(model, atoms);
    const double chosen = ell ? *ell : costs.best_ell();
    return {chosen, costs.at(chosen), costs.can_couple(chosen)};
}

Draw replay(std::span<const double> charges, std::size_t columns, double supremum,
            const PerfectOptions& options, const Control& control) {
    if (options.algorithm == Algorithm::bounding) {
        return replay_bounding(charges, columns, supremum, control);
    }
    GivenPast past(charges, columns, supremum, control);
    return options.ell ? AlgorithmOne(past, *options.ell, UINT64_MAX).draw()
                       : Sandwich(past, UINT64_MAX).draw();
}

std::vector<bool> events_that_hold(std::span<const double> charges, std::size_t columns, double ell,
                                   double supremum) {
    return triangular_events(charges, columns, {ell, supremum});
}

}  // namespace maxgrowth::detail::compiled

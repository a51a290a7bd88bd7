// sigma^2 of the central limit theorem for M_n.
//
// The variance of the advance in m stationary steps is m sigma^2 + b, up to a term that fades
// quickly in m. So m sigma^2 is the variance of one stretch plus twice its covariance with the
// next, in which b cancels. Differences of two independent chains have mean 0, so C is not needed.
#pragma once

#include "maxgrowth/chains/stationary.hpp"
#include "maxgrowth/tails/rare_steps.hpp"

namespace maxgrowth::detail {

// The profile of any estimator of sigma^2 on these chains.
template <Model M>
Profile variance_profile(const Stationary<M>& chains) {
    chains.tails().require_finite_variance();
    constexpr std::uint64_t longest_memory = 1ULL << 56;  // a run is some tens of these
    if (chains.memory_span() > longest_memory) {
        throw WorkLimitError(
            "the variance is out of reach: moves of the front or changes of regime are so rare "
            "that no run could span enough of them");
    }
    Profile profile{.unit = chains.model().unit() * chains.model().unit()};
    if (!(profile.unit > 0 && profile.unit < infinity)) {
        throw LawError("the variance is beyond the range of a float; rescale the law");
    }
    chains.describe(profile);
    profile.unbiased = false;  // correlations at long lags, far below the error bar, are left out
    profile.shortfall = 0;
    return profile;
}

// A unit is a pair of chains, and its length counts the steps of both.
template <Model M>
class ForwardVariance final : public Estimator {
public:
    explicit ForwardVariance(Stationary<M> chains)
        : chains_(std::move(chains)), rare_(chains_.model(), chains_.tails()) {
        profile_ = variance_profile(chains_);
        profile_.start_cost *= 2;
        profile_.memory *= 2;
    }

    Layout layout(std::uint64_t n) const override {
        constexpr std::uint64_t fewest_stretches = 16;  // with fewer, a pair's value is too skewed
        const std::uint64_t stretch = chains_.memory_span();
        Layout pairs =
            lay_out(chains_.plan(), divide_up(n, 2), 2 * profile_.step_cost, profile_.start_cost,
                    chains_.perfect_start(), fewest_stretches * static_cast<double>(stretch));
        pairs.length = 2 * stretch * larger(divide_up(pairs.length, stretch), fewest_stretches);
        return pairs;
    }

    Summary run(const Layout& layout, std::uint64_t stage, std::uint64_t block,
                Control& control) const override {
        const std::uint64_t stretch = chains_.memory_span();
        const std::uint64_t stretches = larger(layout.length / (2 * stretch), 2);
        Context context(chains_.stream(stage, block), control);
        const auto one = chains_.started(context);
        const auto other = chains_.started(context);
        std::vector<double> previous(one->width());
        std::vector<double> sums(one->width());
        const auto count = static_cast<double>(stretches);
        for (std::uint64_t i = 0; i < stretches; ++i) {
            const auto ahead = advance(*one, [&] { one->run(stretch); });
            const auto behind = advance(*other, [&] { other->run(stretch); });
            for (std::size_t k = 0; k < sums.size(); ++k) {
                const double gap = ahead[k] - behind[k];
                sums[k] += gap * (gap / count + 2 * std::exchange(previous[k], gap) / (count - 1));
            }
        }
        for (double& sum : sums) {
            sum /= 2 * static_cast<double>(stretch);
        }
        return {Moments::of(sums)};
    }

    Allowance allowance(double /*mean*/, double n) const override {
        return rare_.of_variance(n, chains_.plan().switching);
    }

private:
    Stationary<M> chains_;
    RareSteps rare_;
};

}  // namespace maxgrowth::detail

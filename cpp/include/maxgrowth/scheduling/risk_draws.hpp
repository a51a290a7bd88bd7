// Draws whether each risk happens, and its effects, from streams that belong to its name.
#pragma once

#include <deque>

#include "maxgrowth/scheduling/draw_list.hpp"

namespace maxgrowth::detail {

// What a risk draws in a scenario depends only on the seed, its name and the scenario's number. So
// two runs that differ in one risk share all their other draws. It must not outlive its arguments.
template <ChargeSampler Law>
class RiskDraws {
public:
    // The streams start anew after so many scenarios, so a block must start at a multiple of it.
    static constexpr std::size_t period = 32 * simd::Strip::length;

    RiskDraws(const Project<Law>& project, const DrawList<Law>& draws, std::uint64_t seed,
              std::size_t first_scenario, Control& control)
        : project_(project), draws_(draws), control_(control), seed_(seed), next_(first_scenario) {}

    // For the next strip: two rows for each risk, of its factors and of its delays.
    void fill(double* rows) {
        if (next_ % period == 0) {
            start_streams();
        }
        next_ += length;
        std::array<double, length> coins{};
        for (std::size_t risk = 0; risk < streams_.size(); ++risk) {
            Streams& own = streams_[risk];
            double *const factors = rows + 2 * risk * length, *const delays = factors + length;
            own.factors.fill(std::span(draws_.effects).subspan(2 * risk, 1), factors);
            own.delays.fill(std::span(draws_.effects).subspan(2 * risk + 1, 1), delays);
            own.coins.fill_uniform(coins);
            const double probability = project_.risks[risk].probability;
            for (std::size_t i = 0; i < length; ++i) {
                factors[i] = coins[i] < probability ? factors[i] : 1;
                delays[i] = coins[i] < probability ? delays[i] : 0;
            }
        }
    }

private:
    static constexpr std::size_t length = simd::Strip::length;

    // Each has a stream of its own, so another law for one leaves the other two as they were.
    struct Streams {
        Streams(const Project<Law>& project, StreamKey key, Control& control)
            : coins({key.seed, key.stage, 3 * key.block}),
              of_factors({key.seed, key.stage, 3 * key.block + 1}, control),
              of_delays({key.seed, key.stage, 3 * key.block + 2}, control),
              factors(project, of_factors, length, period),
              delays(project, of_delays, length, period) {}

        Rng coins;
        Context of_factors, of_delays;
        RowFiller<Law> factors, delays;
    };

    void start_streams() {
        streams_.clear();
        for (const std::uint64_t name : draws_.hashed_names) {
            streams_.emplace_back(project_, StreamKey{seed_, name, next_ / period}, control_);
        }
    }

    const Project<Law>& project_;
    const DrawList<Law>& draws_;
    Control& control_;
    std::uint64_t seed_;
    std::size_t next_;             // scenario
    std::deque<Streams> streams_;  // by risk; they point into themselves, so they must not move
};

}  // namespace maxgrowth::detail

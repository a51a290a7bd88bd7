// What every Monte Carlo method offers: it cuts n steps into blocks, and summarises each.
#pragma once

#include <vector>

#include "maxgrowth/run/control.hpp"
#include "maxgrowth/run/moments.hpp"

namespace maxgrowth::detail {

// C(F), or the variance sigma^2 of the normal limit.
enum class Quantity : std::uint8_t { constant, variance };

// `units` independent values (draws or chains) of `length` steps, `per_block` to a block.
struct Layout {
    std::uint64_t units, per_block, length;

    std::uint64_t blocks() const { return divide_up(units, per_block); }
};

// Of a block, or of several merged. The first entry is the estimate, in engine units.
using Summary = std::vector<Moments>;

// What an error bar allows for the steps that a run has not met: how far they could lower and
// raise the total of its steps. "Error bars" in docs/methods.md derives it.
struct Allowance {
    double below = 0, above = 0;

    double worst() const { return larger(below, above); }
};

// What a caller needs to plan a run and to read its result. Values are in engine units.
struct Profile {
    double unit = 1;  // one engine unit of the estimate, in the user's
    bool unbiased = true;
    double step_cost = 0, start_cost = 0;  // nominal nanoseconds: for a step, and to start a unit
    double memory = 0;                     // bytes for each thread
    double least_pilot = 0;                // fewer steps would not show the variance of a long run
    double shortfall = 0;                  // about the most by which the expected value is too low
    double bias = 0;                       // the same, either way
    double ceiling = infinity;             // the most that the quantity can be
};

// A method that is ready to run on one law and seed. It is immutable, so threads share it.
class Estimator {
public:
    virtual ~Estimator() = default;

    const Profile& profile() const { return profile_; }

    // How a run of about n steps is cut up. It depends on the job alone.
    virtual Layout layout(std::uint64_t n) const = 0;

    // In nominal nanoseconds.
    double block_cost(const Layout& layout) const {
        return static_cast<double>(smaller(layout.per_block, layout.units)) *
               (profile_.start_cost + static_cast<double>(layout.length) * profile_.step_cost);
    }

    // One block, on the random stream that the seed, the stage and its index name.
    virtual Summary run(const Layout& layout, std::uint64_t stage, std::uint64_t block,
                        Control& control) const = 0;

    // For a run of n steps whose mean is `mean`.
    virtual Allowance allowance(double mean, double n) const = 0;

    // Throws if the summary of n steps shows that the law broke its contract.
    virtual void verify(const Summary& /*summary*/, std::uint64_t /*n*/) const {}

    // The lower end of an interval, or the least that the quantity can be if that is more.
    virtual double raised(double low) const { return low; }

protected:
    Profile profile_;
};

}  // namespace maxgrowth::detail

// Rare steps, and runs of steps, to force on a chain. They come from the law, and not from what a
// pilot happens to meet. The fit learns from the states that follow them, and the error bar allows
// for their effects. "Forced rare events" in docs/methods.md describes the five families.
#pragma once

#include <vector>

#include "maxgrowth/smoothed/cdf_grid.hpp"
#include "maxgrowth/smoothed/spacing.hpp"
#include "maxgrowth/tails/rare_steps.hpp"

namespace maxgrowth::detail {

struct RareEvent {
    std::vector<double> landings;  // of successive particles, each seen from the front of its time
    double steps_apart;            // about the fewest between two such events
    double jitter = 0;             // each landing moves by a random share of this

    void force(Bundle& bundle, Spacing& spacing, Rng& rng) const {
        spacing.after_event(landings.size());
        std::vector<double> offsets(bundle.width());
        for (const double landing : landings) {
            rng.fill_uniform(offsets, landing, jitter);
            bundle.place(offsets);
        }
    }
};

// What the chains usually do.
struct UsualMotion {
    double speed;         // roughly C, which is also where a usual particle lands
    double typical_move;  // of the front, when it moves
    double time_scale;    // the steps in which the state renews itself
};

// The events for one law. The arguments need live only through the constructor.
class RareEvents {
public:
    RareEvents(const RareSteps& rare, const CdfSource& law, UsualMotion usual) : usual_(usual) {
        // How far the highest and the lowest of n steps land from a usual one.
        const auto above = [&](double n) {
            return smaller(rare.of_speed(usual.speed, n).above, law.top - usual.speed);
        };
        const auto below = [&](double n) {
            return smaller(rare.of_speed(usual.speed, n).below, usual.speed - law.bottom);
        };
        add_single_steps(above, 1);
        add_single_steps(below, -1);
        if (usual.typical_move < sparse_steps * usual.speed) {
            add_clusters(law);
        }
        add_a_step_behind(law);
        add_runs_of_highs(usual.speed + above(common_steps));
        add_runs_of_lows(law, usual.speed - below(common_steps));
    }

    const std::vector<RareEvent>& for_the_fit() const { return fitted_; }

    // The fit does not see these, so they show how it behaves in states that it never met.
    const std::vector<RareEvent>& held_out() const { return held_out_; }

private:
    // A step is common if it comes once in this many.
    static constexpr double common_steps = 8;
    // A graph is sparse if its front takes more steps than this to move.
    static constexpr double sparse_steps = 8;
    // Each class of single steps is at least this many times as rare as the one before.
    static constexpr double rarity_ratio = 8;
    // Landings that differ by less than this share of their scale count as the same.
    static constexpr double negligible_share = 1.0 / 8;
    // No run meets a rarer event.
    static constexpr double longest_run = 1e14;

    // One step, ever further from a usual one, on the side `sign`. Rarities whose distances are
    // alike form a class, and its furthest landing stands for it.
    void add_single_steps(auto distance, double sign) {
        constexpr double alike = 1.5;
        constexpr int tries_in_a_wide_class = 3;
        const auto landing = [&](double n) { return usual_.speed + sign * distance(n); };
        double commonest = 1;  // of the class, in steps apart
        for (double rarest = rarity_ratio; commonest < longest_run; rarest *= rarity_ratio) {
            const double nearest = distance(rarest);
            while (rarest < longest_run && distance(rarest * rarity_ratio) <= alike * nearest) {
                rarest *= rarity_ratio;
            }
            const double furthest = landing(rarest);
            fitted_.push_back({{furthest}, commonest});
            // One landing would not stand for a wide class, so random ones within it are added.
            const double width = commonest > 1 ? landing(commonest) - furthest : 0;
            const double moves = std::abs(width) / usual_.typical_move;
            const int tries = moves > 1 ? tries_in_a_wide_class : moves > negligible_share ? 1 : 0;
            fitted_.insert(fitted_.end(), tries, {{furthest}, commonest, width});
            commonest = rarest;
        }
    }

    // Each single step again, two or more times among five. Those are held out. The fit gets runs
    // of random landings between that step and a usual one, which keep it tame in all such states.
    void add_clusters(const CdfSource& law) {
        constexpr std::size_t longest = 5;
        const double speed = usual_.speed;
        for (const RareEvent& single : std::vector(fitted_)) {
            const double landing = single.landings[0];
            // RareSteps doubles the chance of a low step, and the cdf may show it rarer still.
            const double apart =
                larger(2 * single.steps_apart,
                       1 / chance_of_lows(law, landing + negligible_share * speed, 1));
            const bool is_common =
                apart < common_steps / 2 || std::abs(landing - speed) < negligible_share * speed;
            if (single.jitter != 0 || is_common || apart * apart > longest_run) {
                continue;
            }
            // The bits of an odd number say which steps are the rare one.
            for (unsigned pattern = 0b11; pattern < 1U << longest; pattern += 2) {
                RareEvent cluster{{}, 1};
                for (unsigned rest = pattern; rest != 0; rest /= 2) {
                    cluster.landings.push_back(rest % 2 == 1 ? landing : speed);
                    cluster.steps_apart *= rest % 2 == 1 ? apart : 1;
                }
                held_out_.push_back(cluster);
            }
            for (std::size_t length = 2; length <= longest; ++length) {
                for (const double jitter : {speed - landing, (speed - landing) / 4}) {
                    fitted_.push_back({std::vector(length, landing), longest_run, jitter});
                }
            }
        }
    }

    // One typical move behind the front stands for all the landings that do not move it.
    void add_a_step_behind(const CdfSource& law) {
        if (law.bottom < 0) {
            const double landing = larger(law.bottom, -usual_.typical_move);
            fitted_.push_back({{landing}, 1 / chance_of_lows(law, 0, 1)});
        }
    }

    // Runs of a commonly high step, which leave the top particles far apart.
    void add_runs_of_highs(double high) {
        constexpr std::size_t longest = 8;
        if (usual_.time_scale > sparse_steps) {  // then any move of the front is a high step
            high = smaller(high, usual_.typical_move);
        }
        double apart = larger(common_steps, usual_.time_scale);
        for (std::size_t length = 2; length <= longest; length *= 2) {
            fitted_.push_back({std::vector(length, high), apart});
            for (std::size_t more = 0; more < length / 2; ++more) {
                apart *= common_steps;
            }
        }
    }

    // Runs of a commonly low step, which crowd the top particles. They grow rarer so fast that
    // each length is a class of its own.
    void add_runs_of_lows(const CdfSource& law, double low) {
        constexpr std::size_t longest = 12;
        const double about_as_low = low + negligible_share * usual_.typical_move;
        for (std::size_t length = 2; length <= longest; ++length) {
            const double apart = 1 / chance_of_lows(law, about_as_low, length);
            if (apart > common_steps && apart < longest_run) {
                fitted_.push_back({std::vector(length, low), apart});
            }
        }
    }

    // At most the chance that so many successive steps land this low. In each, the edges from all
    // the particles that the earlier ones left must be low too.
    static double chance_of_lows(const CdfSource& law, double low, std::size_t length) {
        if (!law.edges.empty()) {
            // Its edges share the vertex's charge, so only the front's own edge is counted.
            const Atom highest = std::ranges::max(law.edges, {}, &Atom::charge);
            law.cdf({&low, 1});
            return larger(std::pow(1 - highest.weight * (1 - low), static_cast<double>(length)),
                          0.5 / longest_run);
        }
        std::vector<double> below(length);
        for (std::size_t i = 0; i < length; ++i) {
            below[i] = low * static_cast<double>(i + 1);
        }
        law.cdf(below);
        double step = 1;
        double all = 1;
        for (const double miss : below) {
            all *= step *= miss;
        }
        return larger(all, 0.5 / longest_run);
    }

    UsualMotion usual_;
    std::vector<RareEvent> fitted_, held_out_;
};

}  // namespace maxgrowth::detail

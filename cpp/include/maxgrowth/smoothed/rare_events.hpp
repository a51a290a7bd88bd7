// Rare steps, and runs of steps, to force on a chain. They come from the law and not from what a
// pilot happens to meet. The fit learns from them, and the error bar allows for them.
#pragma once

#include <vector>

#include "maxgrowth/tails/rare_steps.hpp"
#include "maxgrowth/smoothed/cdf_grid.hpp"
#include "maxgrowth/smoothed/states.hpp"

namespace maxgrowth::detail {

struct RareEvent {
    std::vector<double> landings;  // each seen from the front of its time
    double steps_apart;            // about the fewest between two such events
    double leeway = 0;  // a landing moves by a random share of this, so no two tries are alike

    void force(Bundle& bundle, Spacing& spacing, Rng& rng) const {
        spacing.count(landings.size());
        spacing.ease_in();
        std::vector<double> offsets(bundle.width());
        for (const double landing : landings) {
            rng.fill_uniform(offsets, landing, leeway);
            bundle.place(offsets);
        }
    }
};

class RareEvents {
public:
    // One `leap` behind the front stands for all the landings that do not move it.
    RareEvents(const RareSteps& rare, const CdfSource& law, double speed, double leap,
           double time_scale) {
        const auto above = [&](double n) {
            return smaller(rare.of_speed(speed, n).above, law.top - speed);
        };
        const auto below = [&](double n) {
            return smaller(rare.of_speed(speed, n).below, speed - law.bottom);
        };
        add_single_steps(above, [&](double reach) { return speed + reach; }, leap);
        add_single_steps(below, [&](double reach) { return speed - reach; }, leap);
        if (leap < ratio * speed) {
            add_clusters(law, speed);
        }
        // In a sparse graph the front moves once in a time scale, and then by about a leap.
        const double high = smaller(speed + above(ratio), time_scale > ratio ? leap : infinity);
        const double low = speed - below(ratio);
        if (law.bottom < 0) {
            all_.push_back({{larger(law.bottom, -leap)}, 1 / chance_of_lows(law, 0, 1)});
        }
        double highs_apart = larger(ratio, time_scale);
        for (std::size_t length = 2; length <= most_highs; length *= 2) {
            all_.push_back({std::vector(length, high), highs_apart});
            for (std::size_t more = 0; more < length / 2; ++more) {
                highs_apart *= ratio;
            }
        }
        // Piles grow rarer so fast that each size is a class of its own.
        for (std::size_t length = 2; length <= largest_pile; ++length) {
            const double apart = 1 / chance_of_lows(law, low + leap / ratio, length);
            if (apart > ratio && apart < longest_run) {
                all_.push_back({std::vector(length, low), apart});
            }
        }
    }

    const std::vector<RareEvent>& all() const { return all_; }

    // Rare steps close together. The fit does not learn these, so they show how wild it is in
    // states that it never saw.
    const std::vector<RareEvent>& held_out() const { return clusters_; }

private:
    static constexpr double ratio = 8, longest_run = 1e14;
    static constexpr double alike = 1.5;
    static constexpr std::size_t most_highs = 8, largest_pile = 12, longest_cluster = 5;
    static constexpr int wide_tries = 3;

    // Each is the furthest of a run of landings that are alike.
    void add_single_steps(auto reach, auto landing, double leap) {
        for (double met = 1, n = ratio; met < longest_run; met = std::exchange(n, n * ratio)) {
            const double nearest = reach(n);
            while (n < longest_run && reach(n * ratio) <= alike * nearest) {
                n *= ratio;
            }
            const double furthest = landing(reach(n));
            all_.push_back({{furthest}, met});
            // A wide class holds very different landings, which one try would not stand for.
            const double leeway = met > 1 ? landing(reach(met)) - furthest : 0;
            const int tries = std::abs(leeway) > leap           ? wide_tries
                              : std::abs(leeway) > leap / ratio ? 1
                                                                : 0;
            all_.insert(all_.end(), tries, {{furthest}, met, leeway});
        }
    }

    // Each rare step several times, among usual ones. The fit gets runs of random landings
    // between the two kinds instead, which keep it tame in all such states.
    void add_clusters(const CdfSource& law, double speed) {
        for (const RareEvent& single : std::vector(all_)) {
            const double landing = single.landings[0];
            // The tail grid doubles every chance, and for a low step the cdf knows better.
            const double apart =
                larger(2 * single.steps_apart, 1 / chance_of_lows(law, landing + speed / ratio, 1));
            if (single.leeway != 0 || apart < ratio / 2 || apart * apart > longest_run ||
                std::abs(landing - speed) < speed / ratio) {
                continue;
            }
            for (unsigned pattern = 3; pattern < 1U << longest_cluster; pattern += 2) {
                RareEvent cluster{{}, 1};
                for (unsigned rest = pattern; rest != 0; rest /= 2) {
                    cluster.landings.push_back(rest % 2 == 1 ? landing : speed);
                    cluster.steps_apart *= rest % 2 == 1 ? apart : 1;
                }
                clusters_.push_back(cluster);
            }
            for (std::size_t length = 2; length <= longest_cluster; ++length) {
                all_.push_back({std::vector(length, landing), longest_run, speed - landing});
                all_.push_back({std::vector(length, landing), longest_run, (speed - landing) / 4});
            }
        }
    }

    // At most the chance that so many steps in a row land this low: each must miss from all of the
    // particles that the earlier ones left.
    static double chance_of_lows(const CdfSource& law, double low, std::size_t length) {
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

    std::vector<RareEvent> all_, clusters_;
};

// How far each event moves the total of the values that follow it.
class EventEffects {
public:
    void add(double steps_apart, double effect) {
        constexpr double safety = 2;  // for the landings in between, and for late effects
        effects_.push_back({steps_apart, safety * effect});
    }

    // About the largest effect that n steps meet, or the mean effect of rarer events.
    double of(double n) const {
        double largest = 0;
        for (const Swing& swing : effects_) {
            largest = larger(largest, swing.effect * smaller(n / swing.steps_apart, 1));
        }
        return largest;
    }

private:
    struct Swing {
        double steps_apart, effect;
    };

    std::vector<Swing> effects_;
};

}  // namespace maxgrowth::detail

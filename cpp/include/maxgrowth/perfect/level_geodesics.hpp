// Perfect draws by merging geodesics, for charges 1 or -inf. See merging.hpp.
#pragma once

#include <algorithm>
#include <vector>

#include "maxgrowth/particles/level_steps.hpp"
#include "maxgrowth/perfect/labelled_levels.hpp"
#include "maxgrowth/perfect/merging.hpp"

namespace maxgrowth::detail {

// Makes independent draws, each within 2^-64 of the law of m-bar. The context must outlive it.
class LevelGeodesics {
public:
    LevelGeodesics(const Model auto& model, Context& context, const Certificate& certificate,
                   std::uint64_t max_depth)
        : edge_probability_(model.edge_probability()),
          gaps_(edge_gaps(context, edge_probability_)),
          needed_(static_cast<std::uint64_t>(certificate.needed)),
          max_depth_(max_depth) {}

    Draw draw() {
        // With this many edges a row among the good particles, few rows pass them all.
        constexpr double ample_edges = 5;
        constexpr double looks_per_span = 4, most_between_looks = 4096;
        const auto stretch = static_cast<std::uint64_t>(
            std::clamp(1 / (looks_per_span * edge_probability_), 4.0, most_between_looks));
        all_.clear();
        add_vertex(take_gap(gaps_));
        for (std::uint64_t depth = 1; depth < max_depth_;) {
            const auto [lowest, label] = all_.good_levels();
            std::uint64_t good = 0;
            for (Position level = lowest; level <= all_.front(); ++level) {
                good += all_.count(level);
            }
            if (good >= needed_) {
                return {static_cast<double>(label), depth};
            }
            if (static_cast<double>(good) * edge_probability_ > ample_edges) {
                depth += run_the_good(lowest, label, needed_ - good);
                continue;
            }
            for (std::uint64_t step = 0; step < stretch; ++step, ++depth) {
                add_vertex(take_gap(gaps_));
            }
        }
        throw TooDeep(max_depth_);
    }

private:
    using Position = Levels::Position;

    void add_vertex(std::uint64_t rank) {
        all_.insert(all_.reach(rank, [&] { return take_gap(gaps_); }));
    }

    // Steps the good levels as an ordinary chain, until a row passes them all. Returns the steps.
    std::uint64_t run_the_good(Position lowest, Position label, std::uint64_t steps) {
        counts_.clear();
        for (Position level = lowest; level <= all_.front(); ++level) {
            counts_.push_back(all_.count(level));
        }
        good_.assign(counts_);
        std::uint64_t passing = 0;
        const std::uint64_t taken =
            run_levels(good_, gaps_, edge_probability_, steps, [&](std::uint64_t rank) {
                const Position position = good_.reach(rank);
                passing = position < 0 ? rank : 0;
                good_.insert(position);
                return passing == 0;
            });
        counts_.resize(static_cast<std::size_t>(good_.front()) + 1);
        for (Position level = 0; level <= good_.front(); ++level) {
            all_.insert({lowest + level, label}, good_.behind_front(good_.front() - level) -
                                                     counts_[static_cast<std::size_t>(level)]);
        }
        if (passing > 0) {
            add_vertex(passing);
        }
        return taken + (passing > 0 ? 1 : 0);
    }

    double edge_probability_;
    Buffer gaps_;
    std::uint64_t needed_, max_depth_;
    LabelledLevels all_;
    Levels good_;
    std::vector<std::uint64_t> counts_;
};

}  // namespace maxgrowth::detail

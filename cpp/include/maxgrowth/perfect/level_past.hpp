// The past for charges that are 1 or -inf: a row is the rank of its first edge.
#pragma once

#include <array>
#include <vector>

#include "maxgrowth/particles/levels.hpp"
#include "maxgrowth/rows/scanned_rows.hpp"

namespace maxgrowth::detail {

// Sparse laws look back hundreds of millions of rows. Beyond the first page, rows are drawn
// again from the page's own stream when they are needed, so memory is constant.
class LevelPast {
public:
    using Particles = Levels;
    using Position = Levels::Position;

    LevelPast(const Model auto& model, Context& context)
        : context_(context),
          edge_probability_(model.edge_probability()),
          gaps_(edge_gaps(context, edge_probability_)) {}

    static Position supremum(std::uint64_t /*k*/ = 0) { return 1; }
    static Position vertex_charge(std::uint64_t /*k*/) { return 0; }
    void clear() { pages_[0].number = pages_[1].number = 0; }

    [[gnu::always_inline]] Position open(std::uint64_t k) {
        if (k < page_rows) [[likely]] {
            if (k == recent_.size()) [[unlikely]] {
                recent_.resize(2 * k + 64);
            }
            recent_[k] = take_gap(gaps_);
        } else if (k == page_rows) {
            deep_seed_ = context_.rng.bits();
        }
        return 1 + (Levels::nowhere & -static_cast<Position>(rank(k) != 1));
    }

    std::uint64_t first_at_least(std::uint64_t k, double /*level*/) { return rank(k); }

    [[gnu::always_inline]] Position reach(std::uint64_t k, const Levels& system) {
        return system.reach(rank(k));
    }

private:
    static constexpr std::uint64_t page_rows = 1 << 17;

    struct Page {
        std::uint64_t number = 0;
        std::vector<std::uint64_t> ranks;
    };

    [[gnu::always_inline]] std::uint64_t rank(std::uint64_t k) {
        if (k < page_rows) [[likely]] {
            return recent_[k];
        }
        Page& page = pages_[k / page_rows % 2];
        if (page.number != k / page_rows) [[unlikely]] {
            load(page, k / page_rows);
        }
        return page.ranks[k % page_rows];
    }

    [[gnu::noinline]] void load(Page& page, std::uint64_t number) {
        Context own({.seed = deep_seed_, .block = number}, context_.control);
        Buffer gaps = edge_gaps(own, edge_probability_);
        page.ranks.resize(page_rows);
        for (std::uint64_t& rank : page.ranks) {
            rank = take_gap(gaps);
        }
        page.number = number;
    }

    Context& context_;
    double edge_probability_;
    Buffer gaps_;
    std::vector<std::uint64_t> recent_;
    std::uint64_t deep_seed_ = 0;
    std::array<Page, 2> pages_;
};

}  // namespace maxgrowth::detail

// Heaviest paths in a slab: vertices (x, i), with an edge to each other (y, j) if x <= y and row i
// precedes or is row j.
//
// Row j keeps the system of all the vertices so far in rows up to it. Column by column, (x, j)
// lands at m(system j, fresh charges), and joins the systems from j up. Those only grow with the
// row, so a particle that is of no use in one is of no use above it.
#pragma once

#include <vector>

#include "maxgrowth/graphs/path_ends.hpp"
#include "maxgrowth/graphs/row_order.hpp"
#include "maxgrowth/graphs/row_systems.hpp"
#include "maxgrowth/rows/regime_rows.hpp"

namespace maxgrowth::detail {

// Simulates one slab after another. The model, the order and the context must outlive it.
template <SlabSystem S>
class Slab {
public:
    Slab(const Model auto& model, const ChainPlan& plan, const RowOrder& order, Context& context)
        : sources_(model, context),
          regimes_(model.chain(), context.rng),
          vertex_charges_(model.vertex_charges(context)),
          has_vertex_charges_(model.has_vertex_charges()),
          control_(context.control),
          window_(plan.window),
          climber_(order),
          systems_(order.size(), S(plan)) {
        if constexpr (std::same_as<typename S::Source, RecordRows>) {
            constexpr double ample = 4;  // systems differ in size, and forget whole chunks only
            for (std::size_t r = 0; r < sources_.size(); ++r) {
                sources_[r].rows.always_cover(static_cast<std::uint64_t>(ample * plan.kept));
            }
        }
    }

    // A fresh slab on the columns 0..n. The result is in engine units.
    double run(std::uint64_t n, PathEnds ends) {
        cuts_.assign(systems_.size(), S::nowhere);
        started_.assign(systems_.size(), 0);
        regimes_.start(unknown_regime);
        floor_ = ends == PathEnds::anywhere ? 0 : S::nowhere;
        highest_ = last_ = S::nowhere;
        add_column<true>(true);
        for (std::uint64_t x = 1; x <= n; ++x) {
            add_column<false>(x % columns_per_cut == 0);
        }
        control_.report(std::exchange(unreported_, 0));
        const Position found = ends == PathEnds::to_end ? last_ : highest_;
        return found > S::nowhere ? static_cast<double>(found) : no_edge;
    }

private:
    using Position = typename S::Position;

    // A stale cut lets a few more particles in, and a fresh one takes a pass down the system.
    static constexpr std::uint64_t columns_per_cut = 4;
    static constexpr std::uint64_t vertices_per_report = 1 << 16;

    template <bool IsFirst>
    void add_column(bool cuts_are_due) {
        auto& [rows, supremum] = sources_[regimes_.next()];
        std::size_t stored = 0;
        for (std::size_t j = 0; j < systems_.size(); ++j) {
            control_.check();
            if (started_[j] != 0) {
                last_ = with_vertex_charge(systems_[j].reach(rows, supremum, floor_, cuts_[j]));
            } else if (floor_ == 0) {
                last_ = with_vertex_charge(0);
            } else {
                last_ = j == 0 ? 0 : S::nowhere;
            }
            highest_ = larger(highest_, last_);
            spread<IsFirst>(j, last_);
            if (cuts_are_due && started_[j] != 0) {
                cuts_[j] = systems_[j].forget(window_);
                require_room(stored += systems_[j].stored());
            }
        }
        unreported_ += systems_.size();
        if (unreported_ > vertices_per_report) {
            control_.report(std::exchange(unreported_, 0));
        }
    }

    // Every row that can be reached at all is reached in the first column.
    template <bool IsFirst>
    void spread(std::size_t row, Position position) {
        climber_.climb(row, [&, position](std::size_t k) {
            if (!(position > cuts_[k])) {
                return false;
            }
            if (IsFirst && std::exchange(started_[k], 1) == 0) {
                systems_[k].start(position);
            } else {
                systems_[k].insert(position);
            }
            return true;
        });
    }

    Position with_vertex_charge(Position reach) {
        return has_vertex_charges_ ? reach + static_cast<Position>(vertex_charges_.take()) : reach;
    }

    RegimeRows<typename S::Source> sources_;
    RegimePath regimes_;  // of the columns
    Buffer vertex_charges_;
    bool has_vertex_charges_;
    Control& control_;
    Window window_;
    RowOrder::Climber climber_;
    std::vector<S> systems_;
    std::vector<Position> cuts_;
    std::vector<std::uint8_t> started_;
    Position floor_ = 0, highest_ = 0, last_ = 0;
    std::uint64_t unreported_ = 0;
};

}  // namespace maxgrowth::detail

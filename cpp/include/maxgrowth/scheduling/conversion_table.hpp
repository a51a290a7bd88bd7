// From one calendar's working time to another's, by a table, for the kernels.
#pragma once

#include <vector>

#include "maxgrowth/scheduling/calendar.hpp"

namespace maxgrowth::detail {

// It gives what Calendars::converted does, but for rounding, and it calls that outside its table.
// The calendars must outlive it.
class ConversionTable {
public:
    ConversionTable() = default;

    // The table ends at the instant `horizon`, or sooner if it would need more pieces.
    ConversionTable(const Calendars& calendars, std::size_t from, Event event, std::size_t to,
                    double horizon, std::size_t most_pieces)
        : calendars_(&calendars),
          from_(from),
          to_(to),
          event_(event),
          slope_(calendars[to].rate() / calendars[from].rate()),
          least_(calendars[from].rounding()) {
        const WorkingTime &source = calendars[from], &target = calendars[to];
        const double nudge = event == Event::finish ? least_ : -least_;
        for (double now = 0; pieces_.empty() || (now < horizon && pieces_.size() < most_pieces);) {
            const auto [source_from, source_to] = source.stretch_after(now);
            now = larger(now, source_from);
            const auto [target_from, target_to] = target.stretch_after(now);
            const bool is_idle = target_from > now + rounding_days;
            const double stop = smaller(source_to, is_idle ? target_from : target_to);
            const double work = source.work_at(stop), most = target.work_at(stop);
            pieces_.push_back({work + (stop > source_to - rounding_days ? nudge : 0),
                               is_idle ? infinity : most - slope_ * work, most});
            now = stop;
        }
        most_ = pieces_.back().end;
        index_pieces();
    }

    // `out` may be `in`.
    void convert(const double* in, std::size_t count, double* out) const {
        // Copies stay in registers, whatever is stored.
        const Piece* const pieces = pieces_.data();
        const std::uint32_t* const firsts = firsts_.data();
        const double least = least_, most = most_, density = density_, slope = slope_;
        for (std::size_t i = 0; i < count; ++i) {
            const double work = in[i];
            if (!(work > least && work < most)) [[unlikely]] {
                out[i] = work == infinity ? work : calendars_->converted(work, from_, event_, to_);
                continue;
            }
            const Piece* piece = pieces + firsts[static_cast<std::uint32_t>(work * density)];
            // One step needs no branch, and is nearly always enough.
            piece += static_cast<std::size_t>(work > piece->end);
            while (work > piece->end) [[unlikely]] {
                ++piece;
            }
            out[i] = smaller(slope * work + piece->offset, piece->most);
        }
    }

private:
    static constexpr double rounding_days = 1e-8;

    // Up to `end`, both calendars work, or only the first does and the offset is infinite.
    struct Piece {
        double end, offset, most;
    };

    void index_pieces() {
        constexpr std::size_t slots_for_a_piece = 4;
        const std::size_t slots = slots_for_a_piece * pieces_.size();
        density_ = static_cast<double>(slots) / most_;
        std::uint32_t first = 0;
        for (std::size_t slot = 0; slot <= slots; ++slot) {
            while (first + 1 < pieces_.size() &&
                   pieces_[first].end * density_ < static_cast<double>(slot)) {
                ++first;
            }
            firsts_.push_back(first);
        }
    }

    const Calendars* calendars_ = nullptr;
    std::size_t from_ = 0, to_ = 0;
    Event event_ = Event::finish;
    double slope_ = 0, least_ = 0, most_ = 0, density_ = 0;
    std::vector<Piece> pieces_;
    std::vector<std::uint32_t> firsts_;  // for each of some equal slots of working time
};

}  // namespace maxgrowth::detail

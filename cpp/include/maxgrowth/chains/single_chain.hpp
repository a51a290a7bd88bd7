// One forward chain, on any kind of rows.
#pragma once

#include <span>

#include "maxgrowth/chains/bundle.hpp"
#include "maxgrowth/particles/scan.hpp"
#include "maxgrowth/rows/regime_rows.hpp"

namespace maxgrowth::detail {

// It keeps only the plan's window. With a bounded law, it throws if a forgotten particle could have
// won.
template <Rows R>
class SingleChain final : public Bundle {
public:
    SingleChain(const Model auto& model, const ChainPlan& plan, Context& context)
        : sources_(model, context),
          regimes_(model.chain(), context.rng),
          vertex_charges_(model.vertex_charges(context)),
          control_(context.control),
          particles_(plan.span),
          window_(plan.window),
          is_bounded_(model.bounded()),
          has_vertex_charges_(model.has_vertex_charges()) {}

    void start(std::span<const ChainState> states, bool free_start) override {
        particles_.assign(states[0].positions);
        cut_ = states[0].cut;
        origin_ = 0;
        last_ = particles_.front();
        regimes_.start(states[0].regime);
        floor_ = free_start ? 0 : no_edge;
        tidy_at_ = 2 * particles_.size() + least_room;
    }

    void run(std::uint64_t steps) override {
        for (; steps > 0; --steps) {
            auto& [rows, supremum] = sources_[regimes_.next()];
            const double reach = scan(rows, particles_, supremum, floor_);
            // With unbounded charges forgetting is an approximation, which the caller accounts for.
            require_within_window(!is_bounded_ || reach >= cut_ + supremum);
            last_ = has_vertex_charges_ ? reach + vertex_charges_.take() : reach;
            particles_.insert(last_);
            if (particles_.size() >= tidy_at_) [[unlikely]] {
                tidy();
            }
            control_.check();
        }
    }

    void place(std::span<const double> offsets) override {
        particles_.insert(particles_.front() + offsets[0]);
    }

    double front(std::size_t /*chain*/) const override { return origin_ + particles_.front(); }
    double last(std::size_t /*chain*/) const override { return origin_ + last_; }

    void visit_from_front(std::size_t /*chain*/, const Visit& visit) const override {
        ChunkedParticles::Cursor cursor(particles_);
        for (std::size_t rank = 1;
             rank <= particles_.size() && visit(cursor.at(rank) - particles_.front(), 1); ++rank) {
        }
    }

    std::size_t copy(std::size_t /*chain*/, double* top, std::size_t ranks) const override {
        const double front = particles_.front();
        ChunkedParticles::Cursor cursor(particles_);
        ranks = smaller(ranks, particles_.size());
        for (std::size_t rank = 1; rank <= ranks; ++rank) {
            *(top - (rank - 1) * lanes) = cursor.at(rank) - front;
        }
        return ranks;
    }

private:
    static constexpr std::size_t least_room = 1024;  // steps between two tidyings

    // Forgets what the window allows, and measures from the front again to keep precision.
    void tidy() {
        const double level = ChunkedParticles::Cursor(particles_).at(window_.rank) - window_.gap;
        const double shift = particles_.front();
        cut_ = larger(cut_, particles_.forget(level, window_.rank)) - shift;
        particles_.shift(-shift);
        origin_ += shift;
        last_ -= shift;
        floor_ -= shift;
        require_room(particles_.size());
        tidy_at_ = particles_.size() + particles_.size() / 8 + least_room;
    }

    RegimeRows<R> sources_;
    RegimePath regimes_;
    Buffer vertex_charges_;
    const Control& control_;
    ChunkedParticles particles_;
    Window window_;
    bool is_bounded_, has_vertex_charges_;
    std::size_t tidy_at_ = 0;
    double origin_ = 0;  // the positions below are measured from here
    double cut_ = no_edge, floor_ = no_edge, last_ = 0;
};

}  // namespace maxgrowth::detail

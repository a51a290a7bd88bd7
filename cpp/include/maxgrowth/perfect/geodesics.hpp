// Perfect draws by merging geodesics, for any bounded law. See merging.hpp.
#pragma once

#include <algorithm>
#include <vector>

#include "maxgrowth/particles/scan.hpp"
#include "maxgrowth/perfect/labelled_particles.hpp"
#include "maxgrowth/perfect/merging.hpp"

namespace maxgrowth::detail {

// The good particles are an ordinary chain's, and are scanned with `GoodRows`. The others get a row
// of their own, and only when they could matter.
template <Rows GoodRows, LazyRows OtherRows>
class Geodesics {
public:
    Geodesics(const Model auto& model, Context& context, const Certificate& certificate,
              std::uint64_t max_depth)
        : good_rows_(model, context),
          rows_(model, context),
          vertex_charges_(model.vertex_charges(context)),
          control_(context.control),
          certificate_(certificate),
          supremum_(model.supremum()),
          max_depth_(max_depth),
          good_(certificate.span) {}

    Draw draw() {
        others_.clear();
        has_good_ = false;
        label_ = no_edge;
        bad_ = infinity;
        const auto stretch = static_cast<std::uint64_t>(std::ceil(certificate_.span));
        for (std::uint64_t depth = 0; depth < max_depth_;) {
            for (std::uint64_t step = 0; step < stretch; ++step, ++depth) {
                control_.check();
                add_vertex();
            }
            if (is_certified()) {
                return {label_ + vertex_charges_.take(), depth};
            }
        }
        throw TooDeep(max_depth_);
    }

private:
    using Offers = LabelledParticles::Offers;

    void add_vertex() {
        Offers best{0, no_edge};  // the empty path
        if (has_good_) {
            const double offer = scan(good_rows_, good_, supremum_, no_edge);
            if (offer >= bad_ + supremum_ && offer >= 0) {
                good_.insert(offer + vertex_charges_.take());
                return;
            }
            best.add(offer, label_);
        }
        others_.scan(rows_, supremum_, best);
        if (supremum_ > best.reach + best.label) {  // vertex 0 ends a path, but is not on B'
            if (const Entry entry = rows_.after(0); entry.rank == 1) {
                best.label = larger(best.label, entry.charge - best.reach);
            }
        }
        const double position = best.reach + vertex_charges_.take();
        if (has_good_ && best.label == label_) {
            good_.insert(position);
        } else {
            others_.insert({position, best.label});
            find_bad();
        }
    }

    void find_bad() {
        bad_ = has_good_
                   ? larger(others_.front().position, larger(others_.highest_end(), 0) - label_)
                   : infinity;
    }

    // Lets the front's label become the good one.
    void follow_the_front() {
        const LabelledParticles::Particle front = others_.front();
        if (front.label > no_edge && (!has_good_ || front.position > good_.front())) {
            std::vector<double> positions = has_good_ ? good_.positions() : std::vector<double>();
            others_.exchange(positions, label_, front.label);
            good_.assign(positions);
            label_ = front.label;
            has_good_ = true;
            find_bad();
        }
    }

    bool is_certified() {
        follow_the_front();
        if (!has_good_) {
            return false;
        }
        const auto needed = static_cast<std::uint64_t>(certificate_.needed);
        const double level = ChunkedParticles::Cursor(good_).at(needed) - certificate_.clearance;
        // What lies below that level in both orders wins a step with less than the same 2^-64.
        if (level > no_edge) {
            good_.forget(level, needed);
            others_.keep([&](const auto& other) {
                return larger(other.position, other.position + other.label - label_) > level;
            });
        }
        return level >= bad_ && level + supremum_ >= 0;
    }

    GoodRows good_rows_;
    OtherRows rows_;
    Buffer vertex_charges_;
    const Control& control_;
    Certificate certificate_;
    double supremum_;
    std::uint64_t max_depth_;
    ChunkedParticles good_;
    LabelledParticles others_;
    bool has_good_ = false;
    double label_ = no_edge;  // the good one
    // The most that anything bad has, as a position or as its end less the label.
    double bad_ = infinity;
};

}  // namespace maxgrowth::detail

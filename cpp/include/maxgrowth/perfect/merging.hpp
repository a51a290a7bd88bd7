// What the two forms of merging geodesics share; docs/methods.md has the proof.
//
// The graph is grown backwards from vertex 0. An earlier vertex sits at B', its heaviest path to
// any vertex before 0, and has the label B - B', where B is its heaviest path to 0. In the end all
// labels are equal, and their value is m-bar. A particle is good if it has the front's label.
#pragma once

#include <cmath>
#include <numbers>

#include "maxgrowth/perfect/draw.hpp"
#include "maxgrowth/tails/tail_profile.hpp"

namespace maxgrowth::detail {

// With `needed` good particles at least `clearance` above all that is bad, the label ever changes
// again with probability below 2^-64.
struct Certificate {
    double clearance = 0;
    double needed = infinity;
    double steps = infinity;  // about how many it takes to get there, once the labels have merged
    double span = infinity;   // about how many ranks a scan passes
};

// A row must hold a charge c that has probability r, and the new vertex must not lose it again,
// which it does not with probability q. The chance of ever failing is (1 - r)^needed / (r q).
inline Certificate certificate(const TailProfile& tails, double supremum) {
    constexpr double e_folds = 64 * std::numbers::ln2;
    Certificate best;
    for (const TailPoint& edge : tails.edges) {
        const auto vertex =
            std::find_if(tails.vertices.begin(), tails.vertices.end(),
                         [&](const TailPoint& v) { return v.charge + edge.charge >= 0; });
        if (vertex == tails.vertices.end() || !(tails.gain.mean > 0)) {
            continue;
        }
        const double needed =
            std::ceil((e_folds - std::log(edge.tail * vertex->tail)) / -std::log1p(-edge.tail));
        const double lead = (supremum - edge.charge) / tails.gain.mean;
        if (needed + lead < best.steps) {
            best = {supremum - edge.charge, needed, needed + lead, 1 / edge.tail + lead};
        }
    }
    return best;
}

// About the mean depth of a draw. Labels merge in a time that grows like the cube of log(span).
inline double merging_depth(const Certificate& certificate) {
    constexpr double first_spans = 5, spans_per_cubed_log = 0.08;
    const double logarithm = std::log(certificate.span);
    return certificate.steps + certificate.span * (first_spans + spans_per_cubed_log * logarithm *
                                                                     logarithm * logarithm);
}

}  // namespace maxgrowth::detail

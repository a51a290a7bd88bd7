// The nominal nanoseconds of one scan, for each way of drawing its row.
#pragma once

#include <cmath>

#include "maxgrowth/rows/scanned_rows.hpp"

namespace maxgrowth::detail {

// Entry by entry, past `span` ranks, where an edge is there with probability p.
inline double lazy_scan_cost(const Traits& traits, double p, double span) {
    return span * (p < sparse_below ? p * (traits.draw_cost + cost::sparse_edge)
                                    : traits.draw_cost + cost::dense_rank);
}

// From record to record, among so many particles.
inline double record_scan_cost(const Traits& traits, double p, double particles) {
    return (1 + std::log1p(p * particles)) * (cost::record + traits.function_cost);
}

}  // namespace maxgrowth::detail

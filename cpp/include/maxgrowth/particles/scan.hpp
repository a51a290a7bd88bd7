// The lazy scan: where the next particle lands.
#pragma once

#include <span>

#include "maxgrowth/particles/chunked_particles.hpp"
#include "maxgrowth/rows/record_rows.hpp"

namespace maxgrowth::detail {

// m(nu, w), or `best` if that is more. The scan stops at the first rank that cannot win.
template <LazyRows R>
double scan(R& rows, const ChunkedParticles& particles, double supremum, double best) {
    ChunkedParticles::Cursor cursor(particles);
    std::uint64_t rank = 0;
    for (double position = cursor.at(1); position + supremum > best;
         position = cursor.at(rank + 1)) {
        const Entry entry = rows.after(rank);
        rank = entry.rank;
        best =
            larger(best, (R::skips ? cursor.at(rank, best - supremum) : position) + entry.charge);
    }
    return best;
}

// A row's last record stands in for the supremum.
double scan(WholeRows auto& rows, const ChunkedParticles& particles, double /*supremum*/,
            double best) {
    ChunkedParticles::Cursor cursor(particles);
    const std::span<const Entry> row = rows.next(particles.size());
    for (const Entry& entry : row) {
        const double of_no_use = best - row.back().charge;
        const double position = cursor.at(entry.rank, of_no_use);
        if (!(position > of_no_use)) {
            break;
        }
        best = larger(best, position + entry.charge);
    }
    return best;
}

}  // namespace maxgrowth::detail

// A long-lived particle configuration in sorted chunks, so that a sparse law, whose particles
// land thousands of ranks behind the front, inserts in about the square root of that.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// It must be assigned before any other use. A change invalidates its cursors.
class ChunkedParticles {
    using Chunk = std::vector<double>;  // increasing, and never empty

    // A chunk's length balances moving particles within it against hopping over the others.
    static constexpr double moves_per_hop = 6, shortest = 256, longest = 2048;

public:
    // `span` is about how many ranks behind the front particles land.
    explicit ChunkedParticles(double span)
        : longest_(static_cast<std::size_t>(
              std::clamp(moves_per_hop * std::sqrt(span), shortest, longest))) {}

    // `positions` decrease, and there is at least one.
    void assign(const std::vector<double>& positions) {
        chunks_.clear();
        size_ = 0;
        for (auto at = positions.rbegin(); at != positions.rend(); ++at, ++size_) {
            if (size_ % (longest_ / 2) == 0) {
                chunks_.emplace_back();
            }
            chunks_.back().push_back(*at);
        }
    }

    std::size_t size() const { return size_; }
    double front() const { return chunks_.back().back(); }

    // Decreasing.
    std::vector<double> positions() const {
        std::vector<double> all;
        for (auto chunk = chunks_.rbegin(); chunk != chunks_.rend(); ++chunk) {
            all.insert(all.end(), chunk->rbegin(), chunk->rend());
        }
        return all;
    }

    // Looks up ranks in increasing order.
    class Cursor {
    public:
        explicit Cursor(const ChunkedParticles& particles)
            : chunk_(&particles.chunks_.back()),
              deepest_(particles.chunks_.data()),
              through_(chunk_->size()) {}

        // nu_rank, counted from 1. It may answer -inf for a particle at or below `of_no_use`.
        double at(std::uint64_t rank, double of_no_use = no_edge) {
            while (rank > through_) {
                if (chunk_ == deepest_ || (++hops_ % 8 == 0 && chunk_->front() <= of_no_use)) {
                    return no_edge;
                }
                through_ += (--chunk_)->size();
            }
            return (*chunk_)[through_ - rank];
        }

    private:
        const Chunk* chunk_;
        const Chunk* deepest_;
        std::uint64_t through_;  // the rank of the chunk's lowest particle
        unsigned hops_ = 0;
    };

    void insert(double position) {
        if (position == no_edge) {
            return;
        }
        auto chunk = chunks_.end() - 1;
        if (position < chunk->front()) {
            chunk = std::partition_point(chunks_.begin(), chunk,
                                         [&](const Chunk& c) { return c.back() <= position; });
        }
        insert_into(*chunk, position);
        ++size_;
        if (chunk->size() == longest_) [[unlikely]] {
            const auto middle = chunk->begin() + static_cast<std::ptrdiff_t>(longest_ / 2);
            Chunk lower(chunk->begin(), middle);
            chunk->erase(chunk->begin(), middle);
            chunks_.insert(chunk, std::move(lower));
        }
    }

    // Forgets whole chunks that lie at or below `level` and behind `rank`. Returns the highest
    // position forgotten, or -inf.
    double forget(double level, std::uint64_t rank) {
        double highest = no_edge;
        auto chunk = chunks_.begin();
        for (; chunk->back() <= level && size_ - chunk->size() >= rank; ++chunk) {
            highest = chunk->back();
            size_ -= chunk->size();
        }
        chunks_.erase(chunks_.begin(), chunk);
        return highest;
    }

    void shift(double by) {
        for (Chunk& chunk : chunks_) {
            for (double& position : chunk) {
                position += by;
            }
        }
    }

private:
    // Within this many ranks of a chunk's top, passing over all of them beats a search and a move.
    static constexpr std::size_t shallow = 96, stride = 16;

    // Each slot takes the median of itself, the one below and the new position.
    static void sift_down(double* end, double position) {
        using Two = double __attribute__((vector_size(16)));
        const Two added{position, position};
        do {
            for (std::size_t done = 0; done < stride; done += 2, end -= 2) {
                Two own, below;
                std::memcpy(&own, end - 2, sizeof own);
                std::memcpy(&below, end - 3, sizeof below);
                own = own < added ? own : added;
                own = own > below ? own : below;
                std::memcpy(end - 2, &own, sizeof own);
            }
        } while (end[-1] > position);
    }

    static void insert_into(Chunk& chunk, double position) {
        const std::size_t size = chunk.size();
        if (size >= 4 && chunk[size - 4] <= position) {  // the usual case for dense laws: no branch
            chunk.push_back(position);
            for (std::size_t slot = size; slot > size - 3; --slot) {
                chunk[slot] = larger(chunk[slot - 1], position);
                position = smaller(chunk[slot - 1], position);
            }
            chunk[size - 3] = position;
            return;
        }
        if (size > shallow + stride && chunk[size - shallow] <= position) {
            chunk.push_back(infinity);
            sift_down(chunk.data() + size + 1, position);
            return;
        }
        std::size_t slot = 0;
        for (std::size_t left = size + 1; left > 1; left -= left / 2) {
            slot += chunk[slot + left / 2 - 1] <= position ? left / 2 : 0;
        }
        chunk.insert(chunk.begin() + static_cast<std::ptrdiff_t>(slot), position);
    }

    std::vector<Chunk> chunks_;  // increasing
    std::size_t size_ = 0;
    std::size_t longest_;
};

}  // namespace maxgrowth::detail

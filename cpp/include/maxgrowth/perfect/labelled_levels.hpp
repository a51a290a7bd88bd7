// The particles of merging geodesics for charges 1 or -inf: a count for each level and label.
#pragma once

#include <vector>

#include "maxgrowth/particles/levels.hpp"

namespace maxgrowth::detail {

// Levels start at 0, and a particle may be at most one above the front.
class LabelledLevels {
public:
    using Position = Levels::Position;
    static constexpr Position unreached = Levels::nowhere;  // the label where B is -inf

    struct Particle {
        Position level, label;
    };

    void clear() { size_ = 0; }
    Position front() const { return static_cast<Position>(size_) - 1; }
    std::uint64_t count(Position level) const { return counts_[static_cast<std::size_t>(level)]; }

    // The next particle, for a row whose first edge has this rank. Ranks go down the levels, down
    // the labels within each, and end at vertex 0. Only the first edge into a level matters, so
    // gap() gives the ranks from the start of the next level to the next edge.
    Particle reach(std::uint64_t rank, auto gap) const {
        Position level = 0;  // the empty path
        Position end = unreached;
        for (std::size_t at = size_; at > 0;) {
            if (rank > counts_[--at]) {
                rank -= counts_[at];
                continue;
            }
            const Group* group = groups_[at].data();
            for (; rank > group->count; ++group) {
                rank -= group->count;
            }
            level = larger(level, static_cast<Position>(at) + 1);
            end = larger(end, static_cast<Position>(at) + 1 + group->label);
            if (end > (at > 0 ? ends_[at - 1] : 0)) {
                return {level, end - level};
            }
            rank = gap();
        }
        end = larger(end, rank == 1 ? 1 : unreached);
        return {level, end > 0 ? end - level : unreached};
    }

    void insert(Particle particle, std::uint64_t count = 1) {
        const auto at = static_cast<std::size_t>(particle.level);
        if (at == size_) {
            add_level();
        }
        counts_[at] += count;
        std::vector<Group>& groups = groups_[at];
        auto group = groups.begin();
        while (group->label > particle.label) {
            ++group;
        }
        if (group->label == particle.label) {
            group->count += count;
        } else {
            groups.insert(group, {particle.label, count});
        }
        for (std::size_t up = at; up < size_ && ends_[up] < particle.level + particle.label; ++up) {
            ends_[up] = particle.level + particle.label;
        }
    }

    // The label of the front, and the lowest level from which all is good and clear of the bad.
    Particle good_levels() const {
        const Position label = groups_[size_ - 1][0].label;
        std::size_t at = size_;
        while (at > 0 && groups_[at - 1][0].label == label &&
               groups_[at - 1][0].count == counts_[at - 1]) {
            --at;
        }
        const Position bad_end = at > 0 ? ends_[at - 1] : 0;
        return {larger(larger(static_cast<Position>(at), 1), bad_end - label), label};
    }

private:
    struct Group {
        Position label;
        std::uint64_t count;
    };

    // A level's storage is kept from draw to draw.
    void add_level() {
        if (size_ == counts_.size()) {
            counts_.emplace_back();
            ends_.emplace_back();
            groups_.emplace_back();
        }
        counts_[size_] = 0;
        ends_[size_] = size_ > 0 ? ends_[size_ - 1] : 0;
        groups_[size_++].assign(1, {unreached, 0});
    }

    std::size_t size_ = 0;
    std::vector<std::uint64_t> counts_;
    std::vector<Position> ends_;  // the highest B on this level or below, vertex 0's included
    std::vector<std::vector<Group>> groups_;  // by falling label, the last being `unreached`
};

}  // namespace maxgrowth::detail

// The particles of merging geodesics whose labels are not all alike, sorted by position.
#pragma once

#include <algorithm>
#include <vector>

#include "maxgrowth/rows/scanned_rows.hpp"

namespace maxgrowth::detail {

// An insertion is linear in the particles above it, so this is for the few that are not good.
class LabelledParticles {
public:
    struct Particle {
        double position, label;
    };

    // The best offers of a row: `reach` for B', and `label` for B less that.
    struct Offers {
        double reach, label;

        // Equal labels stay equal bits, since a difference of 0 adds nothing.
        void add(double offer, double its_label) {
            if (offer > reach) {
                label = larger(label + (reach - offer), its_label);
                reach = offer;
            } else {
                label = larger(label, its_label + (offer - reach));
            }
        }
    };

    void clear() {
        particles_.clear();
        highest_label_ = highest_end_ = no_edge;
    }

    Particle front() const {
        return particles_.empty() ? Particle{no_edge, no_edge} : particles_.back();
    }
    double highest_end() const { return highest_end_; }  // of position + label

    void insert(Particle particle) {
        note(particle);
        particles_.insert(
            std::upper_bound(particles_.begin(), particles_.end(), particle, is_lower), particle);
    }

    // Reads a row as far as any charge could change either maximum.
    void scan(LazyRows auto& rows, double supremum, Offers& best) const {
        const std::size_t size = particles_.size();
        for (std::uint64_t rank = 0; rank < size;) {
            const double top = particles_[size - 1 - rank].position + supremum;
            if (top <= best.reach &&
                smaller(top + highest_label_, highest_end_ + supremum) <= best.reach + best.label) {
                return;
            }
            const Entry entry = rows.after(rank);
            rank = entry.rank;
            if (rank <= size) {
                best.add(particles_[size - rank].position + entry.charge,
                         particles_[size - rank].label);
            }
        }
    }

    // Takes in these positions, which decrease, with the label `given`. Then gives up those with
    // the label `taken` in their place.
    void exchange(std::vector<double>& positions, double given, double taken) {
        const auto middle = static_cast<std::ptrdiff_t>(particles_.size());
        for (; !positions.empty(); positions.pop_back()) {
            particles_.push_back({positions.back(), given});
        }
        std::inplace_merge(particles_.begin(), particles_.begin() + middle, particles_.end(),
                           is_lower);
        for (auto at = particles_.rbegin(); at != particles_.rend(); ++at) {
            if (at->label == taken) {
                positions.push_back(at->position);
            }
        }
        keep([&](const Particle& particle) { return particle.label != taken; });
    }

    void keep(auto is_wanted) {
        std::erase_if(particles_, [&](const Particle& particle) { return !is_wanted(particle); });
        highest_label_ = highest_end_ = no_edge;
        for (const Particle& particle : particles_) {
            note(particle);
        }
    }

private:
    static bool is_lower(const Particle& a, const Particle& b) { return a.position < b.position; }

    void note(const Particle& particle) {
        highest_label_ = larger(highest_label_, particle.label);
        highest_end_ = larger(highest_end_, particle.position + particle.label);
    }

    std::vector<Particle> particles_;  // increasing
    double highest_label_ = no_edge, highest_end_ = no_edge;
};

}  // namespace maxgrowth::detail

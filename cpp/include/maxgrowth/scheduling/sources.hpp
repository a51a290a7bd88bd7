// Draws the lengths of a project, and the effects of its risks, a row at a time.
#pragma once

#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "maxgrowth/model/model.hpp"
#include "maxgrowth/scheduling/project.hpp"

namespace maxgrowth::detail {

// What a row of draws is for. `index` is that of the task, the link or the risk.
struct Purpose {
    enum Kind : std::uint8_t { duration, lag, uncertainty, factor, delay };

    Kind kind;
    std::size_t index;

    bool is_a_factor() const { return kind == uncertainty || kind == factor; }
};

template <ChargeSampler Law>
std::string name_of(const Project<Law>& project, Purpose purpose) {
    const auto [kind, index] = purpose;
    switch (kind) {
        case Purpose::duration:
            return "the duration of " + name_of(project, index);
        case Purpose::uncertainty:
            return "the uncertainty of " + name_of(project, index);
        case Purpose::lag:
            return "the lag from " + name_of(project, project.links[index].predecessor) + " to " +
                   name_of(project, project.links[index].task);
        default:
            return (kind == Purpose::factor ? "the factor of " : "the delay of ") +
                   name_of(project.risks[index]);
    }
}

// A law or a number, and how to draw from it. The length that it is made of must outlive it.
template <ChargeSampler Law>
struct Source {
    // It throws if a number is not fit for its purpose.
    Source(const Project<Law>& project, const Duration<Law>& length, Purpose given)
        : law(std::get_if<Law>(&length)), purpose(given) {
        if (law != nullptr) {
            supremum = law->supremum();
            needs_checks = law::traits(*law).needs_checks || law::edge_probability(*law) < 1 ||
                           purpose.is_a_factor();
            has_costly_calls = law::traits(*law).batch > Buffer::native_batch;
        } else if (fixed = std::get<double>(length); !std::isfinite(fixed)) {
            throw std::invalid_argument(name_of(project, purpose) + " must be finite");
        } else if (fixed < 0 && purpose.is_a_factor()) {
            throw std::invalid_argument(name_of(project, purpose) + " must not be negative");
        }
    }

    Source(double value, Purpose given) : fixed(value), purpose(given) {}

    void draw(const Project<Law>& project, Rng& rng, std::span<double> out) const {
        constexpr double most = std::numeric_limits<double>::max();
        const double least = purpose.is_a_factor() ? 0 : -most;
        law::fill(*law, rng, out);
        if (needs_checks && !simd::active().all_within(out, least, smaller(supremum, most)))
            [[unlikely]] {
            throw LawError(name_of(project, purpose) + " was drawn " +
                           (purpose.is_a_factor() ? "negative, " : "") +
                           "infinite, NaN, or above its law's stated supremum");
        }
    }

    const Law* law = nullptr;
    double fixed = 0;  // if there is no law
    double supremum = 0;
    bool needs_checks = true;
    bool has_costly_calls = false;  // then it is drawn in long batches
    bool is_blank = false;          // its row starts as zeros, and nothing writes to it
    Purpose purpose;
};

// The lengths of the plan. A law does not state its mean, so that is taken from a fixed sample.
template <ChargeSampler Law>
Lengths sampled_means(const Project<Law>& project) {
    constexpr std::size_t draws = 1024;
    std::vector<double> sample(draws);
    const auto mean = [&](const Source<Law>& source) {
        if (source.law == nullptr) {
            return source.fixed;
        }
        Rng rng({});  // the same for every law, so that equal laws tie
        source.draw(project, rng, sample);
        return std::accumulate(sample.begin(), sample.end(), 0.0) / draws;
    };
    Lengths means;
    for (std::size_t task = 0; task < project.durations.size(); ++task) {
        means.durations.push_back(
            mean({project, project.durations[task], {Purpose::duration, task}}));
    }
    for (std::size_t link = 0; link < project.links.size(); ++link) {
        means.lags.push_back(mean({project, project.links[link].lag, {Purpose::lag, link}}));
    }
    return means;
}

// Fills rows from one random stream. It must not outlive its arguments.
template <ChargeSampler Law>
class RowFiller {
public:
    // A law with costly calls is asked for at most `batch` numbers at a time.
    RowFiller(const Project<Law>& project, Context& context, std::size_t length, std::size_t batch)
        : project_(project), context_(context), length_(length), batch_(batch) {}

    // A row for each source. Neighbours that share a law, as tasks do an uncertainty, share a call.
    void fill(std::span<const Source<Law>> sources, double* rows) {
        for (std::size_t index = 0, count = 1; index < sources.size(); index += count) {
            const Source<Law>& source = sources[index];
            for (count = 1; source.law != nullptr && index + count < sources.size() &&
                            sources[index + count].law == source.law;) {
                ++count;
            }
            const std::span out(rows + index * length_, count * length_);
            if (source.law == nullptr) {
                std::fill_n(out.begin(), source.is_blank ? 0 : out.size(), source.fixed);
            } else if (source.has_costly_calls) {
                buffer(source).fill(out);
            } else {
                source.draw(project_, context_.rng, out);
            }
        }
    }

private:
    Buffer& buffer(const Source<Law>& source) {
        const auto refill = [this, &source](std::span<double> out) {
            context_.control.check();
            source.draw(project_, context_.rng, out);
        };
        auto found = buffers_.find(source.law);
        if (found == buffers_.end()) {
            found = buffers_.try_emplace(source.law, refill, batch_).first;
        }
        return found->second;
    }

    const Project<Law>& project_;
    Context& context_;
    std::size_t length_, batch_;
    std::map<const Law*, Buffer> buffers_;
};

}  // namespace maxgrowth::detail

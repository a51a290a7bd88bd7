// Draws the durations and lags of a project, a row at a time.
#pragma once

#include <cmath>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "maxgrowth/model/model.hpp"
#include "maxgrowth/scheduling/project.hpp"

namespace maxgrowth::detail {

// What one row of a strip holds: a node's duration, or a link's random lag.
template <ChargeSampler Law>
struct Source {
    const Law* law = nullptr;
    double scale = 0;  // of the law's draws; with no law, it is the value itself
    double supremum = 0;
    bool needs_checks = true;
    bool has_costly_calls = false;  // then it is drawn in long batches
    std::size_t task = 0;
    std::optional<std::size_t> predecessor = std::nullopt;  // of a lag
};

template <ChargeSampler Law>
std::string name_of(const Project<Law>& project, const Source<Law>& source) {
    const std::string task = name_of(project, source.task);
    return source.predecessor
               ? "the lag from " + name_of(project, *source.predecessor) + " to " + task
               : "the duration of " + task;
}

// The source of `share` times a duration, or of a lag.
template <ChargeSampler Law>
Source<Law> source_of(const Project<Law>& project, const Duration<Law>& length, double share,
                      std::size_t task, std::optional<std::size_t> predecessor = std::nullopt) {
    Source<Law> source{.scale = share, .task = task, .predecessor = predecessor};
    if (const double* fixed = std::get_if<double>(&length)) {
        if (!std::isfinite(*fixed)) {
            throw std::invalid_argument(name_of(project, source) + " must be finite");
        }
        source.scale *= *fixed;
    } else if (share != 0) {
        source.law = &std::get<Law>(length);
        source.supremum = source.law->supremum();
        source.needs_checks =
            law::traits(*source.law).needs_checks || law::edge_probability(*source.law) < 1;
        source.has_costly_calls = law::traits(*source.law).batch > Buffer::native_batch;
    }
    return source;
}

template <ChargeSampler Law>
void draw(const Project<Law>& project, const Source<Law>& source, Rng& rng, std::span<double> out) {
    constexpr double most = std::numeric_limits<double>::max();
    law::fill(*source.law, rng, out);
    if (source.needs_checks &&
        !simd::active().all_within(out, -most, smaller(source.supremum, most))) [[unlikely]] {
        throw LawError(name_of(project, source) +
                       " was drawn infinite, NaN, or above its law's stated supremum");
    }
}

// The lengths of the plan. A law does not state its mean, so that is taken from a fixed sample.
template <ChargeSampler Law>
Lengths sampled_means(const Project<Law>& project) {
    constexpr std::size_t draws = 1024;
    std::vector<double> sample(draws);
    const auto mean = [&](const Source<Law>& source) {
        if (source.law == nullptr) {
            return source.scale;
        }
        Rng rng({});  // the same for every law, so that equal laws tie
        draw(project, source, rng, sample);
        return std::accumulate(sample.begin(), sample.end(), 0.0) / draws;
    };
    Lengths means;
    for (std::size_t task = 0; task < project.durations.size(); ++task) {
        means.durations.push_back(mean(source_of(project, project.durations[task], 1, task)));
    }
    for (const auto& link : project.links) {
        means.lags.push_back(mean(source_of(project, link.lag, 1, link.task, link.predecessor)));
    }
    return means;
}

// Fills rows from one random stream. It must not outlive its arguments.
template <ChargeSampler Law>
class RowFiller {
public:
    // A law with costly calls is asked for at most `batch` numbers at a time.
    RowFiller(const Project<Law>& project, std::span<const Source<Law>> sources, Context& context,
              std::size_t batch)
        : project_(project), sources_(sources), context_(context), batch_(batch) {}

    // The rows of the sources from `first` up to `end`.
    void fill(std::size_t first, std::size_t end, double* rows, std::size_t length) {
        for (std::size_t index = first; index < end; ++index) {
            const Source<Law>& source = sources_[index];
            const std::span row(std::exchange(rows, rows + length), length);
            if (source.law == nullptr) {
                std::fill(row.begin(), row.end(), source.scale);
                continue;
            }
            if (source.has_costly_calls) {
                buffer(index, source).fill(row);
            } else {
                draw(project_, source, context_.rng, row);
            }
            if (source.scale != 1) {
                for (double& value : row) {
                    value *= source.scale;
                }
            }
        }
    }

private:
    Buffer& buffer(std::size_t index, const Source<Law>& source) {
        buffers_.resize(sources_.size());
        if (!buffers_[index]) {
            buffers_[index] = std::make_unique<Buffer>(
                [this, &source](std::span<double> out) {
                    context_.control.check();
                    draw(project_, source, context_.rng, out);
                },
                batch_);
        }
        return *buffers_[index];
    }

    const Project<Law>& project_;
    std::span<const Source<Law>> sources_;
    Context& context_;
    std::size_t batch_;
    std::vector<std::unique_ptr<Buffer>> buffers_;
};

}  // namespace maxgrowth::detail

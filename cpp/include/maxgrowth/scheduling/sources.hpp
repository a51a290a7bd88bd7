// Draws the durations and lags of a project, a row at a time.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "maxgrowth/model/model.hpp"
#include "maxgrowth/scheduling/project.hpp"

namespace maxgrowth::detail {

// What one row of a strip holds: a task's duration, or a link's random lag.
template <ChargeSampler Law>
struct Source {
    const Law* law = nullptr;
    double fixed = 0;  // if there is no law
    double supremum = 0;
    bool needs_checks = true;
    bool has_costly_calls = false;  // then it is drawn in long batches
    std::size_t task = 0;
    std::optional<std::size_t> predecessor = std::nullopt;  // of a lag
};

template <ChargeSampler Law>
std::string name_of(const Project<Law>& project, std::size_t task) {
    return task < project.names.size() ? project.names[task] : "task " + std::to_string(task);
}

template <ChargeSampler Law>
std::string name_of(const Project<Law>& project, const Source<Law>& source) {
    const std::string task = name_of(project, source.task);
    return source.predecessor
               ? "the lag from " + name_of(project, *source.predecessor) + " to " + task
               : "the duration of " + task;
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
                std::fill(row.begin(), row.end(), source.fixed);
            } else if (source.has_costly_calls) {
                buffer(index, source).fill(row);
            } else {
                draw(source, row);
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
                    draw(source, out);
                },
                batch_);
        }
        return *buffers_[index];
    }

    void draw(const Source<Law>& source, std::span<double> out) {
        constexpr double most = std::numeric_limits<double>::max();
        law::fill(*source.law, context_.rng, out);
        if (source.needs_checks &&
            !simd::active().all_within(out, -most, smaller(source.supremum, most))) [[unlikely]] {
            throw LawError(name_of(project_, source) +
                           " was drawn infinite, NaN, or above its law's stated supremum");
        }
    }

    const Project<Law>& project_;
    std::span<const Source<Law>> sources_;
    Context& context_;
    std::size_t batch_;
    std::vector<std::unique_ptr<Buffer>> buffers_;
};

}  // namespace maxgrowth::detail

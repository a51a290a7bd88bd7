// Perfect draws by the bounding chain, a batch at a time.
#pragma once

#include <optional>
#include <vector>

#include "maxgrowth/perfect/bounding/continued_past.hpp"
#include "maxgrowth/perfect/sandwich.hpp"

namespace maxgrowth::detail {

// The charges of one draw may take 64 MB, and its stages have about 16,000 rows by then.
inline constexpr std::size_t most_bounding_charges = 1 << 23;

// The stage after one that has left so many draws unfinished, unless that would take too much
// memory. It throws if max_depth allows no other.
inline std::optional<Stage> next_stage(Stage stage, std::uint64_t max_depth,
                                       std::size_t unfinished = 1) {
    constexpr std::size_t most_in_a_batch = 4 * most_bounding_charges;
    const Stage next = stage.grown(smaller(max_depth, most_bounding_charges) + 1);
    if (next == stage) {
        throw TooDeep(max_depth);
    }
    const bool fits =
        next.charges() <= smaller(most_bounding_charges, most_in_a_batch / unfinished);
    return fits ? std::optional(next) : std::nullopt;
}

inline Advised<WorkLimitError> not_coupled(Stage stage) {
    return Advised<WorkLimitError>(
        {"the bounding chain did not couple within " + std::to_string(stage.rows),
         " steps of the past. Either charges near the supremum are too rare for it (use ",
         setting("algorithm", "auto", "Algorithm::automatic"),
         "), or the stated supremum is too high"});
}

// These affect the cost of a draw, and never its law.
struct BoundingPlan {
    std::vector<Stage> stages;  // each holds the one before; `next_stage` gives further ones
    std::size_t batch_size = 1;
    double cost = infinity;  // nominal nanoseconds a draw
    // How deep the sandwich may go for a draw that no stage finishes. With 0 that is an error.
    std::uint64_t sandwich_depth = 0;

    // The stage that follows `last`, when so many have run.
    std::optional<Stage> after(Stage last, std::size_t count, std::uint64_t max_depth,
                               std::size_t unfinished) const {
        return count < stages.size() ? stages[count] : next_stage(last, max_depth, unfinished);
    }

    // About the bytes that a thread takes: two copies of its charges, with room for a slow draw.
    double memory() const {
        constexpr double slow_draw = 9;  // two stages beyond the last
        const auto first = static_cast<double>(batch_size * stages.front().charges());
        const auto last = static_cast<double>(stages.back().charges());
        return 2 * sizeof(double) * (first + smaller(slow_draw * last, most_bounding_charges));
    }
};

// Whether a draw finishes early depends on its value. So every draw of a batch is finished, and
// keeps the place that it was started in.
class Bounding final : public DrawSource {
public:
    Bounding(const Model auto& model, Context& context, BoundingPlan plan, std::uint64_t max_depth,
             const simd::BoundingKernels& kernels = bounding_kernels())
        : batch_(model, context, kernels),
          plan_(std::move(plan)),
          max_depth_(max_depth),
          control_(context.control),
          draws_(plan_.batch_size) {}

    // A batch is always whole, so that a shorter job gives the first draws of a longer one.
    std::span<const Draw> next(std::size_t wanted) override {
        Stage stage = plan_.stages[0];
        batch_.start(draws_.size(), stage);
        for (std::size_t index = 1;; ++index) {
            const std::size_t unfinished = batch_.run(stage);
            record(stage);
            if (unfinished == 0) {
                break;
            }
            const std::optional<Stage> larger = plan_.after(stage, index, max_depth_, unfinished);
            batch_.extend(stage = larger.value_or(stage));
            if (!larger) {
                finish_by_the_sandwich();
                break;
            }
        }
        return std::span(draws_).first(smaller(wanted, draws_.size()));
    }

private:
    // It gives the same number on the same charges, and remembers only a few of each row's.
    void finish_by_the_sandwich() {
        if (plan_.sandwich_depth == 0) {
            throw not_coupled(batch_.held());
        }
        for (std::size_t i = 0; i < batch_.places().size(); ++i) {
            ContinuedPast past(batch_, i, control_);
            draws_[to_count(batch_.places()[i])] = Sandwich(past, plan_.sandwich_depth).draw();
        }
    }

    // The unfinished ones too, to save a branch: a later stage overwrites them.
    void record(Stage stage) {
        const std::span<const double> places = batch_.places(), values = batch_.values();
        Draw* const draws = draws_.data();
        const bool is_whole = places.size() == draws_.size();
        for (std::size_t i = 0; i < places.size(); ++i) {
            draws[is_whole ? i : static_cast<std::uint32_t>(places[i])] = {values[i],
                                                                           stage.rows - 1};
        }
    }

    PastBatch batch_;
    BoundingPlan plan_;
    std::uint64_t max_depth_;
    const Control& control_;
    std::vector<Draw> draws_;
};

}  // namespace maxgrowth::detail

// The past that suits a model.
#pragma once

#include "maxgrowth/perfect/level_past.hpp"
#include "maxgrowth/perfect/remembered_past.hpp"

namespace maxgrowth::detail {

// A row's first charges are drawn together, and most scans end among them. Where draws are cheap,
// one more costs less than the branches that it saves.
inline constexpr std::size_t draws_per_row = 3;

// Calls use(std::type_identity<P>{}), where P is the kind of past that suits the model.
auto with_past(const Model auto& model, auto use) {
    if (model.is_modulated()) {
        return use(std::type_identity<RememberedPast<ModulatedRows, 1>>{});
    }
    if (model.on_levels()) {
        return use(std::type_identity<LevelPast>{});
    }
    if (model.edge_probability() < sparse_below) {
        return use(std::type_identity<RememberedPast<SparseRows, 1>>{});
    }
    if (model.traits().draw_cost <= cost::draw) {
        return use(std::type_identity<RememberedPast<DenseRows, draws_per_row + 1>>{});
    }
    return use(std::type_identity<RememberedPast<DenseRows, draws_per_row>>{});
}

// The nominal nanoseconds for a draw that opens so many rows of that past, on average. Where draws
// are deep, scans are long and starts fail late, so each row costs more. The form is a measured
// fit.
double past_cost(const Model auto& model, double rows) {
    constexpr double most_for_levels = 2.5;
    if (model.on_levels()) {
        return rows * cost::level_row * smaller(rows, most_for_levels);
    }
    // Missing edges, vertex charges and regimes all make its branches harder to predict.
    const bool is_plain =
        model.edge_probability() == 1 && !model.has_vertex_charges() && !model.is_modulated();
    const double row = (is_plain ? 1 : 2) * cost::remembered_row +
                       draws_per_row * model.traits().draw_cost + model.vertex_traits().draw_cost;
    return rows * row * std::sqrt(std::sqrt(larger(rows / 2, 1)));
}

// A remembered past takes memory for each row. A past of ranks takes only time.
std::uint64_t default_max_depth(const Model auto& model) {
    return model.on_levels() ? 1'000'000'000 : 1'000'000;
}

// The depth limit of a past: the one that is asked for, as far as so many bytes allow.
std::uint64_t past_depth(const Model auto& model, std::optional<std::uint64_t> asked,
                         double bytes) {
    constexpr double bytes_per_row = 200;  // with room for the arrays to double
    constexpr double most_rows = 0x1p31;   // ranks are remembered in 32 bits
    const std::uint64_t usual = default_max_depth(model);
    if (!asked || model.on_levels()) {
        return asked.value_or(usual);
    }
    const auto fitting = static_cast<std::uint64_t>(smaller(bytes / bytes_per_row, most_rows));
    return smaller(*asked, larger(usual, fitting));
}

}  // namespace maxgrowth::detail

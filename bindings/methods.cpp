// The estimators on chains, and the hybrid one. Each factory runs its method's own pilot.
#include "engine/chains.hpp"
#include "engine/hybrid.hpp"
#include "glue.hpp"

namespace maxgrowth::detail::glue {
namespace {

Goal goal(std::array<double, 4> limits) { return {limits[0], limits[1], limits[2], limits[3]}; }

Quantity quantity(bool is_variance) {
    return is_variance ? Quantity::variance : Quantity::constant;
}

}  // namespace

void bind_methods(py::module_& module) {
    using compiled::Chains;
    py::class_<Chains>(module, "Stationary")
        .def(py::init([](const AnyModel& model, std::uint64_t seed, const py::object& workers) {
            return released_result(workers,
                                   [&](Control& control) { return Chains(model, seed, control); });
        }));
    module.def("typical_move",
               [](const AnyModel& model, std::uint64_t seed, const py::object& workers) {
                   return released_result(workers, [&](Control& control) {
                       return compiled::typical_move(model, seed, control);
                   });
               });
    module.def("tail_indices", [](const AnyModel& model, const py::object& workers) {
        return released_result(
            workers, [&](Control& control) { return compiled::tail_indices(model, control); });
    });
    module.def("forward", [](const Chains& chains, bool is_variance, const py::object& workers) {
        return released_result(
            workers, [&](Control&) { return compiled::forward(chains, quantity(is_variance)); });
    });

    module.def("require_smoothable", compiled::check_smoothable);
    module.def("smoothing_cost", [](const Chains& chains, const Input& charges,
                                    const Input& weights, bool is_variance) {
        return compiled::smoothing_cost(chains, atoms(charges, weights), quantity(is_variance));
    });
    module.def("smoothed", [](const Chains& chains, const Input& charges, const Input& weights,
                              bool is_variance, std::array<double, 4> limits,
                              const py::object& workers) {
        const std::vector<Atom> listed = atoms(charges, weights);
        return released_result(workers, [&](Control& control) {
            return compiled::smoothed(chains, listed, quantity(is_variance), goal(limits), control);
        });
    });

    module.def("gain_chance", [](const AnyModel& model, const py::object& workers) {
        return released_result(workers, [&](Control&) { return compiled::gain_chance(model); });
    });
    module.def("has_a_plain_wave", [](const AnyModel& model, const py::object& workers) {
        return released_result(
            workers, [&](Control& control) { return compiled::has_a_plain_wave(model, control); });
    });
    module.def("hybrid",
               [](const AnyModel& model, std::uint64_t seed, std::array<double, 4> limits,
                  std::optional<std::pair<int, int>> settings, const py::object& workers) {
                   return released_result(workers, [&](Control& control) {
                       return compiled::hybrid(model, seed, goal(limits), settings, control);
                   });
               });
}

}  // namespace maxgrowth::detail::glue

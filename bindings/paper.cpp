// The paper's objects on given charges.
#include "engine/perfect.hpp"
#include "glue.hpp"
#include "maxgrowth/system.hpp"

namespace maxgrowth::detail::glue {

void bind_paper(py::module_& module) {
    module.def("replay", [](const Input& charges, double supremum, const PerfectOptions& options,
                            const py::object& workers) {
        const std::span<const double> values = view(charges);
        const auto columns = static_cast<std::size_t>(charges.shape(1));
        const Draw draw = released_result(workers, [&](Control& control) {
            return compiled::replay(values, columns, supremum, options, control);
        });
        return py::make_tuple(draw.value, draw.depth);
    });
    module.def("triangular_events", [](const Input& charges, double ell, double supremum) {
        const auto columns = static_cast<std::size_t>(charges.shape(1));
        return compiled::events_that_hold(view(charges), columns, ell, supremum);
    });
    module.def("triangular_cost", [](const AnyModel& model, const Input& charges,
                                     const Input& weights, std::optional<double> ell) {
        const auto [chosen, moments, can_couple] =
            compiled::triangular_cost(model, atoms(charges, weights), ell);
        return py::make_tuple(chosen, moments.mean, moments.second_moment,
                              moments.renovation_probability, can_couple);
    });

    py::class_<MaxGrowthSystem>(module, "System")
        .def(py::init<std::vector<double>>())
        .def_property_readonly("atoms", &MaxGrowthSystem::atoms)
        .def_property_readonly("front", &MaxGrowthSystem::front)
        .def("from_front", &MaxGrowthSystem::from_front)
        .def("step",
             [](MaxGrowthSystem& self, const Input& charges) { return self.step(view(charges)); });
}

}  // namespace maxgrowth::detail::glue

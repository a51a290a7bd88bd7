// Deterministic brackets.
#include "maxgrowth/bracket/bracket.hpp"

#include "glue.hpp"

namespace glue {

void bind_bracket(py::module_& module) {
    using mg::Bracket;
    py::class_<Bracket>(module, "Bracket")
        .def_property_readonly("low", &Bracket::low)
        .def_property_readonly("high", &Bracket::high)
        .def_property_readonly("states", &Bracket::states)
        .def_property_readonly("cost", &Bracket::cost)
        .def_property_readonly("can_narrow", &Bracket::can_narrow)
        .def("narrow", [](Bracket& self, const py::object& workers) {
            released(workers, [&](const mg::Execution& execution) { self.narrow(execution); });
        });

    module.def("bracket", [](const Input& charges, const Input& weights, double memory) {
        const auto lattice = mg::find_lattice(atoms(charges, weights));
        return lattice ? std::optional(Bracket(*lattice, memory)) : std::nullopt;
    });
}

}  // namespace glue

// Deterministic brackets.
#include "engine/bracket.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {

void bind_bracket(py::module_& module) {
    using Rounds = compiled::BracketRounds;
    py::class_<Rounds>(module, "Bracket")
        .def_readonly("low", &Rounds::low)
        .def_readonly("high", &Rounds::high)
        .def_readonly("states", &Rounds::states)
        .def_readonly("cost", &Rounds::cost)
        .def_readonly("cost_at_memory_limit", &Rounds::cost_at_memory_limit)
        .def_readonly("can_narrow", &Rounds::can_narrow)
        .def("narrow", [](Rounds& self, const py::object& workers) {
            released(workers, [&](const Execution& execution) { self.narrow(execution); });
        });

    module.def("bracket", [](const Input& charges, const Input& weights, double memory) {
        return Rounds::of(atoms(charges, weights), memory);
    });
}

}  // namespace maxgrowth::detail::glue

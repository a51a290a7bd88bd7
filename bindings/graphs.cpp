// Finite graphs, random and given.
#include "engine/graphs.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {
namespace {

void bind_random_graphs(py::module_& module) {
    py::class_<RowOrder>(module, "RowOrder")
        .def(py::init<std::size_t>())
        .def(py::init([](const std::vector<RowOrder::Pair>& pairs, const py::object& workers) {
            return released_result(
                workers, [&](Control& control) { return compiled::row_order(pairs, control); });
        }))
        .def_property_readonly("size", &RowOrder::size);

    using compiled::Graphs;
    py::class_<Graphs>(module, "Graphs")
        .def(py::init([](const AnyModel& model, std::uint64_t n, const RowOrder& rows,
                         std::uint64_t size, std::uint64_t seed, const py::object& workers) {
            return released_result(workers, [&](Control& control) {
                return compiled::plan_graphs(model, n, rows, size, seed, control);
            });
        }))
        .def_readonly("cost", &Graphs::cost)
        .def_readonly("memory", &Graphs::memory)
        .def(
            "fill",
            [](const Graphs& self, Output<double> out, bool free_start, bool free_end,
               const py::object& workers) {
                using enum PathEnds;
                const PathEnds ends = free_start ? anywhere : free_end ? from_start : to_end;
                const std::span<double> values = writable(out);
                released(workers,
                         [&](const Execution& execution) { self.fill(values, ends, execution); });
            },
            py::arg("out").noconvert(), py::arg("free_start"), py::arg("free_end"),
            py::arg("workers"));

    module.def(
        "fill_trajectory",
        [](const AnyModel& model, Output<double> out, std::uint64_t seed,
           const py::object& workers) {
            const std::span<double> values = writable(out);
            released_single(workers, [&](Control& control) {
                compiled::fill_trajectory(model, values, seed, control);
            });
        },
        py::arg("model"), py::arg("out").noconvert(), py::arg("seed"), py::arg("workers"));
}

void bind_given_graphs(py::module_& module) {
    using End = std::optional<std::size_t>;
    py::class_<Path>(module, "Path")
        .def_readonly("charge", &Path::charge)
        .def_readonly("vertices", &Path::vertices);

    module.def("heaviest_path", [](const Input& matrix, End source, End target,
                                   const Input& vertex_charges, const py::object& workers) {
        const std::span<const double> charges = view(matrix);
        const auto size = static_cast<std::size_t>(matrix.shape(0));
        const PathQuery query{source, target, view(vertex_charges)};
        return released_result(workers, [&](Control& control) {
            return compiled::path_in_matrix(charges, size, query, control);
        });
    });
    py::class_<Digraph>(module, "Digraph")
        .def(py::init([](std::size_t size, const Indices& tails, const Indices& heads,
                         const Input& charges, const py::object& workers) {
            const std::span from(tails.data(), static_cast<std::size_t>(tails.size()));
            const std::span to(heads.data(), static_cast<std::size_t>(heads.size()));
            const std::span<const double> values = view(charges);
            return released_result(workers, [&](Control& control) {
                return compiled::digraph(size, from, to, values, control);
            });
        }))
        .def_property_readonly("cycle", &Digraph::cycle)
        .def("heaviest_path", [](const Digraph& self, End source, End target,
                                 const Input& vertex_charges, const py::object& workers) {
            const PathQuery query{source, target, view(vertex_charges)};
            return released_result(workers, [&](Control& control) {
                return compiled::path_in_digraph(self, query, control);
            });
        });
}

}  // namespace

void bind_graphs(py::module_& module) {
    bind_random_graphs(module);
    bind_given_graphs(module);
}

}  // namespace maxgrowth::detail::glue

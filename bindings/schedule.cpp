// Random durations on a given graph.
#include "engine/schedule.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {
namespace {

Duration<AnyLaw> duration_of(py::handle value) {
    if (py::isinstance<py::float_>(value)) {
        return value.cast<double>();
    }
    return value.cast<AnyLaw>();
}

}  // namespace

void bind_schedule(py::module_& module) {
    module.def("triangular", compiled::triangular);
    module.def("pert", compiled::pert);

    using compiled::ProjectJob;
    py::class_<ProjectJob>(module, "ProjectJob")
        .def(py::init([](const py::list& durations, const Indices& predecessors,
                         const Indices& tasks, const py::list& lags,
                         std::optional<std::size_t> target, std::vector<std::string> names,
                         const py::object& workers) {
            const auto project = std::make_shared<Project<AnyLaw>>();
            project->target = target;
            project->names = std::move(names);
            for (const py::handle duration : durations) {
                project->durations.push_back(duration_of(duration));
            }
            for (const py::handle lag : lags) {
                const auto k = static_cast<py::ssize_t>(project->links.size());
                project->links.emplace_back(predecessors.at(k), tasks.at(k), duration_of(lag));
            }
            return released_result(workers, [&](Control& control) {
                return compiled::plan_project(project, control);
            });
        }))
        .def_readonly("cost", &ProjectJob::cost)
        .def_readonly("memory", &ProjectJob::memory)
        .def(
            "run",
            [](const ProjectJob& self, Output<double> out, std::uint64_t seed,
               const py::object& workers) {
                const std::span<double> times = writable(out);
                Schedule found;
                released(workers, [&](const Execution& execution) {
                    found = self.run(times, seed, execution);
                });
                return py::make_tuple(found.criticality, found.start, found.slack);
            },
            py::arg("out").noconvert(), py::arg("seed"), py::arg("workers"));
}

}  // namespace maxgrowth::detail::glue

// Random durations on a given graph.
#include "engine/schedule.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {
namespace {

template <class Value>
Value field(py::handle record, const char* name) {
    return record.attr(name).cast<Value>();
}

// Of a `Length` of _schedule/lengths.py.
Duration<AnyLaw> native_of(py::handle length) {
    const py::object native = length.attr("native");
    if (py::isinstance<py::float_>(native)) {
        return native.cast<double>();
    }
    return native.cast<AnyLaw>();
}

// `given` is a `Project` of _schedule/project.py.
compiled::ProjectJob job_of(const py::object& given, const py::object& workers) {
    const auto project = std::make_shared<Project<AnyLaw>>();
    Lengths means;
    project->target = field<std::optional<std::size_t>>(given, "target");
    project->names = field<std::vector<std::string>>(given, "names");
    for (const py::handle duration : given.attr("durations")) {
        project->durations.push_back(native_of(duration));
        means.durations.push_back(field<double>(duration, "mean"));
    }
    const py::object network = given.attr("network");
    const auto tails = field<Indices>(network, "tails"), heads = field<Indices>(network, "heads");
    const auto kinds = field<Indices>(network, "kinds");
    const auto shares = field<Input>(network, "shares");
    for (const py::handle lag : given.attr("lags")) {
        const auto k = static_cast<py::ssize_t>(project->links.size());
        project->links.emplace_back(tails.at(k), heads.at(k), native_of(lag),
                                    static_cast<LinkKind>(kinds.at(k)), shares.at(k));
        means.lags.push_back(field<double>(lag, "mean"));
    }
    for (auto& [task, members] :
         field<std::map<std::size_t, std::vector<std::size_t>>>(network, "groups")) {
        project->groups.push_back({task, std::move(members)});
    }
    for (const py::handle own : given.attr("not_before")) {
        project->not_before.push_back({field<std::size_t>(own, "task"), field<double>(own, "time"),
                                       field<bool>(own, "holds_finish")});
    }
    for (const py::handle own : given.attr("progress")) {
        project->progress.push_back({field<std::size_t>(own, "task"), field<double>(own, "start"),
                                     field<double>(own, "remaining")});
    }
    for (const py::handle own : given.attr("uncertainty")) {
        project->uncertainty.emplace_back(native_of(own.attr("factor")),
                                          field<std::optional<std::size_t>>(own, "task"));
    }
    for (const py::handle own : given.attr("risks")) {
        project->risks.emplace_back(field<std::string>(own, "label"),
                                    field<Risk<AnyLaw>::Tasks>(own, "tasks"),
                                    field<double>(own, "probability"),
                                    native_of(own.attr("factor")), native_of(own.attr("delay")));
    }
    return released_result(
        workers, [&](Control& control) { return compiled::plan_project(project, means, control); });
}

}  // namespace

void bind_schedule(py::module_& module) {
    module.def("triangular", compiled::triangular);
    module.def("pert", compiled::pert);

    py::class_<Schedule>(module, "Schedule")
        .def_readonly("times", &Schedule::times)
        .def_readonly("criticality", &Schedule::criticality)
        .def_readonly("start", &Schedule::start)
        .def_readonly("slack", &Schedule::slack)
        .def_readonly("end", &Schedule::end)
        .def_readonly("sensitivity", &Schedule::sensitivity)
        .def_readonly("critical_path", &Schedule::critical_path);

    using compiled::ProjectJob;
    py::class_<ProjectJob>(module, "ProjectJob")
        .def(py::init(&job_of))
        .def_readonly("cycle", &ProjectJob::cycle)
        .def_readonly("plan", &ProjectJob::plan)
        .def_readonly("is_exact", &ProjectJob::is_exact)
        .def_readonly("struck", &ProjectJob::struck)
        .def_readonly("uncertainty", &ProjectJob::uncertainty)
        .def_readonly("rounding", &ProjectJob::rounding)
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
                return found;
            },
            py::arg("out").noconvert(), py::arg("seed"), py::arg("workers"))
        .def("risk_delays", [](const ProjectJob& self, std::size_t size, std::uint64_t seed,
                               const py::object& workers) {
            std::vector<std::pair<double, double>> found;
            released(workers, [&](const Execution& execution) {
                for (const auto [mean, error] : self.risk_delays(size, seed, execution)) {
                    found.emplace_back(mean, error);
                }
            });
            return found;
        });
}

}  // namespace maxgrowth::detail::glue

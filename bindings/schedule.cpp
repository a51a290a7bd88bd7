// Random durations on a given graph.
#include "engine/schedule.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {
namespace {

template <class Value>
Value field(py::handle record, const char* name) {
    return record.attr(name).cast<Value>();
}

// Of a `Duration` of _planning/durations.py.
Duration<AnyLaw> native_of(py::handle length) {
    const py::object native = length.attr("native");
    if (py::isinstance<py::float_>(native)) {
        return native.cast<double>();
    }
    return native.cast<AnyLaw>();
}

// Of a `PlanLink`, by the places of its fields, since a plan may have a million.
Link<AnyLaw> link_of(const py::tuple& link, py::handle lag) {
    constexpr std::array<std::string_view, 4> kinds{"FS", "SS", "FF", "SF"};
    const auto kind = std::ranges::find(kinds, link[2].cast<std::string_view>()) - kinds.begin();
    Link<AnyLaw> found(link[0].cast<std::size_t>(), link[1].cast<std::size_t>(), native_of(lag),
                       static_cast<LinkKind>(kind), link[4].cast<double>());
    found.calendar = link[5].cast<std::optional<std::size_t>>();
    found.from_remaining = link[6].cast<bool>();
    return found;
}

// Of a `Calendar` of _planning/calendar.py.
Calendar calendar_of(py::handle given) {
    using Periods = std::vector<std::pair<double, double>>;
    const auto hours_of = [](const Periods& minutes) {
        Calendar::Hours hours;
        for (const auto& [from, to] : minutes) {
            hours.push_back({from / 60, to / 60});
        }
        return hours;
    };
    Calendar found{.week = {},
                   .hours_per_day = field<double>(given, "unit_minutes") / 60,
                   .name = field<std::string>(given, "name")};
    std::ranges::transform(field<std::array<Periods, 7>>(given, "week_from_origin"),
                           found.week.begin(), hours_of);
    for (const auto& [day, minutes] :
         field<std::map<std::size_t, Periods>>(given, "exceptions_by_day")) {
        found.exceptions[day] = hours_of(minutes);
    }
    return found;
}

// `given` is a `Job` of _planning/job.py.
std::shared_ptr<const Project<AnyLaw>> project_of(const py::object& given, Lengths& means) {
    const auto project = std::make_shared<Project<AnyLaw>>();
    project->target = field<std::optional<std::size_t>>(given, "target");
    project->names = field<std::vector<std::string>>(given, "names");
    for (const py::handle duration : given.attr("durations")) {
        project->durations.push_back(native_of(duration));
        means.durations.push_back(field<double>(duration, "mean"));
    }
    const py::object plan = given.attr("plan");
    const auto links = field<py::list>(plan, "links"), lags = field<py::list>(given, "lags");
    for (std::size_t k = 0; k < links.size(); ++k) {
        project->links.push_back(link_of(links[k], lags[k]));
        means.lags.push_back(field<double>(lags[k], "mean"));
    }
    for (auto& [task, members] :
         field<std::map<std::size_t, std::vector<std::size_t>>>(plan, "groups")) {
        project->groups.push_back({task, std::move(members)});
    }
    for (const py::handle own : given.attr("not_before")) {
        project->not_before.push_back({field<std::size_t>(own, "task"), field<double>(own, "time"),
                                       field<bool>(own, "holds_finish"),
                                       field<std::size_t>(own, "calendar")});
    }
    for (const py::handle own : plan.attr("progress")) {
        project->progress.push_back({field<std::size_t>(own, "task"), field<double>(own, "start"),
                                     field<double>(own, "remaining"),
                                     field<std::size_t>(own, "calendar")});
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
    for (const py::handle calendar : plan.attr("calendars")) {
        project->calendars.push_back(calendar_of(calendar));
        project->start_hour = field<double>(calendar, "start_hour");
    }
    project->task_calendars = field<std::vector<std::size_t>>(plan, "task_calendars");
    project->ending_at_a_start = field<std::vector<std::size_t>>(plan, "ending_at_a_start");
    project->milestones = field<std::vector<std::size_t>>(given, "milestones");
    return project;
}

// The array shares the numbers, and keeps their owner alive.
template <class Owner>
auto as_array(std::vector<double> Owner::* numbers) {
    return [numbers](const py::object& self) {
        const std::vector<double>& own = self.cast<const Owner&>().*numbers;
        return py::array_t<double>(static_cast<py::ssize_t>(own.size()), own.data(), self);
    };
}

compiled::ProjectJob job_of(const py::object& given, const py::object& workers) {
    Lengths means;
    const auto project = project_of(given, means);
    return released_result(
        workers, [&](Control& control) { return compiled::plan_project(project, means, control); });
}

}  // namespace

void bind_schedule(py::module_& module) {
    module.def("triangular", compiled::triangular);
    module.def("pert", compiled::pert);

    py::class_<Milestone>(module, "Milestone")
        .def_property_readonly("times", as_array(&Milestone::times))
        .def_property_readonly("instants", as_array(&Milestone::instants));

    py::class_<Schedule>(module, "Schedule")
        .def_readonly("times", &Schedule::times)
        .def_readonly("criticality", &Schedule::criticality)
        .def_readonly("start", &Schedule::start)
        .def_readonly("slack", &Schedule::slack)
        .def_readonly("end", &Schedule::end)
        .def_readonly("sensitivity", &Schedule::sensitivity)
        .def_readonly("critical_path", &Schedule::critical_path)
        .def_property_readonly("instants", as_array(&Schedule::instants))
        .def_readonly("milestones", &Schedule::milestones)
        .def_readonly("start_instant", &Schedule::start_instant)
        .def_readonly("end_instant", &Schedule::end_instant);

    py::class_<WorkingTime>(module, "WorkingTime")
        .def(py::init([](py::handle given) {
            return WorkingTime(calendar_of(given), field<double>(given, "start_hour"));
        }))
        .def_property_readonly("rounding", &WorkingTime::rounding)
        .def("work_at", &WorkingTime::work_at)
        .def("instant_at", [](const WorkingTime& self, double work, bool is_a_start) {
            return self.instant_at(work, is_a_start ? Event::start : Event::finish);
        });

    module.def("held_tasks", [](const py::object& given, const std::vector<double>& stored_starts,
                                const py::object& workers) {
        Lengths means;
        const auto project = project_of(given, means);
        return released_result(workers, [&](Control& control) {
            return compiled::held_tasks(*project, means, stored_starts, control);
        });
    });

    using compiled::ProjectJob;
    py::class_<ProjectJob>(module, "Scenarios")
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

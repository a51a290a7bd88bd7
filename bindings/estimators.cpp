// The face that every Monte Carlo method shows to Python.
#include "glue.hpp"
#include "maxgrowth/run/error_bar.hpp"

namespace maxgrowth::detail::glue {
namespace {

void bind_values(py::module_& module) {
    py::class_<Moments>(module, "Moments")
        .def(py::init<std::uint64_t, double, double>())
        .def_readonly("count", &Moments::count)
        .def_readonly("mean", &Moments::mean)
        .def_readonly("squares", &Moments::squares)
        .def_property_readonly("standard_error", &Moments::standard_error)
        .def("merged", [](Moments self, const Moments& other) {
            self.merge(other);
            return self;
        });
    py::class_<Allowance>(module, "Allowance")
        .def_readonly("below", &Allowance::below)
        .def_readonly("above", &Allowance::above)
        .def_property_readonly("worst", &Allowance::worst);
    py::class_<Profile>(module, "Profile")
        .def_readonly("unit", &Profile::unit)
        .def_readonly("unbiased", &Profile::unbiased)
        .def_readonly("step_cost", &Profile::step_cost)
        .def_readonly("start_cost", &Profile::start_cost)
        .def_readonly("memory", &Profile::memory)
        .def_readonly("least_pilot", &Profile::least_pilot)
        .def_readonly("shortfall", &Profile::shortfall)
        .def_readonly("bias", &Profile::bias);
}

// Passes the summaries of the blocks first .. end - 1 to `consume`, in order.
void run(const Estimator& self, std::array<std::uint64_t, 3> cut, std::uint64_t stage,
         std::uint64_t first, std::uint64_t end, const py::object& workers,
         const py::function& consume) {
    const Layout layout{cut[0], cut[1], cut[2]};
    released(workers, [&](const Execution& execution) {
        run_blocks(
            first, end, execution,
            [&](std::uint64_t block, Control& control) {
                return self.run(layout, stage, block, control);
            },
            [&](const Summary& summary) {
                const WithGil gil;
                call(consume, summary);
            });
    });
}

}  // namespace

void bind_estimators(py::module_& module) {
    bind_values(module);
    py::class_<Estimator>(module, "Estimator")
        .def_property_readonly("profile", &Estimator::profile)
        .def("layout",
             [](const Estimator& self, std::uint64_t n) {
                 const Layout layout = self.layout(n);
                 return std::tuple(layout.units, layout.per_block, layout.length);
             })
        .def("block_cost",
             [](const Estimator& self, std::array<std::uint64_t, 3> cut) {
                 return self.block_cost({cut[0], cut[1], cut[2]});
             })
        .def("run", run)
        .def("allowance", &Estimator::allowance)
        .def("verify", &Estimator::verify)
        .def("error_bar", [](const Estimator& self, Moments values, std::uint64_t n, double z) {
            const WithoutGil no_gil;
            const Estimate result = with_error_bar(self, values, n, z);
            return std::tuple(result.value, result.standard_error, result.low, result.high);
        });
    module.def("standard_error", standard_error);
    module.def("student_quantile", student_quantile);
    module.attr("LEAST_RELATIVE_ERROR") = least_relative_error;
}

}  // namespace maxgrowth::detail::glue

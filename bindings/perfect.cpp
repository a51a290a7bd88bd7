// Perfect draws, and the estimator on them.
#include "engine/perfect.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {
namespace {

using compiled::Sampler;

template <class Value, void (Sampler::*Fill)(std::span<Value>, const Execution&) const>
void fill_draws(const Sampler& sampler, Output<Value> out, const py::object& workers) {
    const std::span<Value> values = writable(out);
    released(workers, [&](const Execution& execution) { (sampler.*Fill)(values, execution); });
}

}  // namespace

void bind_perfect(py::module_& module) {
    py::class_<PerfectOptions>(module, "PerfectOptions")
        .def(py::init([](const std::string& name, std::optional<double> ell,
                         std::optional<std::uint64_t> max_depth) {
            using enum Algorithm;
            const auto algorithm = name == "sandwich"   ? sandwich
                                   : name == "geodesic" ? geodesic
                                   : name == "bounding" ? bounding
                                                        : automatic;
            return PerfectOptions{ell, max_depth, algorithm};
        }));
    py::class_<Sampler>(module, "Perfect")
        .def(py::init([](const AnyModel& model, const PerfectOptions& options, double past_bytes,
                         std::uint64_t seed, const py::object& workers) {
            return released_result(workers, [&](Control& control) {
                return Sampler(model, options, past_bytes, seed, control);
            });
        }))
        .def_property_readonly("algorithm", &Sampler::algorithm)
        .def_property_readonly("reason", &Sampler::reason)
        .def_property_readonly("cost", &Sampler::cost)
        .def_property_readonly("memory", &Sampler::memory)
        .def("fill_values", fill_draws<double, &Sampler::fill_values>, py::arg("out").noconvert(),
             py::arg("workers"))
        .def("fill_depths", fill_draws<std::int64_t, &Sampler::fill_depths>,
             py::arg("out").noconvert(), py::arg("workers"))
        .def("estimator", [](const Sampler& self, const py::object& workers) {
            return released_result(workers,
                                   [&](Control& control) { return self.estimator(control); });
        });
    module.def("deepest_past", compiled::deepest_past);
}

}  // namespace maxgrowth::detail::glue

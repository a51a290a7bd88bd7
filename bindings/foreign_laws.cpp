// Laws whose code is the user's: Python functions, and compiled plugins.
#include <pybind11/stl/filesystem.h>

#include "glue.hpp"
#include "maxgrowth/laws/plugin_host.hpp"

namespace maxgrowth::detail::glue {
namespace {

// The functions return contiguous float64 arrays of the right length; the Python side sees to that.
class PythonLaw {
public:
    PythonLaw(py::object draw, py::object cdf, py::object upper_quantile, double supremum,
              double draw_cost, double quantile_cost, double cdf_cost)
        : supremum_(supremum),
          traits_{.has_cdf = !cdf.is_none(),
                  .has_quantile = !upper_quantile.is_none(),
                  .batch = batch,
                  .draw_cost = draw_cost,
                  .function_cost = quantile_cost,
                  .cdf_cost = cdf_cost},
          functions_(new Functions{std::move(draw), std::move(cdf), std::move(upper_quantile)},
                     [](const Functions* functions) {
                         const WithGil gil;
                         delete functions;
                     }) {}

    double supremum() const { return supremum_; }
    Traits traits() const { return traits_; }

    void fill(Rng& rng, std::span<double> out) const {
        std::array<std::uint64_t, 2> seed{};
        rng.fill_bits(seed);
        enter(out, [&](const Functions& own) { return call(own.draw, seed, out.size()); });
    }

    void cdf(std::span<double> values) const { apply(&Functions::cdf, values); }
    void upper_quantile(std::span<double> tails) const { apply(&Functions::upper_quantile, tails); }

private:
    static constexpr std::size_t batch =
        32768;  // hides the cost of a call, and still fits the cache

    struct Functions {
        py::object draw, cdf, upper_quantile;
    };

    void apply(py::object Functions::* function, std::span<double> values) const {
        enter(values, [&](const Functions& own) {
            Input at(static_cast<py::ssize_t>(values.size()));  // NumPy's copy would drop the GIL
            std::copy(values.begin(), values.end(), at.mutable_data());
            return call(own.*function, at);
        });
    }

    void enter(std::span<double> out, auto use) const {
        const auto functions = functions_;  // an abandoned thread outlives this law
        const UsersCode inside;
        const WithGil gil;
        const InCallback running;
        const Input result = use(*functions);
        if (view(result).size() != out.size()) {
            throw LawError("a callback returned the wrong number of values");
        }
        std::copy_n(result.data(), out.size(), out.begin());
    }

    double supremum_;
    Traits traits_;
    std::shared_ptr<const Functions> functions_;
};

}  // namespace

void bind_foreign_laws(py::module_& module) {
    module.def(
        "python_law", [](py::object draw, py::object cdf, py::object upper_quantile,
                         double supremum, double draw_cost, double quantile_cost, double cdf_cost) {
            return AnyLaw(PythonLaw(std::move(draw), std::move(cdf), std::move(upper_quantile),
                                    supremum, draw_cost, quantile_cost, cdf_cost));
        });

    py::class_<maxgrowth_law>(module, "PluginEntry")
        .def_property_readonly("name", [](const maxgrowth_law& law) { return text(law.name); })
        .def_property_readonly("summary",
                               [](const maxgrowth_law& law) { return text(law.summary); })
        .def_property_readonly(
            "parameters",
            [](const maxgrowth_law& law) {
                py::list parameters;
                for (const auto& parameter : std::span(law.parameters, law.parameter_count)) {
                    parameters.append(
                        py::make_tuple(text(parameter.name), parameter.default_value));
                }
                return parameters;
            })
        .def("make", [](const maxgrowth_law& law, std::vector<double> parameters) {
            return AnyLaw(PluginLaw(law, std::move(parameters)));
        });

    module.def("is_loaded", is_loaded);
    module.def("load_plugin", [](const std::filesystem::path& path) {
        py::list entries;
        for (const maxgrowth_law& law : load_plugin(path)) {
            entries.append(py::cast(&law, py::return_value_policy::reference));
        }
        return entries;
    });
}

}  // namespace maxgrowth::detail::glue

// Laws, and the model that is made of them.
#include "engine/laws.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {
namespace {

void fill(const AnyLaw& law, Output<double> out, std::uint64_t seed, const py::object& workers) {
    const std::span<double> charges = writable(out);
    released_single(workers,
                    [&](Control& control) { compiled::draw_charges(law, charges, seed, control); });
}

template <auto Function>
Input evaluate(const AnyLaw& law, const Input& at) {
    Input values(at.size(), at.data());
    (law.*Function)({values.mutable_data(), view(values).size()});
    return values;
}

}  // namespace

void bind_laws(py::module_& module) {
    py::class_<AnyLaw>(module, "Law")
        .def_property_readonly("supremum", &AnyLaw::supremum)
        .def_property_readonly("edge_probability", &AnyLaw::edge_probability)
        .def_property_readonly("has_cdf", [](const AnyLaw& law) { return law.traits().has_cdf; })
        .def_property_readonly("has_quantile",
                               [](const AnyLaw& law) { return law.traits().has_quantile; })
        .def_property_readonly("cdf_cost", [](const AnyLaw& law) { return law.traits().cdf_cost; })
        .def_property_readonly("draw_cost",
                               [](const AnyLaw& law) { return law.traits().draw_cost; })
        .def_property_readonly("quantile_cost",
                               [](const AnyLaw& law) { return law.traits().function_cost; })
        .def_property_readonly("error", [](const AnyLaw& law) { return law.traits().error; })
        .def("fill", fill, py::arg("out").noconvert(), py::arg("seed"), py::arg("workers"))
        .def("cdf", evaluate<&AnyLaw::cdf>)
        .def("upper_quantile", evaluate<&AnyLaw::upper_quantile>);

    module.def("discrete", [](const Input& charges, const Input& weights) {
        return compiled::discrete(atoms(charges, weights));
    });
    module.def("uniform", compiled::uniform);
    module.def("reflected_exponential", compiled::reflected_exponential);
    module.def("exponential", compiled::exponential);
    module.def("gumbel", compiled::gumbel);
    module.def("normal", compiled::normal);
    module.def("log_normal", compiled::log_normal);
    module.def("gamma", compiled::gamma);
    module.def("tabulated", [](const Input& log_odds, const Input& lows, const Input& highs,
                               const Input& coefficients, double error, double supremum) {
        const auto copy = [](const Input& array) {
            return std::vector(view(array).begin(), view(array).end());
        };
        return compiled::tabulated(
            {copy(log_odds), copy(lows), copy(highs), copy(coefficients), error}, supremum);
    });
    module.def("diluted", compiled::diluted);
    module.def("affine", compiled::affine);
    module.def("mixture", compiled::mixture);
    module.def("capped", compiled::capped);

    py::class_<MarkovChain>(module, "MarkovChain")
        .def(py::init(&compiled::markov_chain))
        .def_property_readonly("shares", &MarkovChain::shares);
    py::class_<AnyModel>(module, "Model")
        .def(py::init([](const AnyLaw& edges, const std::optional<AnyLaw>& vertices,
                         const py::object& workers) {
            return released_result(workers, [&](Control&) { return AnyModel(edges, vertices); });
        }))
        .def(py::init([](const std::vector<AnyLaw>& edges, const MarkovChain& chain,
                         const std::optional<AnyLaw>& vertices, const py::object& workers) {
            return released_result(workers,
                                   [&](Control&) { return AnyModel(edges, chain, vertices); });
        }))
        .def_property_readonly("edge_probability", &AnyModel::edge_probability)
        .def_property_readonly("has_tiny_usual_charges", &AnyModel::has_tiny_usual_charges)
        .def_property_readonly("never_grows", &AnyModel::never_grows);
}

}  // namespace maxgrowth::detail::glue

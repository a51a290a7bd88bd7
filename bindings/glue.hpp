// What every binding file shares: array types and conversions.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>

#include "engine/model.hpp"
#include "interpreter.hpp"

namespace maxgrowth::detail::glue {

using compiled::AnyModel;
using Input = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Indices = py::array_t<std::size_t, py::array::c_style | py::array::forcecast>;

// Bind it with noconvert(), or the engine would fill a copy.
template <class Value>
using Output = py::array_t<Value, py::array::c_style>;

inline std::span<const double> view(const Input& array) {
    return {array.data(), static_cast<std::size_t>(array.size())};
}

template <class Value>
std::span<Value> writable(Output<Value>& array) {
    return {array.mutable_data(), static_cast<std::size_t>(array.size())};
}

inline std::vector<Atom> atoms(const Input& charges, const Input& weights) {
    std::vector<Atom> listed;
    listed.reserve(view(charges).size());
    for (py::ssize_t i = 0; i < charges.size(); ++i) {
        listed.push_back({charges.at(i), weights.at(i)});
    }
    return listed;
}

// A plugin's text need not be valid UTF-8.
inline py::object text(const char* bytes) {
    return py::bytes(bytes != nullptr ? bytes : "").attr("decode")("utf-8", "replace");
}

void bind_laws(py::module_& module);
void bind_foreign_laws(py::module_& module);
void bind_estimators(py::module_& module);
void bind_perfect(py::module_& module);
void bind_methods(py::module_& module);
void bind_bracket(py::module_& module);
void bind_graphs(py::module_& module);
void bind_schedule(py::module_& module);
void bind_series(py::module_& module);
void bind_paper(py::module_& module);

}  // namespace maxgrowth::detail::glue

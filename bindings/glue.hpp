// What every binding file shares: array types, and running the engine without the GIL.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <map>
#include <span>
#include <thread>

#include "maxgrowth/any_law.hpp"
#include "maxgrowth/discrete.hpp"
#include "maxgrowth/model.hpp"

namespace glue {

namespace py = pybind11;
namespace mg = maxgrowth;

using AnyModel = mg::Model<mg::AnyLaw>;
using Input = py::array_t<double, py::array::c_style | py::array::forcecast>;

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

inline std::vector<mg::Atom> atoms(const Input& charges, const Input& weights) {
    std::vector<mg::Atom> listed;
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

// Marks this thread as running a user's Python function. The GIL guards the list.
class InCallback {
public:
    InCallback() { running().emplace(PyThread_get_thread_ident(), owner); }
    ~InCallback() { running().erase(PyThread_get_thread_ident()); }
    InCallback(const InCallback&) = delete;
    InCallback& operator=(const InCallback&) = delete;

    // Only the main thread gets signals, so a slow function on a worker would hold up Ctrl-C.
    static void interrupt(std::thread::id caller) {
        const py::gil_scoped_acquire gil;
        for (const auto& [thread, its_caller] : running()) {
            if (its_caller == caller) {
                PyThreadState_SetAsyncExc(thread, PyExc_KeyboardInterrupt);
            }
        }
    }

    // The thread that started this worker.
    static inline thread_local std::thread::id owner;

private:
    static std::map<unsigned long, std::thread::id>& running() {
        static std::map<unsigned long, std::thread::id> threads;
        return threads;
    }
};

// Returns work(execution), without the GIL. `workers` has `threads` and `poll(work_done)`.
// Signals are handled on the calling thread, so Ctrl-C ends the work.
auto released(const py::object& workers, auto work) {
    const py::object poll = workers.attr("poll");
    const std::thread::id caller = std::this_thread::get_id();
    const mg::Execution execution{
        .threads = workers.attr("threads").cast<unsigned>(),
        .poll =
            [&](std::uint64_t done) {
                const py::gil_scoped_acquire gil;
                if (PyErr_CheckSignals() != 0) {
                    throw py::error_already_set();
                }
                poll(done);
            },
        .on_worker_start = [caller] { InCallback::owner = caller; },
        .on_failure = [caller] { InCallback::interrupt(caller); },
    };
    const py::gil_scoped_release no_gil;
    return work(execution);
}

// Returns work(control), as one interruptible piece.
auto run_released(const py::object& workers, auto work) {
    return released(workers,
                    [&](const mg::Execution& execution) { return mg::run_one(execution, work); });
}

void bind_laws(py::module_& module);
void bind_foreign_laws(py::module_& module);
void bind_simulation(py::module_& module);
void bind_bracket(py::module_& module);
void bind_graphs(py::module_& module);
void bind_paper(py::module_& module);

}  // namespace glue

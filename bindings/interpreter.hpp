// Crossing between the engine and Python, in ways that survive Ctrl-C and the end of the program.
#pragma once

#include <pybind11/pybind11.h>

#include <map>
#include <thread>

#include "maxgrowth/run/blocks.hpp"

namespace maxgrowth::detail::glue {

namespace py = pybind11;

// Once the interpreter is ending, it kills any daemon thread that asks for the GIL by unwinding
// its stack, which would abort the process here. Such a thread sleeps until the exit instead.
// `c_api` must throw nothing else.
auto unless_ending(auto c_api) noexcept {
    try {
        return c_api();
    } catch (...) {
        sleep_for_ever();
    }
}

// Holds the GIL while it lives, on any thread.
class WithGil {
public:
    WithGil() : state_(unless_ending(PyGILState_Ensure)) {}
    WithGil(const WithGil&) = delete;
    WithGil& operator=(const WithGil&) = delete;
    ~WithGil() {
        unless_ending([&] { PyGILState_Release(state_); });
    }

private:
    PyGILState_STATE state_;
};

// Gives up the GIL, which this thread must hold, while it lives.
class WithoutGil {
public:
    WithoutGil() : state_(PyEval_SaveThread()) {}
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;
    ~WithoutGil() {
        unless_ending([&] { PyEval_RestoreThread(state_); });
    }

private:
    PyThreadState* state_;
};

// Python code gives up the GIL now and then, so every call from the engine goes through here.
py::object call(const py::object& function, const auto&... arguments) {
    const py::tuple packed = py::make_tuple(arguments...);
    PyObject* result =
        unless_ending([&] { return PyObject_Call(function.ptr(), packed.ptr(), nullptr); });
    if (result == nullptr) {
        throw py::error_already_set();
    }
    return py::reinterpret_steal<py::object>(result);
}

inline void raise_signals() {
    if (unless_ending(PyErr_CheckSignals) != 0) {
        throw py::error_already_set();
    }
}

// Marks this thread as running a user's Python function. The GIL guards the list.
class InCallback {
public:
    InCallback() : entry_(running().emplace(owner, PyThread_get_thread_ident())) {}
    ~InCallback() { running().erase(entry_); }
    InCallback(const InCallback&) = delete;
    InCallback& operator=(const InCallback&) = delete;

    // Only the main thread gets signals, so a slow function on a worker would hold up Ctrl-C.
    static void interrupt(std::thread::id caller) {
        const WithGil gil;
        for (auto [at, end] = running().equal_range(caller); at != end; ++at) {
            PyThreadState_SetAsyncExc(at->second, PyExc_KeyboardInterrupt);
        }
    }

    // The thread that started this worker.
    static inline thread_local std::thread::id owner;

private:
    using Threads = std::multimap<std::thread::id, unsigned long>;

    static Threads& running() {
        static Threads threads;
        return threads;
    }

    Threads::iterator entry_;
};

// Calls work(execution) without the GIL. `workers` has `threads` and `poll(work_done)`.
// Signals are handled on the calling thread, so Ctrl-C ends the work, and a second one the wait.
inline void released(const py::object& workers, const std::function<void(const Execution&)>& work) {
    const py::object poll = workers.attr("poll");
    const std::thread::id caller = std::this_thread::get_id();
    const Execution execution{
        .threads = workers.attr("threads").cast<unsigned>(),
        .poll =
            [&](std::uint64_t done) {
                const WithGil gil;
                raise_signals();
                call(poll, done);
            },
        .on_worker_start =
            [caller] {
                if (std::this_thread::get_id() != caller) {
                    InCallback::owner = caller;
                }
            },
        .on_failure = [caller] { InCallback::interrupt(caller); },
        .poll_after_failure =
            [] {
                const WithGil gil;
                raise_signals();
            },
    };
    const WithoutGil no_gil;
    work(execution);
}

// The same for work(control), which is one piece that Ctrl-C can end.
inline void released_single(const py::object& workers, const std::function<void(Control&)>& work) {
    released(workers, [&](const Execution& execution) { run_single(execution, work); });
}

// The same for work that has a result.
template <class Work>
auto released_result(const py::object& workers, Work work) {
    std::optional<std::invoke_result_t<Work, Control&>> result;
    released_single(workers, [&](Control& control) { result.emplace(work(control)); });
    return *std::move(result);  // NOLINT(*-unchecked-optional-access): a failure has thrown
}

}  // namespace maxgrowth::detail::glue

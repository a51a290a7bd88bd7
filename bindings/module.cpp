// The private module maxgrowth._core.
#include "glue.hpp"
#include "maxgrowth/laws/plugin_host.hpp"
#include "maxgrowth/run/advice.hpp"

namespace maxgrowth::detail::glue {
namespace {

// The error's message, in which Python spells each setting that it names.
py::object message_of(const std::exception& error) {
    const auto* sentence = dynamic_cast<const Sentence*>(&error);
    if (sentence == nullptr) {
        return text(error.what());
    }
    const py::module_ wording = py::module_::import("maxgrowth._wording");
    py::list parts;
    for (const Phrase& phrase : sentence->phrases) {
        parts.append(phrase.setting.empty()
                         ? text(phrase.text.c_str())
                         : wording.attr("setting")(phrase.setting, phrase.value));
    }
    py::object message = wording.attr("sentence")(*parts);
    message.attr("cause") = text(sentence->cause.c_str());
    return message;
}

void raise_as(const char* name, const std::exception& error) {
    py::set_error(py::module_::import("maxgrowth._errors").attr(name), message_of(error));
}

void translate(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const LawError& error) {
        raise_as("LawError", error);
    } catch (const WorkLimitError& error) {
        raise_as("WorkLimitError", error);
    } catch (const PluginError& error) {
        raise_as("PluginError", error);
    } catch (const std::overflow_error& error) {
        raise_as("PathOverflowError", error);
    }
}

}  // namespace
}  // namespace maxgrowth::detail::glue

PYBIND11_MODULE(_core, module) {
    namespace glue = maxgrowth::detail::glue;
    pybind11::register_local_exception_translator(glue::translate);
    module.attr("__version__") = MAXGROWTH_VERSION;
    pybind11::dict costs;
    for (const auto& [name, nanoseconds] : maxgrowth::detail::cost::table) {
        costs[pybind11::str(name)] = nanoseconds;
    }
    module.attr("COSTS") = costs;
    glue::bind_laws(module);
    glue::bind_foreign_laws(module);
    glue::bind_estimators(module);
    glue::bind_perfect(module);
    glue::bind_methods(module);
    glue::bind_bracket(module);
    glue::bind_graphs(module);
    glue::bind_schedule(module);
    glue::bind_series(module);
    glue::bind_paper(module);
}

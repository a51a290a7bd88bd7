// Loads plugins, and makes a ChargeSampler of each of their laws.
#pragma once

#include <dlfcn.h>

#include <cfenv>
#include <cmath>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "maxgrowth/plugin.h"
#include "maxgrowth/run/thread_pool.hpp"
#include "maxgrowth/sampler.hpp"

namespace maxgrowth::detail {

// A library cannot be loaded.
struct PluginError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// A library may change the rounding, or flush subnormals to zero: one linked with -Ofast does so
// as it loads. This puts the thread's settings back.
class KeptArithmetic {
public:
    KeptArithmetic() { std::fegetenv(&saved_); }
    KeptArithmetic(const KeptArithmetic&) = delete;
    KeptArithmetic& operator=(const KeptArithmetic&) = delete;
    ~KeptArithmetic() { std::fesetenv(&saved_); }

private:
    std::fenv_t saved_{};
};

inline bool is_complete(const maxgrowth_law& law) {
    if (law.name == nullptr || law.supremum == nullptr || law.draw == nullptr ||
        (law.parameter_count > 0 && law.parameters == nullptr)) {
        return false;
    }
    return std::all_of(
        law.parameters, law.parameters + law.parameter_count,
        [](const maxgrowth_parameter& parameter) { return parameter.name != nullptr; });
}

inline std::span<const maxgrowth_law> laws_of(void* handle, const std::string& name) {
    const auto entry =
        reinterpret_cast<decltype(&maxgrowth_plugin)>(dlsym(handle, "maxgrowth_plugin"));
    if (entry == nullptr) {
        throw PluginError(name + " is not a maxgrowth plugin: it does not export maxgrowth_plugin");
    }
    const maxgrowth_library* library = entry();
    if (library != nullptr && library->abi_version != MAXGROWTH_ABI_VERSION) {
        throw PluginError(
            name + " was built for plugin ABI version " + std::to_string(library->abi_version) +
            ", but this maxgrowth has version " + std::to_string(MAXGROWTH_ABI_VERSION) +
            "; rebuild it, or upgrade maxgrowth");
    }
    if (library == nullptr || library->law_count == 0 || library->laws == nullptr) {
        throw PluginError(name + " declares no laws");
    }
    const std::span laws(library->laws, library->law_count);
    if (!std::all_of(laws.begin(), laws.end(), is_complete)) {
        throw PluginError(
            name +
            " declares a law that lacks a name, a supremum, a draw function or a parameter's name");
    }
    return laws;
}

// This runs the library's code. A plugin stays loaded, so its laws never dangle.
inline std::span<const maxgrowth_law> load_plugin(const std::filesystem::path& path) {
    if (!std::filesystem::is_regular_file(path)) {
        throw PluginError("there is no plugin file " + path.string());
    }
    const KeptArithmetic arithmetic;
    void* handle = dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) {
        throw PluginError(path.string() + " cannot be loaded as a shared library: " + dlerror());
    }
    try {
        return laws_of(handle, path.string());
    } catch (const PluginError&) {
        dlclose(handle);
        throw;
    }
}

// A refused library stays too, if it has symbols that the loader will not give up.
inline bool is_loaded(const std::filesystem::path& path) {
    void* handle = dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_NOLOAD);
    return handle != nullptr && dlclose(handle) == 0;
}

// A ChargeSampler that calls a loaded plugin. An error message of the plugin becomes a LawError.
class PluginLaw {
public:
    PluginLaw(const maxgrowth_law& law, std::vector<double> parameters)
        : law_(&law), parameters_(std::make_shared<std::vector<double>>(std::move(parameters))) {
        if (parameters_->size() != law.parameter_count) {
            throw std::invalid_argument(std::string(law.name) + " takes " +
                                        std::to_string(law.parameter_count) + " parameters");
        }
        call(law.supremum, &supremum_);
        check(supremum_ > no_edge ? nullptr : "its supremum must be a number or +inf");
    }

    double supremum() const { return supremum_; }

    Traits traits() const {
        return {.has_cdf = law_->cdf != nullptr,
                .has_quantile = law_->quantile != nullptr,
                .batch = batch,
                .draw_cost = cost::plugin_draw,
                .function_cost = cost::plugin_function};
    }

    void fill(Rng& rng, std::span<double> out) const {
        const maxgrowth_random random{
            &rng,
            [](void* state, double* to, std::size_t count) {
                static_cast<Rng*>(state)->fill_uniform({to, count});
            },
            [](void* state, double* to, std::size_t count) {
                static_cast<Rng*>(state)->fill_exponential({to, count});
            },
            [](void* state, std::uint64_t* to, std::size_t count) {
                static_cast<Rng*>(state)->fill_bits({to, count});
            },
        };
        // A charge that the plugin fails to write is then caught, not silently reused.
        std::fill(out.begin(), out.end(), std::numeric_limits<double>::quiet_NaN());
        call(law_->draw, &random, out.data(), out.size());
    }

    void cdf(std::span<double> values) const { apply(law_->cdf, values, "it has no cdf"); }
    void quantile(std::span<double> values) const {
        apply(law_->quantile, values, "it has no quantile function");
    }

private:
    static constexpr std::size_t batch = 4096;  // a C++ plugin builds its law anew for each

    void apply(decltype(maxgrowth_law::cdf) function, std::span<double> values,
               const char* if_missing) const {
        check(function != nullptr ? nullptr : if_missing);
        call(function, values.data(), values.size());
    }

    void call(auto function, auto... arguments) const {
        const auto parameters = parameters_;  // an abandoned thread outlives this law
        check([&] {
            const UsersCode inside;
            const KeptArithmetic arithmetic;
            return function(parameters->data(), arguments...);
        }());
    }

    void check(const char* message) const {
        if (message != nullptr) {
            throw LawError(std::string(law_->name) + ": " + message);
        }
    }

    const maxgrowth_law* law_;
    std::shared_ptr<const std::vector<double>> parameters_;
    double supremum_ = std::numeric_limits<double>::quiet_NaN();
};

}  // namespace maxgrowth::detail

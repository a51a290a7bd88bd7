// Exports ChargeSampler types as a plugin:
//
//     MAXGROWTH_PLUGIN(maxgrowth::export_law<MyLaw>("MyLaw", "What it is.", {{"a"}, {"b", 1.0}}))
//
// A type is constructed from its parameters, as doubles, for every batch, so that should be
// cheap. Its constructor rejects parameters by throwing.
#pragma once

#include <array>
#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "maxgrowth/plugin.h"
#include "maxgrowth/sampler.hpp"

namespace maxgrowth {

// Of an exported law's constructor.
struct Parameter {
    const char* name;
    double default_value = std::numeric_limits<double>::quiet_NaN();  // that is, required
};

// What export_law returns. It owns the list of parameters that the C description points to.
class ExportedLaw {
public:
    ExportedLaw(maxgrowth_law law, std::span<const Parameter> parameters) : law_(law) {
        for (const Parameter& parameter : parameters) {
            parameters_.push_back({parameter.name, parameter.default_value});
        }
    }

    // It points into this object.
    maxgrowth_law describe() const {
        maxgrowth_law law = law_;
        law.parameter_count = parameters_.size();
        law.parameters = parameters_.data();
        return law;
    }

private:
    maxgrowth_law law_;
    std::vector<maxgrowth_parameter> parameters_;
};

// Each plugin keeps its own copies, even if two of them name their types alike.
#pragma GCC visibility push(hidden)
namespace detail {

template <class Law, std::size_t Count>
const char* with_law(const double* parameters, auto use) noexcept {
    thread_local std::array<char, 512> message{};
    try {
        [&]<std::size_t... I>(std::index_sequence<I...>) {
            use(Law{parameters[I]...});
        }(std::make_index_sequence<Count>{});
        return nullptr;
    } catch (const std::exception& error) {
        message[std::string_view(error.what()).copy(message.data(), message.size() - 1)] = '\0';
        return message.data();
    } catch (...) {
        return "it threw an exception";
    }
}

template <ChargeSampler Law, std::size_t Count>
maxgrowth_law describe(const char* name, const char* summary) {
    maxgrowth_law law{};
    law.name = name;
    law.summary = summary;
    law.supremum = [](const double* parameters, double* out) {
        return with_law<Law, Count>(parameters, [&](const Law& made) { *out = made.supremum(); });
    };
    law.draw = [](const double* parameters, const maxgrowth_random* random, double* out,
                  std::size_t count) {
        return with_law<Law, Count>(parameters, [&](const Law& made) {
            std::array<std::uint64_t, 3> key{};
            random->bits(random->state, key.data(), key.size());
            Rng rng({key[0], key[1], key[2]});
            law::fill(made, rng, {out, count});
        });
    };
    if constexpr (WithCdf<Law>) {
        law.cdf = [](const double* parameters, double* values, std::size_t count) {
            return with_law<Law, Count>(parameters,
                                        [&](const Law& made) { law::cdf(made, {values, count}); });
        };
    }
    if constexpr (WithQuantile<Law> || WithUpperQuantile<Law>) {
        law.quantile = [](const double* parameters, double* values, std::size_t count) {
            return with_law<Law, Count>(parameters, [&](const Law& made) {
                for (double& u : std::span(values, count)) {
                    u = 1 - u;
                }
                law::upper_quantile(made, {values, count});
            });
        };
    }
    return law;
}

}  // namespace detail

template <ChargeSampler Law>
ExportedLaw export_law(const char* name, const char* summary = nullptr) {
    return {detail::describe<Law, 0>(name, summary), {}};
}

template <ChargeSampler Law, std::size_t Count>
ExportedLaw export_law(const char* name, const char* summary,
                       const Parameter (&parameters)[Count]) {
    return {detail::describe<Law, Count>(name, summary), parameters};
}
#pragma GCC visibility pop

}  // namespace maxgrowth

// Takes one or more export_law calls. Use it once in a library.
#define MAXGROWTH_PLUGIN(...)                                                                    \
    extern "C" const maxgrowth_library* maxgrowth_plugin() {                                     \
        static const std::vector<maxgrowth::ExportedLaw> exported{__VA_ARGS__};                  \
        static const auto laws = [] {                                                            \
            std::vector<maxgrowth_law> described;                                                \
            described.reserve(exported.size());                                                  \
            for (const maxgrowth::ExportedLaw& law : exported) {                                 \
                described.push_back(law.describe());                                             \
            }                                                                                    \
            return described;                                                                    \
        }();                                                                                     \
        static const maxgrowth_library library{MAXGROWTH_ABI_VERSION, laws.size(), laws.data()}; \
        return &library;                                                                         \
    }

// The instruction sets that kernels are compiled for, and the choice among them at run time.
#pragma once

#include <array>
#include <cstdlib>
#include <string_view>

#include "maxgrowth/base.hpp"

// A build that defines MAXGROWTH_BASELINE_ONLY in all its files compiles each kernel once, and not
// three times. It gives the same bits, more slowly.
#if defined(__x86_64__) && !defined(MAXGROWTH_BASELINE_ONLY)
#define MAXGROWTH_WIDE_SETS 1
#else
#define MAXGROWTH_WIDE_SETS 0
#endif

// Hidden, so that plugins built against different releases never share these symbols.
#pragma GCC visibility push(hidden)
namespace maxgrowth::detail::simd {

// The baseline is SSE2, or portable code on other processors than x86.
enum class InstructionSet : std::uint8_t { baseline, avx2, avx512 };

// The fastest comes last.
inline constexpr std::array instruction_sets{InstructionSet::baseline, InstructionSet::avx2,
                                             InstructionSet::avx512};

inline const char* name_of(InstructionSet set) {
    return std::array{"baseline", "avx2", "avx512"}[static_cast<std::size_t>(set)];
}

inline bool is_supported(InstructionSet set) {
#if MAXGROWTH_WIDE_SETS
    if (set == InstructionSet::avx2) {
        return __builtin_cpu_supports("avx2");
    }
    if (set == InstructionSet::avx512) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    }
#endif
    return set == InstructionSet::baseline;
}

// The set with this name, or the fastest that this processor runs if there is no name.
inline InstructionSet choose(const char* name) {
    const std::string_view wanted = name != nullptr ? name : "";
    InstructionSet fastest = InstructionSet::baseline;
    std::string message = "MAXGROWTH_ISA is '";
    message.append(wanted).append("', but this processor runs only:");
    for (const InstructionSet set : instruction_sets) {
        if (is_supported(set)) {
            if (name_of(set) == wanted) {
                return set;
            }
            fastest = set;
            message.append(" ").append(name_of(set));
        }
    }
    return wanted.empty() ? fastest : throw std::invalid_argument(message);
}

inline InstructionSet active_set() {
    static const InstructionSet chosen = choose(std::getenv("MAXGROWTH_ISA"));
    return chosen;
}

}  // namespace maxgrowth::detail::simd
#pragma GCC visibility pop

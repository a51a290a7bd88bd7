// The kernels under test: every instruction set that this processor runs, and the same source at
// the width of AVX-512 in portable code, so that processors without AVX-512 test that width too.
// CMakeLists.txt says when that is left out.
#pragma once

#include <gtest/gtest.h>

#include "maxgrowth/chains/lane_kernels.hpp"
#include "maxgrowth/hybrid/kernels.hpp"
#include "maxgrowth/laws/three_point_kernels.hpp"
#include "maxgrowth/perfect/bounding/kernels.hpp"
#include "maxgrowth/scheduling/kernels.hpp"
#include "maxgrowth/simd/dispatch.hpp"
#include "maxgrowth/smoothed/kernels.hpp"

#ifndef WITHOUT_PORTABLE_WIDTH
namespace maxgrowth::detail::simd::portable {
#pragma push_macro("MAXGROWTH_INTRINSICS")
#undef MAXGROWTH_INTRINSICS
#define MAXGROWTH_INTRINSICS 0
#define MAXGROWTH_VECTOR_WIDTH 8
#include "maxgrowth/simd/vector.inl"
// The others are written with that one.
#include "maxgrowth/chains/lane_steps.inl"
#include "maxgrowth/hybrid/kernels.inl"
#include "maxgrowth/laws/three_point.inl"
#include "maxgrowth/perfect/bounding/kernels.inl"
#include "maxgrowth/scheduling/kernels.inl"
#include "maxgrowth/simd/arrays.inl"
#include "maxgrowth/smoothed/kernels.inl"
#undef MAXGROWTH_VECTOR_WIDTH
#pragma pop_macro("MAXGROWTH_INTRINSICS")
}  // namespace maxgrowth::detail::simd::portable
#endif

namespace maxgrowth::detail {

struct Width {
    const char* name;
    simd::ArrayKernels arrays;
    simd::LaneKernels lanes;
    simd::FrontKernels front;
    simd::BoundingKernels bounding;
    simd::ThreePointKernels three_point;
    simd::ScheduleKernels schedule;
    simd::WaveKernels wave;
};

// The baseline comes first.
inline std::vector<Width> every_width() {
    std::vector<Width> all;
    for (const simd::InstructionSet set : simd::instruction_sets) {
        if (simd::is_supported(set)) {
            all.push_back({simd::name_of(set), simd::array_kernels_of(set), lane_kernels(set),
                           front_kernels(set), bounding_kernels(set), three_point_kernels(set),
                           schedule_kernels(set), wave_kernels(set)});
        }
    }
#ifndef WITHOUT_PORTABLE_WIDTH
    namespace portable = simd::portable;
    all.push_back({"portable8", portable::array_kernels, portable::lane_kernels,
                   portable::front_kernels, portable::bounding_kernels,
                   portable::three_point_kernels, portable::schedule_kernels,
                   portable::wave_kernels});
#endif
    return all;
}

// NOLINTBEGIN(bugprone-macro-parentheses): it names a class
#define TEST_AT_EVERY_WIDTH(Suite)                                                \
    class Suite : public testing::TestWithParam<Width> {};                        \
    INSTANTIATE_TEST_SUITE_P(EveryWidth, Suite, testing::ValuesIn(every_width()), \
                             [](const auto& test) { return std::string(test.param.name); })
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace maxgrowth::detail

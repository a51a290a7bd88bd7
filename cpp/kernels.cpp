// The array kernels, for a program that defines MAXGROWTH_KERNELS_APART.
#define MAXGROWTH_KERNELS_HERE
#include "maxgrowth/simd/dispatch.hpp"

namespace maxgrowth::detail::simd {

const ArrayKernels& array_kernels_of(InstructionSet set) {
    return MAXGROWTH_KERNELS_OF(set, array_kernels);
}

}  // namespace maxgrowth::detail::simd

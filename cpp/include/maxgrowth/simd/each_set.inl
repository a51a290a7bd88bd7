// Compiles the file that MAXGROWTH_KERNEL_SOURCE names once for each instruction set, each time in
// that set's own namespace. Include vectors.hpp first, and this outside any namespace.

#pragma GCC visibility push(hidden)

namespace maxgrowth::detail::simd::baseline {
#define MAXGROWTH_VECTOR_WIDTH 2
#include MAXGROWTH_KERNEL_SOURCE
#undef MAXGROWTH_VECTOR_WIDTH
}  // namespace maxgrowth::detail::simd::baseline

#if MAXGROWTH_WIDE_SETS
MAXGROWTH_PUSH_TARGET("avx2")
namespace maxgrowth::detail::simd::avx2 {
#define MAXGROWTH_VECTOR_WIDTH 4
#include MAXGROWTH_KERNEL_SOURCE
#undef MAXGROWTH_VECTOR_WIDTH
}  // namespace maxgrowth::detail::simd::avx2
MAXGROWTH_POP_TARGET

MAXGROWTH_PUSH_TARGET("avx512f,avx512dq")
namespace maxgrowth::detail::simd::avx512 {
#define MAXGROWTH_VECTOR_WIDTH 8
#include MAXGROWTH_KERNEL_SOURCE
#undef MAXGROWTH_VECTOR_WIDTH
}  // namespace maxgrowth::detail::simd::avx512
MAXGROWTH_POP_TARGET
#endif

#pragma GCC visibility pop
#undef MAXGROWTH_KERNEL_SOURCE

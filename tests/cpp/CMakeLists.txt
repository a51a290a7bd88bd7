find_package(GTest REQUIRED)
enable_language(C)

add_library(power_plugin MODULE ${PROJECT_SOURCE_DIR}/plugins/power/power.c)
target_include_directories(power_plugin PRIVATE ${PROJECT_SOURCE_DIR}/cpp/include)
target_link_libraries(power_plugin PRIVATE m)

if(MAXGROWTH_SANITIZE STREQUAL "thread")  # only these start threads
  set(sources
    bracket/bracket_test.cpp estimate_test.cpp hybrid/hybrid_test.cpp laws/plugin_host_test.cpp
    passage_test.cpp run/blocks_test.cpp schedule_test.cpp series_test.cpp
    smoothed/smoothed_test.cpp)
  add_compile_definitions(MAXGROWTH_BASELINE_ONLY)
else()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
endif()
add_executable(maxgrowth_tests ${sources})
add_dependencies(maxgrowth_tests power_plugin)
target_include_directories(maxgrowth_tests PRIVATE .)
target_link_libraries(maxgrowth_tests PRIVATE maxgrowth::maxgrowth GTest::gtest_main)
target_compile_options(maxgrowth_tests PRIVATE ${MAXGROWTH_WARNINGS} -Werror -Wno-psabi)
target_compile_definitions(maxgrowth_tests PRIVATE
  _GLIBCXX_ASSERTIONS POWER_PLUGIN="$<TARGET_FILE:power_plugin>")
# The files instantiate the same templates, so they are built as one unit.
set_target_properties(maxgrowth_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
if(MAXGROWTH_SANITIZE)
  target_compile_options(maxgrowth_tests PRIVATE
    -fsanitize=${MAXGROWTH_SANITIZE} -fno-sanitize-recover=all -Og -g1
    # Checks that are calls are quicker to compile.
    $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
  target_link_options(maxgrowth_tests PRIVATE -fsanitize=${MAXGROWTH_SANITIZE})
  # The stand-in for AVX-512 is very slow to build with sanitizers, and needless beside the real one.
  include(CheckCXXSourceRuns)
  check_cxx_source_runs([[int main() { return !__builtin_cpu_supports("avx512dq"); }]] RUNS_AVX512)
  if(RUNS_AVX512)
    target_compile_definitions(maxgrowth_tests PRIVATE WITHOUT_PORTABLE_WIDTH)
  endif()
endif()
add_test(NAME maxgrowth_tests COMMAND maxgrowth_tests)

cmake_minimum_required(VERSION 3.20)
file(STRINGS pyproject.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(maxgrowth VERSION ${version} LANGUAGES CXX)

option(MAXGROWTH_PYTHON "Build the Python extension" OFF)
option(MAXGROWTH_TESTS "Build the native tests (needs GoogleTest)" OFF)
option(MAXGROWTH_BENCHMARKS "Build the benchmarks (needs Google Benchmark)" OFF)
set(MAXGROWTH_SANITIZE "" CACHE STRING "Sanitizers for the native tests, as for -fsanitize=")

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(Threads REQUIRED)

add_library(maxgrowth INTERFACE)
add_library(maxgrowth::maxgrowth ALIAS maxgrowth)
target_include_directories(maxgrowth INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include> $<INSTALL_INTERFACE:include>)
target_compile_features(maxgrowth INTERFACE cxx_std_20)
# Fused multiply-adds would make results depend on the instruction set.
target_compile_options(maxgrowth INTERFACE -ffp-contract=off)
target_link_libraries(maxgrowth INTERFACE Threads::Threads ${CMAKE_DL_LIBS})

include(CMakePackageConfigHelpers)
write_basic_package_version_file(maxgrowthConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(TARGETS maxgrowth EXPORT maxgrowthTargets)
install(DIRECTORY cpp/include/ DESTINATION include)
install(EXPORT maxgrowthTargets NAMESPACE maxgrowth:: DESTINATION share/cmake/maxgrowth)
install(FILES cpp/cmake/maxgrowthConfig.cmake ${PROJECT_BINARY_DIR}/maxgrowthConfigVersion.cmake
  DESTINATION share/cmake/maxgrowth)

set(MAXGROWTH_WARNINGS -Wall -Wextra -Wpedantic)
if(MAXGROWTH_PYTHON)
  add_subdirectory(bindings)
endif()
if(MAXGROWTH_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
if(MAXGROWTH_BENCHMARKS)
  add_subdirectory(cpp/benchmarks)
endif()

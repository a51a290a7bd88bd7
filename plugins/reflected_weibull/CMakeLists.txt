cmake_minimum_required(VERSION 3.20)
project(reflected_weibull LANGUAGES CXX)

# pip hides installed packages from a build, so ask Python with that hiding undone. The second hint
# serves in a checkout of maxgrowth. -DMAXGROWTH_INCLUDE=DIR overrides both.
find_package(Python REQUIRED COMPONENTS Interpreter)
execute_process(
  COMMAND ${Python_EXECUTABLE} -E -c "import maxgrowth; print(maxgrowth.get_include())"
  OUTPUT_VARIABLE installed OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_path(MAXGROWTH_INCLUDE maxgrowth/plugin.h HINTS ${installed} ${PROJECT_SOURCE_DIR}/../../cpp/include)
if(NOT MAXGROWTH_INCLUDE)
  message(FATAL_ERROR "Install maxgrowth first, or pass -Ccmake.define.MAXGROWTH_INCLUDE=DIR to pip")
endif()

add_library(reflected_weibull MODULE reflected_weibull.cpp)
target_include_directories(reflected_weibull PRIVATE ${MAXGROWTH_INCLUDE})
target_compile_features(reflected_weibull PRIVATE cxx_std_20)
target_compile_options(reflected_weibull PRIVATE -ffp-contract=off)
install(TARGETS reflected_weibull DESTINATION maxgrowth_reflected_weibull)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

# Most of a small file's time goes to the standard headers, so these are one unit.
set(small ${PROJECT_SOURCE_DIR}/cpp/kernels.cpp engine/laws.cpp engine/bracket.cpp
  engine/schedule.cpp engine/series.cpp)
# Their hot loops are vector kernels, which -O3 makes no quicker, and the rest is planning.
set(vectorised engine/smoothed.cpp engine/chains.cpp engine/hybrid.cpp)
set(scalar engine/perfect.cpp engine/graphs.cpp)
file(GLOB glue CONFIGURE_DEPENDS *.cpp)

add_library(glue OBJECT ${glue})
add_library(compiled_engine OBJECT ${small} ${scalar} ${vectorised})
foreach(part compiled_engine glue)
  target_link_libraries(${part} PRIVATE maxgrowth::maxgrowth)
  target_compile_definitions(${part} PRIVATE MAXGROWTH_KERNELS_APART)
  set_target_properties(${part} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endforeach()

set_target_properties(compiled_engine PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${small} PROPERTIES UNITY_GROUP small)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  set_source_files_properties(${vectorised} PROPERTIES
    COMPILE_OPTIONS "-O2;-fpeel-loops;-ftree-vectorize;-fvect-cost-model=dynamic")
endif()

# pybind11 is slow to compile and does no heavy work, so it is one unit, lightly optimised.
target_link_libraries(glue PRIVATE pybind11::module)
target_compile_options(glue PRIVATE $<$<NOT:$<CONFIG:Debug>>:-Og>)
target_compile_definitions(glue PRIVATE MAXGROWTH_VERSION="${PROJECT_VERSION}")
set_target_properties(glue PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

# The engine's units come first: of two copies of an inline function, the linker keeps the first.
pybind11_add_module(_core NO_EXTRAS $<TARGET_OBJECTS:compiled_engine> $<TARGET_OBJECTS:glue>)
target_link_libraries(_core PRIVATE maxgrowth::maxgrowth)
install(TARGETS _core DESTINATION .)

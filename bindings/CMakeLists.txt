find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

# The engine's units come first: of two copies of an inline function, the linker keeps the first.
file(GLOB engine CONFIGURE_DEPENDS engine/*.cpp)
file(GLOB glue CONFIGURE_DEPENDS *.cpp)
add_library(compiled_engine OBJECT ${PROJECT_SOURCE_DIR}/cpp/kernels.cpp ${engine})
add_library(glue OBJECT ${glue})
# GCC takes half as long again with -Wall, so warnings are left to the lint and the native tests.
foreach(part compiled_engine glue)
  target_link_libraries(${part} PRIVATE maxgrowth::maxgrowth)
  target_compile_definitions(${part} PRIVATE MAXGROWTH_KERNELS_APART)
  set_target_properties(${part} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endforeach()

# pybind11 is slow to compile and does no heavy work, so it is one unit, lightly optimised.
target_link_libraries(glue PRIVATE pybind11::module)
target_compile_options(glue PRIVATE $<$<NOT:$<CONFIG:Debug>>:-Og>)
target_compile_definitions(glue PRIVATE MAXGROWTH_VERSION="${PROJECT_VERSION}")
set_target_properties(glue PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

pybind11_add_module(_core NO_EXTRAS $<TARGET_OBJECTS:compiled_engine> $<TARGET_OBJECTS:glue>)
target_link_libraries(_core PRIVATE maxgrowth::maxgrowth)
install(TARGETS _core DESTINATION .)

find_package(benchmark REQUIRED)

add_executable(maxgrowth_benchmarks main.cpp baselines.cpp speed.cpp precision.cpp)
target_link_libraries(maxgrowth_benchmarks PRIVATE maxgrowth::maxgrowth benchmark::benchmark)
target_compile_options(maxgrowth_benchmarks PRIVATE ${MAXGROWTH_WARNINGS})

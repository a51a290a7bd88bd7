cmake_minimum_required(VERSION 3.20)
project(own_sampler LANGUAGES CXX)

find_package(maxgrowth REQUIRED)

add_executable(own_sampler own_sampler.cpp)
target_link_libraries(own_sampler PRIVATE maxgrowth::maxgrowth)

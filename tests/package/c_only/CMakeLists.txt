# A project without C++ that finds the installed codec.
cmake_minimum_required(VERSION 3.21)
project(c_only C)

find_package(gifsnug 1 REQUIRED)

add_executable(moving_square ../../../examples/moving_square.c)
set_target_properties(moving_square PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(moving_square PRIVATE -pedantic-errors)
target_link_libraries(moving_square PRIVATE gifsnug::gifsnug)

cmake_minimum_required(VERSION 3.21)
project(gifsnug VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "GIF library and tool with a lossy LZW parser that keeps an error bound")

option(GIFSNUG_BUILD_TOOL "Build the gifsnug command" ${PROJECT_IS_TOP_LEVEL})
option(GIFSNUG_BUILD_TESTS "Build the tests" OFF)
option(GIFSNUG_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/targets.cmake)

add_subdirectory(src)

if(GIFSNUG_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

# A project that takes the codec alone from the git repository GIFSNUG_URL, at GIFSNUG_TAG.
cmake_minimum_required(VERSION 3.21)
project(fetch CXX)

include(FetchContent)
FetchContent_Declare(gifsnug GIT_REPOSITORY ${GIFSNUG_URL} GIT_TAG ${GIFSNUG_TAG})
FetchContent_MakeAvailable(gifsnug)

if(TARGET gifsnug_tool OR TARGET unit_tests OR CMAKE_BUILD_TYPE)
  message(FATAL_ERROR "As a subproject, gifsnug must add no tool or tests, and set no build type")
endif()

add_executable(fade ../../../examples/fade.cpp)
target_link_libraries(fade PRIVATE gifsnug::gifsnug)

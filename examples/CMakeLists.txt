# Builds on its own against an installed gifsnug, and as part of gifsnug's tests.
cmake_minimum_required(VERSION 3.21)
project(gifsnug_examples C CXX)

if(PROJECT_IS_TOP_LEVEL)
  find_package(gifsnug 1 REQUIRED COMPONENTS io OPTIONAL_COMPONENTS lz)
endif()

function(add_example source library)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${library})
  if(NOT PROJECT_IS_TOP_LEVEL)
    gifsnug_configure_target(${name})
  endif()
endfunction()

add_example(png_to_gif.cpp gifsnug::io)
add_example(list_frames.cpp gifsnug::io)
add_example(fade.cpp gifsnug::gifsnug)
if(TARGET gifsnug::lz)
  add_example(lzw_tokens.cpp gifsnug::lz)
endif()
add_example(moving_square.c gifsnug::gifsnug)

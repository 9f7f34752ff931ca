add_executable(gifsnug_bench in_process.cpp peers.cpp)
gifsnug_configure_target(gifsnug_bench)
target_link_libraries(gifsnug_bench PRIVATE gifsnug::io benchmark::benchmark GIF::GIF
                      gifsnug_dependency::stb)
set_target_properties(gifsnug_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(TARGET gifsnug_tool)
  add_dependencies(gifsnug_bench gifsnug_tool)
endif()

# It steers Highway's shared library, so it needs a tool that links that.
if(TARGET hwy::hwy)
  add_library(instruction_set MODULE instruction_set.cpp)
  gifsnug_configure_target(instruction_set)
  target_link_libraries(instruction_set PRIVATE hwy::hwy)
  set_target_properties(instruction_set PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(gifsnug_bench instruction_set)
endif()

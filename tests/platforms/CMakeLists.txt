if(NOT GIFSNUG_CORE_ONLY)
  return()
endif()

# Those of the released tests that need only the core library.
set(released ${PROJECT_SOURCE_DIR}/tests/released)
set(cpp_sources decode_test.cpp encode_test.cpp measure_test.cpp optimize_test.cpp samples.cpp
                sources_test.cpp)
list(TRANSFORM cpp_sources PREPEND ${released}/)
add_executable(released_cpp_test ${cpp_sources})
target_link_libraries(released_cpp_test PRIVATE gifsnug_test_main)
add_executable(released_c_test ${released}/c_calls.c ${released}/c_declarations.c)
foreach(name IN ITEMS released_cpp released_c)
  gifsnug_configure_target(${name}_test)
  target_compile_options(${name}_test PRIVATE -O0)
  target_link_libraries(${name}_test PRIVATE gifsnug::gifsnug)
  add_test(NAME ${name} COMMAND ${name}_test)
endforeach()
gifsnug_batch_sources(released_cpp_test)

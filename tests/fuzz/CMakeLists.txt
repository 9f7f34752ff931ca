# With GIFSNUG_BUILD_FUZZERS, libFuzzer drives the fuzzers. Otherwise each is a test that replays its
# seeds.
add_library(fuzz_replay OBJECT replay.cpp)
gifsnug_configure_target(fuzz_replay)
target_link_libraries(fuzz_replay PRIVATE gifsnug::io)

if(GIFSNUG_BUILD_FUZZERS)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang" OR BUILD_SHARED_LIBS)
    message(FATAL_ERROR "GIFSNUG_BUILD_FUZZERS needs Clang and static libraries")
  endif()
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  foreach(library gifsnug gifsnug_io)
    target_compile_options(${library} PUBLIC ${sanitizers} -fsanitize=fuzzer-no-link)
    target_compile_definitions(${library} PUBLIC _GLIBCXX_ASSERTIONS)
    target_link_options(${library} PUBLIC ${sanitizers})
  endforeach()
  # Tracing comparisons leads a fuzzer to a format's magic numbers. Loops over pixels have none, and
  # it would double their time.
  set(src ${PROJECT_SOURCE_DIR}/src)
  file(GLOB_RECURSE pixel_loops ${src}/color/*.cpp ${src}/encode/*.cpp ${src}/filter/*.cpp
       ${src}/lzw/*.cpp ${src}/measure/*.cpp)
  list(REMOVE_ITEM pixel_loops ${src}/lzw/decoder.cpp)
  set_property(SOURCE ${pixel_loops} TARGET_DIRECTORY gifsnug APPEND
               PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()

# Adds the program `name`_fuzzer, from the source file of that name and any further ones.
function(gifsnug_add_fuzzer name)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp ${ARGN})
  target_include_directories(${name}_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${name}_fuzzer PRIVATE gifsnug::io ZLIB::ZLIB)
  if(GIFSNUG_BUILD_FUZZERS)
    gifsnug_configure_target(${name}_fuzzer)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
    return()
  endif()
  gifsnug_configure_test_target(${name}_fuzzer)
  target_link_libraries(${name}_fuzzer PRIVATE fuzz_replay)
  add_test(NAME seeds_${name} COMMAND ${GIFSNUG_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run ${name}
                                      --replay $<TARGET_FILE:${name}_fuzzer>)
  set_tests_properties(seeds_${name} PROPERTIES LABELS unit)
  add_dependencies(unit_tests ${name}_fuzzer)
endfunction()

gifsnug_add_fuzzer(apng)
gifsnug_add_fuzzer(bitmap)
gifsnug_add_fuzzer(convert request.cpp)
gifsnug_add_fuzzer(exif)
gifsnug_add_fuzzer(ffmpeg)
gifsnug_add_fuzzer(gif)
gifsnug_add_fuzzer(palette)
gifsnug_add_fuzzer(stream)
gifsnug_add_fuzzer(webp)
gifsnug_add_fuzzer(y4m)

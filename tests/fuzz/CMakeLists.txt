if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang" OR BUILD_SHARED_LIBS)
  message(FATAL_ERROR "GIFSNUG_BUILD_FUZZERS needs Clang and static libraries")
endif()

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
foreach(library gifsnug gifsnug_io)
  target_compile_options(${library} PUBLIC ${sanitizers} -fsanitize=fuzzer-no-link)
  target_compile_definitions(${library} PUBLIC _GLIBCXX_ASSERTIONS)
  target_link_options(${library} PUBLIC ${sanitizers})
endforeach()

# Adds the program `name`_fuzzer, from the source file of that name.
function(gifsnug_add_fuzzer name)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  gifsnug_configure_target(${name}_fuzzer)
  target_include_directories(${name}_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${name}_fuzzer PRIVATE gifsnug::io ZLIB::ZLIB ${ARGN})
  target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
endfunction()

find_package(ZLIB REQUIRED)

gifsnug_add_fuzzer(apng)
gifsnug_add_fuzzer(bitmap)
gifsnug_add_fuzzer(exif)
gifsnug_add_fuzzer(palette)
gifsnug_add_fuzzer(y4m)

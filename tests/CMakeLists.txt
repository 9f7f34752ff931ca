if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
  # These call __COUNTER__ an extension, so doctest names its cases by line. In a batch, those clash.
  target_compile_definitions(doctest::doctest INTERFACE DOCTEST_COUNTER=__COUNTER__)
  target_compile_options(doctest::doctest INTERFACE -Wno-c2y-extensions)
endif()

# The work is in the libraries, so what counts here is the time to compile.
function(gifsnug_configure_test_target target)
  gifsnug_configure_target(${target})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

add_library(gifsnug_test_main STATIC doctest.cpp main.cpp)
gifsnug_configure_test_target(gifsnug_test_main)
target_link_libraries(gifsnug_test_main PUBLIC doctest::doctest)
target_include_directories(gifsnug_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
                           ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(gifsnug_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           GIFSNUG_TESTDATA="${PROJECT_SOURCE_DIR}/testdata")

if(gifsnug_has_stb)
  add_library(gifsnug_stb_picture STATIC stb_picture.cpp)
  gifsnug_configure_test_target(gifsnug_stb_picture)
  target_include_directories(gifsnug_stb_picture PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(gifsnug_stb_picture PUBLIC gifsnug_dependency::stb PRIVATE gifsnug::gifsnug)
endif()

add_custom_target(unit_tests)

# How a test program tells CTest that it could run nothing.
set(gifsnug_skip_status 77)

# Adds a doctest program from SOURCES, linked to LIBRARIES, as the test `name`. With CORPUS, it
# can use corpus.hpp, and is skipped as a whole where there is no corpus.
function(gifsnug_add_test name)
  cmake_parse_arguments(ARG "CORPUS" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  gifsnug_configure_test_target(${name}_test)
  gifsnug_batch_sources(${name}_test)
  target_link_libraries(${name}_test PRIVATE gifsnug_test_main ${ARG_LIBRARIES})
  if(BUILD_SHARED_LIBS)
    # Tests reach functions that the shared libraries hide, so they take the objects as well.
    list(FILTER ARG_LIBRARIES INCLUDE REGEX "^gifsnug::")
    foreach(library IN LISTS ARG_LIBRARIES)
      target_link_libraries(${name}_test PRIVATE $<TARGET_OBJECTS:${library}>
                            $<GENEX_EVAL:$<TARGET_PROPERTY:${library},LINK_LIBRARIES>>)
    endforeach()
  endif()
  add_test(NAME ${name} COMMAND ${name}_test)
  set_tests_properties(${name} PROPERTIES LABELS unit)
  if(ARG_CORPUS)
    target_sources(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests/corpus.cpp)
    target_compile_definitions(${name}_test PRIVATE GIFSNUG_SKIP_STATUS=${gifsnug_skip_status})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${gifsnug_skip_status})
  endif()
  add_dependencies(unit_tests ${name}_test)
endfunction()

add_subdirectory(capi)
add_subdirectory(codec)
add_subdirectory(platforms)
if(GIFSNUG_CORE_ONLY)
  return()
endif()

# These use POSIX calls, and libwebp's encoder, which the libraries for cross builds leave out.
if(NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(io)
endif()
if(gifsnug_has_lz)
  add_subdirectory(lz)
endif()
if(CMAKE_CROSSCOMPILING OR WIN32)
  # The tests in Python need a POSIX system that runs the tool. platforms/check has others.
  set(GIFSNUG_BUILD_TOOL OFF)
endif()
if(GIFSNUG_BUILD_TOOL)
  add_subdirectory(cli)
  add_subdirectory(browser)
  add_subdirectory(package)
  # The seeds need the Python that cli/ has found, and the fuzzers reach what a shared library hides.
  if(NOT GIFSNUG_BUILD_FUZZERS AND NOT BUILD_SHARED_LIBS)
    add_subdirectory(fuzz)
  endif()
endif()
if(gifsnug_has_lz)
  add_subdirectory(released)
else()
  # The released tests expect the whole product, and their files never change. So this leaves out
  # the file that calls gifsnug::lz, and the tests of the tool, all of which run `analyze`.
  add_library(gifsnug::lz INTERFACE IMPORTED)
  set(GIFSNUG_BUILD_TOOL OFF)
  add_subdirectory(released)
  set_source_files_properties(released/lz_test.cpp TARGET_DIRECTORY released_cpp_test
                              PROPERTIES HEADER_FILE_ONLY ON)
endif()
# Not in every build, since these also show that each public header gives what it did.
if(GIFSNUG_UNITY_BUILD)
  set_source_files_properties(released/main.cpp TARGET_DIRECTORY released_cpp_test
                              PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  gifsnug_batch_sources(released_cpp_test)
endif()

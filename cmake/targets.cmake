# Settings that all of the project's targets share.

# What a C program must add to link the static libraries.
set(gifsnug_cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER gifsnug_cxx_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")

function(gifsnug_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Fused multiply-adds round differently, and output must not depend on the instruction set.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                         $<$<BOOL:${GIFSNUG_WERROR}>:-Werror>)
  # OPTIMIZE_DEPENDENCIES lets make compile a static library before those that it links are done.
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF OPTIMIZE_DEPENDENCIES ON)
endfunction()

# Adds the library `target`, known to users as gifsnug::`name`, from the remaining arguments.
function(gifsnug_add_library target name)
  add_library(${target} ${ARGN})
  add_library(gifsnug::${name} ALIAS ${target})
  gifsnug_configure_target(${target})
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    PRIVATE ${PROJECT_SOURCE_DIR}/src)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON
    # Static and shared builds then compile alike, and a compiler cache serves both.
    DEFINE_SYMBOL "")
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC spills AVX registers as if Windows aligned the stack for them (GCC bug 54412).
    target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move)
  endif()
  if(BUILD_SHARED_LIBS AND WIN32)
    set_target_properties(${target} PROPERTIES DEFINE_SYMBOL GIFSNUG_BUILDING_DLL)
  elseif(BUILD_SHARED_LIBS AND NOT APPLE)
    set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
    set_target_properties(${target} PROPERTIES LINK_DEPENDS ${exports})
  elseif(NOT BUILD_SHARED_LIBS)
    foreach(library IN LISTS gifsnug_cxx_runtime)
      target_link_libraries(${target} INTERFACE $<$<LINK_LANGUAGE:C>:${library}>)
    endforeach()
  endif()
endfunction()

# Adds a library's folder. A project that does not install the library builds it only if it links it.
function(gifsnug_add_library_folder folder)
  if(GIFSNUG_INSTALL)
    add_subdirectory(${folder})
  else()
    add_subdirectory(${folder} EXCLUDE_FROM_ALL)
  endif()
endfunction()

# Settings that all of the project's targets share.

function(gifsnug_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Fused multiply-adds round differently, and output must not depend on the instruction set.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                         $<$<BOOL:${GIFSNUG_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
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
    POSITION_INDEPENDENT_CODE ON)
endfunction()

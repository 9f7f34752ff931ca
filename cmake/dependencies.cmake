# Finds what each library links. The build uses this, and so does the installed package when its
# libraries are static.

# For dependencies without a CMake package: makes the target gifsnug_dependency::`library`.
function(gifsnug_import_library library header)
  find_path(GIFSNUG_${library}_INCLUDE_DIR ${header} PATH_SUFFIXES ${library})
  find_library(GIFSNUG_${library}_LIBRARY ${library})
  mark_as_advanced(GIFSNUG_${library}_INCLUDE_DIR GIFSNUG_${library}_LIBRARY)
  if(GIFSNUG_${library}_INCLUDE_DIR AND GIFSNUG_${library}_LIBRARY
     AND NOT TARGET gifsnug_dependency::${library})
    add_library(gifsnug_dependency::${library} UNKNOWN IMPORTED)
    set_target_properties(gifsnug_dependency::${library} PROPERTIES
      IMPORTED_LOCATION "${GIFSNUG_${library}_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${GIFSNUG_${library}_INCLUDE_DIR}")
  endif()
endfunction()

# Sets `result` to the Debian packages that gifsnug::`name` needs and that were not found.
function(gifsnug_find_dependencies name result)
  if(name STREQUAL "gifsnug")
    find_package(Threads QUIET)
    find_package(hwy QUIET)
    set(targets Threads::Threads hwy::hwy)
    set(packages libc6-dev libhwy-dev)
  elseif(name STREQUAL "io")
    find_package(PNG QUIET)
    gifsnug_import_library(lcms2 lcms2.h)
    gifsnug_import_library(stb stb_image.h)
    set(targets PNG::PNG gifsnug_dependency::lcms2 gifsnug_dependency::stb)
    set(packages libpng-dev liblcms2-dev libstb-dev)
  elseif(name STREQUAL "lz")
    gifsnug_import_library(divsufsort divsufsort.h)
    set(targets gifsnug_dependency::divsufsort)
    set(packages libdivsufsort-dev)
  endif()
  set(missing "")
  foreach(target package IN ZIP_LISTS targets packages)
    if(NOT TARGET ${target})
      list(APPEND missing ${package})
    endif()
  endforeach()
  list(JOIN missing " " missing)
  set(${result} "${missing}" PARENT_SCOPE)
endfunction()

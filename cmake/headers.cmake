# Dependencies that are used from their headers alone, and so suit any target platform.

# Sets the cache entry `variable` to the folder that holds `header`, on the target's paths or else
# on the host's. The remaining arguments go to find_path().
function(gifsnug_find_headers variable header)
  find_path(${variable} ${header} ${ARGN})
  find_path(${variable} ${header} ${ARGN} PATHS /usr/local/include /usr/include
            NO_CMAKE_FIND_ROOT_PATH)
  mark_as_advanced(${variable})
endfunction()

# Lets `target` include the files or folders that the remaining arguments name inside `folder`.
# A cross compiler gets copies, since the host's C library may have its headers in the same folder.
function(gifsnug_use_headers target scope folder)
  if(CMAKE_CROSSCOMPILING)
    list(TRANSFORM ARGN PREPEND ${folder}/)
    set(folder ${gifsnug_BINARY_DIR}/staged_headers)
    file(COPY ${ARGN} DESTINATION ${folder})
  endif()
  target_include_directories(${target} SYSTEM ${scope} ${folder})
endfunction()

# Makes `target` from its CMake `package`, or else from the folder in which `header` starts.
function(gifsnug_import_headers target package header)
  if(NOT TARGET ${target})
    find_package(${package} QUIET)
  endif()
  if(NOT TARGET ${target})
    string(TOUPPER GIFSNUG_${package}_INCLUDE_DIR variable)
    gifsnug_find_headers(${variable} ${header})
    if(${variable})
      cmake_path(GET header PARENT_PATH folder)
      add_library(${target} INTERFACE IMPORTED)
      gifsnug_use_headers(${target} INTERFACE ${${variable}} ${folder})
    endif()
  endif()
endfunction()

# Makes gifsnug_dependency::stb, which has no CMake package.
function(gifsnug_import_stb)
  gifsnug_find_headers(GIFSNUG_STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb)
  if(GIFSNUG_STB_INCLUDE_DIR AND NOT TARGET gifsnug_dependency::stb)
    add_library(gifsnug_dependency::stb INTERFACE IMPORTED)
    gifsnug_use_headers(gifsnug_dependency::stb INTERFACE ${GIFSNUG_STB_INCLUDE_DIR} stb_image.h)
    target_compile_definitions(gifsnug_dependency::stb INTERFACE GIFSNUG_HAVE_STB)
  endif()
endfunction()

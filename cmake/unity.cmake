# Unity builds. Much of the time to compile goes to the standard headers and their templates, which
# a batch of sources needs only once. The files of a batch must not use the same private name.

# Compiles the C++ sources of `target` in batches. The remaining arguments have the form NAME=REGEX.
# A source goes to the first batch that matches its path in the project, or else to one for its
# folder. The batch named `cold` is for code that takes no time to run, and is optimised less.
function(gifsnug_batch_sources target)
  # Linters need a command for each file.
  if(CMAKE_EXPORT_COMPILE_COMMANDS)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # In a batch, these would fire on what the files keep private from each other.
  target_compile_options(${target} PRIVATE -Wno-shadow
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(base ${target} SOURCE_DIR)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${base} NORMALIZE)
    # Highway's kernels include their own file again, and stb is set up by macros.
    file(STRINGS ${source} must_be_alone REGEX "hwy/foreach_target.h|define STB_.*IMPLEMENTATION")
    if(must_be_alone)
      continue()
    endif()
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    foreach(batch IN LISTS ARGN)
      string(REPLACE "=" ";" batch ${batch})
      list(GET batch 1 pattern)
      if(path MATCHES "${pattern}")
        list(GET batch 0 group)
        break()
      endif()
    endforeach()
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  # A source with options of its own would leave its batch, so they go on the file that CMake makes.
  get_target_property(binary ${target} BINARY_DIR)
  set_source_files_properties(${binary}/CMakeFiles/${target}.dir/Unity/unity_cold_cxx.cxx
    TARGET_DIRECTORY ${target} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()

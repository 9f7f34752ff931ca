# Looks past the first python3 on PATH, which is often a private one without the system's Pillow.
function(gifsnug_find_python)
  set(folders $ENV{PATH}:/usr/bin)
  string(REPLACE ":" ";" folders "${folders}")
  foreach(folder IN LISTS folders)
    execute_process(COMMAND ${folder}/python3 -c "import PIL.Image" RESULT_VARIABLE status
                    OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(GIFSNUG_PYTHON ${folder}/python3 CACHE FILEPATH "Python 3 with Pillow, for the tests")
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "The tool's tests need Python 3 with Pillow (python3-pil in Debian). "
                      "Install it, or set GIFSNUG_PYTHON.")
endfunction()

if(NOT GIFSNUG_PYTHON)
  gifsnug_find_python()
endif()

# Adds the current folder's test_`topic`.py, for each remaining argument, as `group`_`topic`.
function(gifsnug_add_tool_tests group)
  list(JOIN gifsnug_left_out "," left_out)
  set(environment GIFSNUG=$<TARGET_FILE:gifsnug_tool> PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli
                  GIFSNUG_WITHOUT=${left_out})
  foreach(topic IN LISTS ARGN)
    add_test(NAME ${group}_${topic}
             COMMAND ${GIFSNUG_PYTHON} -B -m run_tests test_${topic} ${gifsnug_skip_status}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${group}_${topic} PROPERTIES LABELS ${group} TIMEOUT 300
                         ENVIRONMENT "${environment}" SKIP_RETURN_CODE ${gifsnug_skip_status})
  endforeach()
endfunction()

file(GLOB topics CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
list(TRANSFORM topics REPLACE "^test_(.*)\\.py$" "\\1")
gifsnug_add_tool_tests(cli ${topics})

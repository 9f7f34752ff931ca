# Reads the named files of print/html_report/ into `variable`, one after the other.
function(gifsnug_read_report variable)
  set(text "")
  foreach(name IN LISTS ARGN)
    file(READ print/html_report/${name} part)
    string(APPEND text "${part}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS print/html_report/${name})
  endforeach()
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

gifsnug_read_report(style page.css)
gifsnug_read_report(scripts chart.js pictures.js viewer.js page.js)
gifsnug_read_report(page page.html)
string(CONFIGURE "${page}" page @ONLY)
configure_file(print/html_report/template.cpp.in report_template.cpp @ONLY)

set(commands
  commands/all_commands.cpp
  commands/analyze.cpp
  commands/compare.cpp
  commands/decode.cpp
  commands/diff.cpp
  commands/encode.cpp
  commands/info.cpp
  commands/optimize.cpp)
if(gifsnug_has_lz)
  list(APPEND commands print/cost_tables.cpp run/gif_costs.cpp)
endif()
set(shared
  flags/edit_flags.cpp
  flags/flag.cpp
  flags/shared_flags.cpp
  flags/values.cpp
  print/advice.cpp
  print/chosen_flags.cpp
  print/console.cpp
  print/encode_summary.cpp
  print/failure.cpp
  print/help.cpp
  print/html_report/html_report.cpp
  print/meant_command.cpp
  print/size_forecast.cpp
  print/text.cpp
  print/variant_rows.cpp
  run/batch.cpp
  run/destination.cpp
  run/name_pattern.cpp
  run/output.cpp
  run/conversion.cpp
  run/sources.cpp)

# The work is in the libraries, so what counts here is the time to compile.
function(gifsnug_configure_tool_target target)
  gifsnug_configure_target(${target})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# All but main(), so that the generator of the manual sees the same commands as the tool.
# The generated file is in no batch: its path would keep other build folders from ccache's copy.
add_library(gifsnug_tool_objects OBJECT ${commands} ${shared} flags/arguments.cpp print/json.cpp
            ${CMAKE_CURRENT_BINARY_DIR}/report_template.cpp ${gifsnug_system_dir}/program.cpp)
gifsnug_configure_tool_target(gifsnug_tool_objects)
target_include_directories(gifsnug_tool_objects PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
                           ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(gifsnug_tool_objects
  PUBLIC gifsnug::gifsnug gifsnug::io gifsnug_system_file Threads::Threads
         $<$<PLATFORM_ID:Windows>:shlwapi>
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
if(gifsnug_has_lz)
  target_link_libraries(gifsnug_tool_objects PUBLIC gifsnug::lz)
  target_compile_definitions(gifsnug_tool_objects PRIVATE GIFSNUG_HAVE_LZ)
endif()

# Most of the time to compile goes to the standard headers, which a unity build reads once.
# Linters need a command for each file.
if(NOT CMAKE_EXPORT_COMPILE_COMMANDS)
  set_target_properties(gifsnug_tool_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${commands} ${shared} PROPERTIES UNITY_GROUP tool)
  set_source_files_properties(flags/arguments.cpp print/json.cpp PROPERTIES UNITY_GROUP libraries)
endif()

add_executable(gifsnug_tool main.cpp)
gifsnug_configure_tool_target(gifsnug_tool)
target_link_libraries(gifsnug_tool PRIVATE gifsnug_tool_objects)
set_target_properties(gifsnug_tool PROPERTIES
  OUTPUT_NAME gifsnug
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(GIFSNUG_INSTALL)
  install(TARGETS gifsnug_tool)
endif()

add_subdirectory(manual)

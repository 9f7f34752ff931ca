# Generates the man page and the bash completion into manual/, beside the tool.

set(GIFSNUG_MANUAL_GENERATOR "" CACHE FILEPATH
    "For cross builds: the gifsnug_manual_generator of a native build of the same sources")

if(GIFSNUG_MANUAL_GENERATOR)
  set(generator ${GIFSNUG_MANUAL_GENERATOR})
elseif(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(WARNING "The man page and bash completion are left out, since their generator cannot "
                  "run here. Set CMAKE_CROSSCOMPILING_EMULATOR or GIFSNUG_MANUAL_GENERATOR.")
  return()
else()
  # Given a target's name as a command, CMake puts the emulator before it.
  set(generator gifsnug_manual_generator)
  add_executable(${generator} completion.cpp generate.cpp man_page.cpp)
  gifsnug_configure_tool_target(${generator})
  target_link_libraries(${generator} PRIVATE gifsnug_tool_objects)
  set_target_properties(${generator} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  if(NOT CMAKE_EXPORT_COMPILE_COMMANDS)
    set_target_properties(${generator} PROPERTIES UNITY_BUILD ON)
  endif()
  if(BUILD_SHARED_LIBS)
    # It must find the libraries in the build tree even when a packager sets CMAKE_SKIP_RPATH.
    foreach(library gifsnug io lz)
      if(TARGET gifsnug::${library})
        target_link_options(${generator} PRIVATE
                            LINKER:-rpath,$<TARGET_FILE_DIR:gifsnug::${library}>)
      endif()
    endforeach()
  endif()
endif()

set(folder ${PROJECT_BINARY_DIR}/manual)
foreach(name gifsnug.1 completion.bash)
  add_custom_command(OUTPUT ${folder}/${name}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND ${generator} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.in ${folder}/${name}
    DEPENDS ${generator} ${name}.in
    VERBATIM)
endforeach()
add_custom_target(gifsnug_manual ALL DEPENDS ${folder}/gifsnug.1 ${folder}/completion.bash)

if(GIFSNUG_INSTALL)
  install(FILES ${folder}/gifsnug.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${folder}/completion.bash RENAME gifsnug
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

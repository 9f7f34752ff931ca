include(GNUInstallDirs)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

add_executable(gifsnug_tool
  # The commands.
  decode.cpp
  diff.cpp
  encode.cpp
  info.cpp
  optimize.cpp
  # What they share.
  arguments.cpp
  batch.cpp
  console.cpp
  destination.cpp
  encoding.cpp
  failure.cpp
  help.cpp
  json.cpp
  main.cpp
  name_pattern.cpp
  safe_output.cpp
  settings.cpp
  sources.cpp
  text.cpp
  values.cpp)
gifsnug_configure_target(gifsnug_tool)
target_link_libraries(gifsnug_tool PRIVATE
  gifsnug::gifsnug gifsnug::io
  CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
set_target_properties(gifsnug_tool PROPERTIES
  OUTPUT_NAME gifsnug
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

install(TARGETS gifsnug_tool)

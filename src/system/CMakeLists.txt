# Each header here has its functions in posix/ and in windows/. The core library needs only file.cpp;
# gifsnug::io and the tool take the others from gifsnug_system_dir.
set(system posix)
if(WIN32)
  set(system windows)
endif()
set(gifsnug_system_dir ${CMAKE_CURRENT_SOURCE_DIR}/${system} CACHE INTERNAL "")

if(BUILD_SHARED_LIBS)
  # A shared library hides these functions, so each user of them links a copy of its own.
  add_library(gifsnug_system_file STATIC ${system}/file.cpp)
  gifsnug_configure_target(gifsnug_system_file)
  target_include_directories(gifsnug_system_file PRIVATE .. ${PROJECT_SOURCE_DIR}/include)
  set_target_properties(gifsnug_system_file PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_link_libraries(gifsnug PRIVATE gifsnug_system_file)
else()
  add_library(gifsnug_system_file INTERFACE)
  target_sources(gifsnug PRIVATE ${system}/file.cpp)
endif()

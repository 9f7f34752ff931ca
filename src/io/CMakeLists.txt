gifsnug_add_library(gifsnug_io io darkness.cpp picture_file.cpp sequence.cpp)
target_sources(gifsnug_io PRIVATE ${gifsnug_system_dir}/attributes.cpp
               ${gifsnug_system_dir}/child_process.cpp ${gifsnug_system_dir}/replacement.cpp)
target_link_libraries(gifsnug_io PRIVATE $<BUILD_INTERFACE:gifsnug_system_file>)
add_subdirectory(file)
add_subdirectory(formats)
add_subdirectory(palette)
add_subdirectory(video)
# With this, zlib takes its input as const.
target_compile_definitions(gifsnug_io PRIVATE ZLIB_CONST)
# These are compiled in, so the installed package does without them.
target_link_libraries(gifsnug_io PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                      $<BUILD_INTERFACE:$<TARGET_NAME_IF_EXISTS:gifsnug_dependency::stb>>)
target_link_libraries(gifsnug_io PUBLIC gifsnug
                      PRIVATE PNG::PNG ZLIB::ZLIB JPEG::JPEG gifsnug_dependency::deflate
                              gifsnug_dependency::lcms2 gifsnug_dependency::webp)

if(GIFSNUG_UNITY_BUILD)
  gifsnug_batch_sources(gifsnug_io "pixels=^src/io/(formats/|video/(y4m|yuv))" "cold=^src/io/")
endif()

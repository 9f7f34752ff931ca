gifsnug_add_library(gifsnug_io io
  bmp.cpp
  color_profile.cpp
  descriptor.cpp
  file_kind.cpp
  folder.cpp
  gif_source.cpp
  input.cpp
  jpeg.cpp
  orientation.cpp
  output_file.cpp
  palette_file.cpp
  palette_text.cpp
  picture_file.cpp
  png_chunks.cpp
  png_pixels.cpp
  png_source.cpp
  png_write.cpp
  pnm.cpp
  resize.cpp
  sequence.cpp
  stb_decode.cpp
  tga.cpp
  transform.cpp
  y4m.cpp
  yuv.cpp)
target_include_directories(gifsnug_io SYSTEM PRIVATE ${GIFSNUG_STB_INCLUDE_DIR})
target_link_libraries(gifsnug_io PUBLIC gifsnug
                      PRIVATE PNG::PNG ZLIB::ZLIB gifsnug_dependency::deflate gifsnug_dependency::lcms2)
# stb_image's arithmetic overflows on damaged JPEG data. Wrapping makes that only a wrong colour.
set_source_files_properties(stb_decode.cpp PROPERTIES COMPILE_OPTIONS -fwrapv)

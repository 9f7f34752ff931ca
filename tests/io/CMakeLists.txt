gifsnug_add_test(io
  SOURCES
    apng_test.cpp
    bitmap_test.cpp
    color_test.cpp
    files.cpp
    jpeg_test.cpp
    notes_test.cpp
    output_test.cpp
    palette_test.cpp
    png_test.cpp
    sequence_test.cpp
    stream_test.cpp
    transform_test.cpp
    webp_test.cpp
    y4m_test.cpp
  LIBRARIES gifsnug::io ZLIB::ZLIB JPEG::JPEG gifsnug_dependency::lcms2 gifsnug_dependency::webp
            Threads::Threads)

if(gifsnug_has_stb)
  target_link_libraries(io_test PRIVATE gifsnug_dependency::stb)
  gifsnug_add_test(io_corpus CORPUS SOURCES files.cpp png_suite_test.cpp
                   LIBRARIES gifsnug::io ZLIB::ZLIB gifsnug_dependency::stb)
endif()

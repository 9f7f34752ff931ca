# Each program takes one of the two reference codecs, which make and read the tests' GIFs.
function(gifsnug_add_codec_support name)
  add_library(${name} OBJECT ${ARGN})
  gifsnug_configure_test_target(${name})
  target_link_libraries(${name} PRIVATE gifsnug_test_main gifsnug::gifsnug)
endfunction()
gifsnug_add_codec_support(codec_support support.cpp)
gifsnug_add_codec_support(textbook_codec textbook_codec.cpp)

set(reference_codec textbook_codec)
if(NOT GIFSNUG_CORE_ONLY)
  find_package(GIF REQUIRED)
  gifsnug_add_codec_support(giflib_codec giflib_codec.cpp)
  target_link_libraries(giflib_codec PUBLIC GIF::GIF)
  set(reference_codec giflib_codec)

  gifsnug_add_test(codec_corpus CORPUS SOURCES corpus_test.cpp ssimulacra2_corpus_test.cpp
                   LIBRARIES gifsnug::io gifsnug::gifsnug codec_support giflib_codec)
endif()

gifsnug_add_test(codec
  SOURCES
    animation_test.cpp
    decode_test.cpp
    disposal_test.cpp
    edit_test.cpp
    fit_test.cpp
    kernel_test.cpp
    look_test.cpp
    lzw_test.cpp
    measure_test.cpp
    optimize_options_test.cpp
    optimize_test.cpp
    resample_test.cpp
    ssimulacra2_test.cpp
    still_test.cpp
    temporary_file_test.cpp
  LIBRARIES gifsnug::gifsnug gifsnug_dependency::highway gifsnug_stb_picture codec_support
            ${reference_codec})

# Apart, so that the ThreadSanitizer build needs only the codec.
gifsnug_add_test(streaming SOURCES streaming_test.cpp
                 LIBRARIES gifsnug::gifsnug codec_support textbook_codec)

# Replaces operator new, so it is a program of its own.
gifsnug_add_test(allocation SOURCES allocation_test.cpp LIBRARIES gifsnug::gifsnug)

# Each program takes one of the two reference codecs, which make and read the tests' GIFs.
function(gifsnug_add_codec_support name)
  add_library(${name} OBJECT ${ARGN})
  gifsnug_configure_test_target(${name})
  target_link_libraries(${name} PRIVATE gifsnug_test_main gifsnug::gifsnug)
endfunction()
gifsnug_add_codec_support(codec_support support.cpp)
gifsnug_add_codec_support(textbook_codec textbook_codec.cpp)

set(reference_codec textbook_codec)
if(TARGET GIF::GIF AND gifsnug_has_io)
  gifsnug_add_codec_support(giflib_codec giflib_codec.cpp)
  target_link_libraries(giflib_codec PUBLIC GIF::GIF)
  set(reference_codec giflib_codec)

  gifsnug_add_test(codec_corpus CORPUS SOURCES corpus_test.cpp ssimulacra2_corpus_test.cpp
                   LIBRARIES gifsnug::io gifsnug::gifsnug codec_support giflib_codec)
endif()

gifsnug_add_test(codec
  SOURCES
    animation_test.cpp
    convert_test.cpp
    decode_test.cpp
    disposal_test.cpp
    drawing_test.cpp
    edit_test.cpp
    fit_test.cpp
    kernel_test.cpp
    look_test.cpp
    lzw_test.cpp
    measure_test.cpp
    optimize_options_test.cpp
    optimize_test.cpp
    resample_test.cpp
    still_test.cpp
    temporary_file_test.cpp
  LIBRARIES gifsnug::gifsnug gifsnug_dependency::highway codec_support ${reference_codec})
if(gifsnug_has_stb)
  # It reads its photograph with stb.
  target_sources(codec_test PRIVATE ssimulacra2_test.cpp)
  target_link_libraries(codec_test PRIVATE gifsnug_stb_picture)
  gifsnug_batch_sources(codec_test)
endif()

# Apart, so that the ThreadSanitizer build needs only the codec.
gifsnug_add_test(streaming SOURCES streaming_test.cpp
                 LIBRARIES gifsnug::gifsnug codec_support textbook_codec)

# Replaces operator new, so it is a program of its own.
gifsnug_add_test(allocation SOURCES allocation_test.cpp LIBRARIES gifsnug::gifsnug)

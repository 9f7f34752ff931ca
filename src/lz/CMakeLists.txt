gifsnug_add_library(gifsnug_lz lz
  coder.cpp
  dictionary.cpp
  entropy.cpp
  gif_codes.cpp
  huffman.cpp
  lz77.cpp
  lz78.cpp
  lzss_huffman.cpp
  lzw.cpp
  match_finder.cpp)
target_link_libraries(gifsnug_lz PUBLIC gifsnug::gifsnug PRIVATE gifsnug_dependency::divsufsort)

if(GIFSNUG_UNITY_BUILD)
  gifsnug_batch_sources(gifsnug_lz)
endif()

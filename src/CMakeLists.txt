gifsnug_add_library(gifsnug gifsnug
  base/public_types.cpp
  color/flatten.cpp
  gif/block_reader.cpp
  gif/decoder.cpp
  gif/raw_decoder.cpp
  lzw/decoder.cpp
  measure/difference.cpp
  measure/error_sum.cpp)
target_compile_definitions(gifsnug PRIVATE GIFSNUG_VERSION="${PROJECT_VERSION}")
target_link_libraries(gifsnug PRIVATE hwy::hwy Threads::Threads)

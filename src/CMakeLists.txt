gifsnug_add_library(gifsnug gifsnug
  base/public_types.cpp
  base/thread_pool.cpp
  color/dither.cpp
  color/flatten.cpp
  color/histogram.cpp
  color/kernels.cpp
  color/palette_cover.cpp
  color/palette_design.cpp
  color/tone.cpp
  encode/drawing.cpp
  encode/encoder.cpp
  encode/exact_drawing.cpp
  encode/fit.cpp
  encode/frame_plan.cpp
  encode/frame_survey.cpp
  encode/goals.cpp
  encode/importance.cpp
  encode/indexed_still.cpp
  encode/lossy_drawing.cpp
  encode/optimize.cpp
  encode/outlook.cpp
  encode/output.cpp
  encode/palette_choice.cpp
  encode/palette_draft.cpp
  encode/pipeline.cpp
  encode/settings.cpp
  encode/source_frame.cpp
  gif/block_reader.cpp
  gif/decoder.cpp
  gif/raw_decoder.cpp
  gif/strip.cpp
  gif/writer.cpp
  lzw/approximate_parser.cpp
  lzw/approximate_search.cpp
  lzw/clear_planner.cpp
  lzw/code_stream.cpp
  lzw/decoder.cpp
  lzw/exact_parser.cpp
  lzw/exact_search.cpp
  lzw/phrase_search.cpp
  measure/difference.cpp
  measure/error_sum.cpp)
target_compile_definitions(gifsnug PRIVATE GIFSNUG_VERSION="${PROJECT_VERSION}")
target_link_libraries(gifsnug PRIVATE hwy::hwy Threads::Threads)

add_subdirectory(capi)

gifsnug_add_library(gifsnug gifsnug
  base/highway_dispatch.cpp
  base/public_types.cpp
  base/snapshot.cpp
  base/thread_pool.cpp
  color/dither.cpp
  color/flatten.cpp
  color/histogram.cpp
  color/kernels.cpp
  color/palette_cover.cpp
  color/palette_design.cpp
  color/tone.cpp
  encode/encoder.cpp
  encode/frame/best_coding.cpp
  encode/frame/bound_allowance.cpp
  encode/frame/coded_rect.cpp
  encode/frame/exact_coding.cpp
  encode/frame/goals.cpp
  encode/frame/lossy_coding.cpp
  encode/lookahead/change.cpp
  encode/lookahead/forecast.cpp
  encode/lookahead/importance.cpp
  encode/lookahead/lookahead.cpp
  encode/lookahead/source_frame.cpp
  encode/lookahead/temporal.cpp
  encode/output.cpp
  encode/palette/choice.cpp
  encode/palette/draft.cpp
  encode/palette/skip_symbol.cpp
  encode/palette/survey.cpp
  encode/pipeline.cpp
  encode/plan/actions.cpp
  encode/plan/disposal.cpp
  encode/plan/frame_plan.cpp
  encode/search/excerpts.cpp
  encode/search/fit.cpp
  encode/search/held_frames.cpp
  encode/search/input_gif.cpp
  encode/search/look.cpp
  encode/search/optimize.cpp
  encode/search/pixel_art.cpp
  encode/search/quality_search.cpp
  encode/search/recode.cpp
  encode/search/resizing.cpp
  encode/search/shrink.cpp
  encode/search/strips.cpp
  encode/settings.cpp
  filter/crop.cpp
  filter/patch_store.cpp
  filter/recording.cpp
  filter/resample.cpp
  filter/resize.cpp
  filter/retime.cpp
  filter/reverse.cpp
  filter/transform.cpp
  filter/turn.cpp
  gif/block_reader.cpp
  gif/decoder.cpp
  gif/raw_decoder.cpp
  gif/rewrap.cpp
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
  measure/error_sum.cpp
  measure/playback.cpp
  measure/sampled_mean.cpp
  measure/ssimulacra2.cpp
  measure/ssimulacra2_blur.cpp
  measure/ssimulacra2_rows.cpp
  measure/ssimulacra2_score.cpp)
# It has private names that its neighbours have too.
set_source_files_properties(encode/search/fit.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
gifsnug_use_headers(gifsnug PRIVATE ${GIFSNUG_STB_INCLUDE_DIR} stb_image_resize.h)
target_link_libraries(gifsnug PRIVATE Threads::Threads)
if(gifsnug_highway_headers_only)
  target_link_libraries(gifsnug PRIVATE $<BUILD_INTERFACE:gifsnug_dependency::highway>)
else()
  target_link_libraries(gifsnug PRIVATE hwy::hwy)
endif()

add_subdirectory(capi)

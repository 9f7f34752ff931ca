#include "driver/recode.hpp"

#include <algorithm>

#include "driver/fit.hpp"
#include "driver/in_memory.hpp"

namespace gifsnug::encoding {

EncodeOptions options_for(const InputGif& input, const OptimizeOptions& options) {
  EncodeOptions encode = options.encode;
  if (!encode.plays) encode.plays = input.info().plays.value_or(1);
  if (!options.strip && is_empty(encode.metadata)) encode.metadata = input.info().metadata;
  // The pipeline then takes no colour but the frames' own.
  const bool keeps_colors = !encode.quality && encode.lossy.value_or(0) == 0 &&
                            !options.max_bytes && input.survey().fits_with_skip(encode.colors + 1);
  if (keeps_colors && input.keeps_to_palette()) encode.palette.clear();
  return encode;
}

OptimizedGif result_of(GifBytes gif, const InputGif& input, ShrunkGif result) {
  const bool unchanged =
      std::equal(gif.begin(), gif.end(), result.bytes.begin(), result.bytes.end());
  return {std::move(result.bytes), result.report, unchanged, input.info().damaged,
          std::move(result.edits)};
}

OptimizedGif recoded(GifBytes gif, const OptimizeOptions& options,
                     std::optional<double> likely_quality) {
  const InputGif input(gif, options);
  const EncodeOptions encode = options_for(input, options);
  const FrameSourceFactory open = [&] { return input.open(); };
  const SourceHints known{.survey = input.info().frames > 1 ? &input.survey() : nullptr,
                          .pixel_aspect = input.info().pixel_aspect,
                          .is_still = input.is_still()};

  std::optional<EncodedGif> own = options.max_bytes ? input.rewrapped() : std::nullopt;
  EncodedGif result;
  if (!options.max_bytes) {
    result = encode_in_memory(open, encode, known);
    if (result.bytes.size() >= input.least_rewrapped_size()) own = input.rewrapped();
  } else if (own && own->bytes.size() <= *options.max_bytes) {
    // The input is itself the best that fits, so it is only made smaller.
    result = encode_in_memory(open, best_allowed(encode), known);
  } else {
    const HeldFrames clip(open, encode);
    result = options.shrink ? fit(clip, *options.max_bytes, encode, known, likely_quality)
                            : fit_or_smallest(clip, *options.max_bytes, encode, known);
  }
  if (own && own->bytes.size() <= result.bytes.size()) result = std::move(*own);
  return result_of(gif, input, {std::move(result.bytes), result.report, options.edits});
}

}  // namespace gifsnug::encoding

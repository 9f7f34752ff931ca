#include "driver/resizing.hpp"

#include "filter/pixel_art.hpp"

namespace gifsnug::driver {

std::optional<double> resized_quality(const InputGif& input, const ConvertOptions& options) {
  const Transform& edits = options.edits;
  const Size before = size_before_resizing({input.info().width, input.info().height}, edits);
  if (!resizes(edits) || before.width == 0 || before.height == 0) return std::nullopt;
  const Size after = resized_size(before, edits);
  if (after == before || edits.resample == Transform::Resample::nearest) return std::nullopt;
  if (edits.resample) return gentle_quality;
  // The filter copies pixels where that loses nothing, and then the coding should lose nothing too.
  const Limits& limits = options.decode.limits;
  auto frames = std::make_unique<Decoder>(input.bytes(), DecodeOptions{.limits = limits});
  const std::uint32_t side =
      options.transform
          ? 1
          : filter::block_side(*transform(std::move(frames), {.crop = edits.crop}, limits));
  if (filter::keeps_blocks_whole(before, after, side)) return std::nullopt;
  return gentle_quality;
}

}  // namespace gifsnug::driver

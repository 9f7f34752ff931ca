#include "driver/resizing.hpp"

#include <algorithm>
#include <gifsnug/measure.hpp>

#include "driver/fit.hpp"
#include "driver/in_memory.hpp"
#include "driver/pixel_art.hpp"

namespace gifsnug::encoding {
namespace {

/// For blended frames, if nothing else is asked for. They then stay closer to a smooth resize than
/// the input's own palette would keep them, in fewer bytes.
constexpr double blended_quality = 92;

struct Resizing {
  Size before;
  Size after;

  [[nodiscard]] bool enlarges() const {
    return std::uint64_t{after.width} * after.height >= std::uint64_t{before.width} * before.height;
  }
};

/// Nothing unless the edits blend the input's colours into new ones.
std::optional<Resizing> blending_of(GifBytes gif, const OptimizeOptions& options) {
  const Transform& edits = options.edits;
  if (!resizes(edits)) return std::nullopt;
  const RawDecoder header(gif, {.limits = options.decode.limits});
  const Size before = size_before_resizing({header.info().width, header.info().height}, edits);
  if (before.width == 0 || before.height == 0) return std::nullopt;
  const Size after = resized_size(before, edits);
  if (after == before || stays_sharp(before, after, edits)) return std::nullopt;
  return Resizing{before, after};
}

/// Whether it is pixel art whose blocks all stay whole. A bound is on the distance from the smooth
/// picture, as difference() would measure it, so it rules this out.
bool keeps_blocks(GifBytes gif, const OptimizeOptions& options, const Resizing& sizes) {
  if (options.edits.resample || options.encode.lossy || options.transform) return false;
  const Limits& limits = options.decode.limits;
  const std::uint32_t side =
      block_side(*transform(std::make_unique<Decoder>(gif, DecodeOptions{.limits = limits}),
                            {.crop = options.edits.crop}, limits));
  return stays_sharp({sizes.before.width / side, sizes.before.height / side}, sizes.after, {});
}

/// What a smaller picture may take: no more than it would unresized, nor than the input unless it
/// has more frames.
std::uint64_t allowance(GifBytes gif, OptimizeOptions options) {
  Transform& edits = options.edits;
  clear_resizing(edits);
  // The picture may be too large for it now.
  edits.pad.reset();
  if (edits.empty()) return gif.size();
  options.encode.quality.reset();
  const std::size_t unresized = recoded(gif, options).bytes.size();
  return edits.bounce ? unresized : std::min(unresized, gif.size());
}

/// In place of `result`, which is too large, the closest to the smooth picture that is not.
OptimizedGif within(std::uint64_t max_bytes, OptimizedGif result, GifBytes gif,
                    OptimizeOptions options) {
  options.max_bytes = max_bytes;
  OptimizedGif fitted = recoded(gif, options);
  const bool has_fitted = fitted.bytes.size() <= max_bytes;
  if (has_fitted) result = std::move(fitted);
  if (options.edits.resample) return result;
  // Hard edges that compress very well may come closer by staying hard.
  const InputGif smooth(gif, options);
  OptimizeOptions hard = options;
  hard.edits.resample = Transform::Resample::nearest;
  hard.encode.quality.reset();
  OptimizedGif sharp = recoded(gif, hard);
  if (sharp.bytes.size() > max_bytes) return result;
  Decoder shown(sharp.bytes, own_file());
  const Difference found =
      difference(*smooth.open(), shown, {.alpha = options.encode.alpha, .times_a_as_gif = true});
  if (has_fitted && result.report.psnr >= found.psnr) return result;
  sharp.report.psnr = found.psnr;
  sharp.report.worst_distance = found.worst_distance;
  return sharp;
}

/// Blends are seldom exact and small, so that is tried only if the top of the dial fits.
OptimizedGif best_blend_that_fits(GifBytes gif, OptimizeOptions options,
                                  std::optional<double> likely_quality) {
  options.encode.quality = top_quality;
  OptimizedGif result = recoded(gif, options, likely_quality);
  if (result.report.quality != top_quality) return result;
  const std::uint64_t max_bytes = std::exchange(options.max_bytes, std::nullopt).value();
  options.decode.on_warning = nullptr;
  options.encode.quality.reset();
  options.encode.lossy = 0;
  options.edits.resample = Transform::Resample::smooth;
  OptimizedGif exact = recoded(gif, options);
  const bool is_better = exact.bytes.size() <= max_bytes && exact.report.worst_distance == 0;
  return std::move(is_better ? exact : result);
}

}  // namespace

OptimizedGif recoded_for_its_size(GifBytes gif, OptimizeOptions options,
                                  std::optional<double> likely_quality) {
  const std::optional<Resizing> sizes = blending_of(gif, options);
  if (!sizes) return recoded(gif, options, likely_quality);
  if (keeps_blocks(gif, options, *sizes)) {
    options.edits.resample = Transform::Resample::nearest;
    return recoded(gif, options, likely_quality);
  }
  // Blended colours were never the GIF's own, so dithering or spelling them exactly would only
  // cost.
  EncodeOptions& encode = options.encode;
  if (!encode.dither) encode.dither = Dither::none;
  if (options.max_bytes && !encode.quality)
    return best_blend_that_fits(gif, options, likely_quality);
  if (encode.quality || encode.lossy) return recoded(gif, options, likely_quality);

  encode.quality = blended_quality;
  OptimizedGif result = recoded(gif, options);
  if (sizes->enlarges()) return result;
  options.decode.on_warning = nullptr;
  const std::uint64_t max_bytes = allowance(gif, options);
  if (result.bytes.size() <= max_bytes) return result;
  return within(max_bytes, std::move(result), gif, options);
}

}  // namespace gifsnug::encoding

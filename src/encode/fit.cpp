// Searches for the highest quality that fits a size.
#include <algorithm>
#include <cmath>
#include <gifsnug/encode.hpp>

#include "encode/in_memory.hpp"

namespace gifsnug {
namespace {

/// Close enough to the limit that nobody could see what the rest would buy.
constexpr double full_enough = 0.97;
/// Size is not quite monotonic in quality, so the search may not close in; it ends regardless.
constexpr int max_tries = 14;
/// Qualities are tried in these steps, so that the one reported can be typed in again.
constexpr double quality_step = 0.01;

struct Try {
  double quality;
  double size;
};

/// Size grows about exponentially with quality. The fourth root straightens that nearly as well
/// as a logarithm, and is the same on every processor.
double straightened(double size) { return std::sqrt(std::sqrt(size)); }

double quality_between(const Try& fits, const Try& too_large, double size) {
  // Never right at an end, where a bent curve would make the search crawl.
  constexpr double least_part = 0.1;
  const double part = (straightened(size) - straightened(fits.size)) /
                      (straightened(too_large.size) - straightened(fits.size));
  const double quality = fits.quality + (too_large.quality - fits.quality) *
                                            std::clamp(part, least_part, 1 - least_part);
  return std::round(quality / quality_step) / std::round(1 / quality_step);
}

}  // namespace

EncodedGif encode_to_fit(const FrameSourceFactory& open, std::uint64_t max_bytes,
                         const EncodeOptions& options) {
  const auto at_quality = [&](double quality) {
    EncodeOptions changed = options;
    changed.quality = quality;
    return encoding::encode_in_memory(open, changed);
  };
  const auto size_of = [](const EncodedGif& gif) { return static_cast<double>(gif.bytes.size()); };
  const auto limit = static_cast<double>(max_bytes);

  EncodedGif asked = encoding::encode_in_memory(open, options);
  if (size_of(asked) <= limit) return asked;
  Try too_large{options.quality.value_or(100), size_of(asked)};
  if (!options.quality) {
    EncodedGif top = at_quality(100);
    if (size_of(top) <= limit) return top;
    too_large.size = size_of(top);
  }
  EncodedGif best = at_quality(1);
  if (size_of(best) > limit) return size_of(asked) < size_of(best) ? asked : best;

  Try fits{1, size_of(best)};
  for (int tries = 0; tries < max_tries && size_of(best) < full_enough * limit; ++tries) {
    const double quality = quality_between(fits, too_large, limit * (1 + full_enough) / 2);
    if (quality <= fits.quality || quality >= too_large.quality) break;
    EncodedGif gif = at_quality(quality);
    (size_of(gif) <= limit ? fits : too_large) = {quality, size_of(gif)};
    if (size_of(gif) <= limit && size_of(gif) >= size_of(best)) best = std::move(gif);
  }
  return best;
}

}  // namespace gifsnug

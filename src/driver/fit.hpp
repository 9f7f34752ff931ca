// Searches for the highest quality that fits a size.
#pragma once

#include "driver/held_frames.hpp"
#include "encode/pipeline.hpp"

namespace gifsnug::encoding {

inline constexpr double top_quality = 100;
/// Where a search starts that knows nothing yet.
inline constexpr double middling_quality = 55;

/// For a search for the best that fits. A bound alone would give the smallest file instead.
inline EncodeOptions best_allowed(EncodeOptions options) {
  if (options.lossy && !options.quality) options.lossy = 0;
  return options;
}

/// The best that fits, or else a small one. `likely_quality` saves time.
EncodedGif fit(const HeldFrames& clip, std::uint64_t max_bytes, const EncodeOptions& options,
               const SourceHints& known = {}, std::optional<double> likely_quality = {});

/// As gifsnug::encode_to_fit(). If nothing fits, a limit of the result's size would be met.
EncodedGif fit_or_smallest(const HeldFrames& clip, std::uint64_t max_bytes,
                           const EncodeOptions& options, const SourceHints& known = {});

}  // namespace gifsnug::encoding

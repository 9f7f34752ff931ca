// Lowers a clip's size and frame rate, where that looks better within a limit than low quality
// does.
#pragma once

#include "driver/held_frames.hpp"

namespace gifsnug::encoding {

struct ShrinkJob {
  /// The frames after `edits`.
  const HeldFrames& clip;
  const Transform& edits;
  /// Whether the frames before `edits` have durations.
  bool is_timed;
  std::uint64_t max_bytes;
  const EncodeOptions& options;
  /// In place of an unset one in `options`, for frames that are made smaller.
  std::optional<Dither> dither_when_smaller;
  /// The best that fits with other edits, or else the smallest. It gets none for `edits`
  /// themselves.
  std::function<ShrunkGif(const std::optional<Transform>&, std::optional<double> likely_quality)>
      fit;
};

ShrunkGif shrink(ShrinkJob job);

}  // namespace gifsnug::encoding

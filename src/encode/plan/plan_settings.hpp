// What the planning of frames is asked to do.
#pragma once

#include <cstddef>
#include <optional>

namespace gifsnug::encoding {

/// Errors are squared RGB distances.
struct PlanSettings {
  /// That one frame can paint.
  std::size_t max_colors;
  /// Whether a frame can get any colours that it needs. Otherwise painting again mends nothing.
  bool colors_are_free;
  /// Whether disposals must leave a way to paint the coming frames exactly, even at a cost.
  bool keeps_routes;
  /// A pixel that is left with a larger error is painted again when a frame has places to spare.
  int mended_error;
  /// A frame's rectangle does not reach out for smaller errors. Unset, it covers every change.
  std::optional<int> tolerated_error;
  /// The mean error below which a span of pixels is skipped without being parsed.
  int early_skip;
  /// Whether bytes are spent against ghosts, tracks and flicker.
  bool tidies;
};

}  // namespace gifsnug::encoding

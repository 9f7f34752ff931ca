// The state of an animation between frames.
#pragma once

#include "base/snapshot.hpp"

namespace gifsnug::encoding {

/// It is a value, so restoring an earlier one is an assignment.
struct Canvas {
  /// The reconstruction: what a decoder has on its canvas.
  Snapshot shown;
  /// What that would be without loss: the source, under the same disposals. While nothing has
  /// been lost, `shown` is a copy of it.
  Snapshot ideal;
  /// Holds the pixels that are further from the ideal than PlanSettings::mended_error, for lack of
  /// a palette colour. They are painted again when a frame has the places.
  Rect off_bound{};

  [[nodiscard]] bool is_lossless() const { return shown.is(ideal); }
};

}  // namespace gifsnug::encoding

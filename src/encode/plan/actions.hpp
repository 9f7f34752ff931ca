// Decides what a frame may do with each pixel.
#pragma once

#include <cstdint>

#include "base/snapshot.hpp"

namespace gifsnug::encoding {

namespace action {
/// It stays as it is shown. Repainting a still background would make it shimmer.
inline constexpr std::uint8_t skip = 0;
/// It changed, so it gets a colour, or stays if that is good enough.
inline constexpr std::uint8_t paint = 1;
/// It changed, into a flat area that is about to stand still. Any error there would stay as a
/// ghost, so it gets its very colour if the palette has that.
inline constexpr std::uint8_t refresh = 2;
/// The same for a pixel that did not change itself. The palette need not have its colour.
inline constexpr std::uint8_t touch_up = 3;
/// It must be painted, but its source is as it was in an earlier frame. Showing the same colour
/// again leaves no track and no flicker.
inline constexpr std::uint8_t recall = 4;
}  // namespace action

constexpr bool is_cleaning(std::uint8_t chosen) {
  return chosen == action::refresh || chosen == action::touch_up;
}

/// A frame, and how it was shown.
struct ShownFrame {
  Snapshot source;
  Snapshot shown;
};

/// The earlier frames whose look later ones keep to. The last one counts where a disposal has taken
/// its pixels. The first has the background, and is what a loop comes round to.
struct Memory {
  ShownFrame first;
  ShownFrame last;

  /// For a pixel whose action is to recall.
  [[nodiscard]] Pixel shown_for(Pixel source, std::uint32_t x, std::uint32_t y) const {
    return (last.source.row(y)[x] == source ? last : first).shown.row(y)[x];
  }
};

struct ActionInput {
  /// Pixels of `source` that differ from it have changed.
  const Snapshot& before;
  const Snapshot& source;
  const Snapshot& shown;
  /// The frame after `source`, or that itself at the end. Null if flat areas need no care.
  const Snapshot* next;
  /// Whether a pixel that did not change may be painted.
  bool may_repaint;
  /// Null if nothing is to be recalled. Otherwise there is a `next`.
  const Memory* memory;
  /// As in PlanSettings.
  int early_skip;
};

/// One for each pixel of `rect`.
Plane<std::uint8_t> choose_actions(const ActionInput& input, const Rect& rect);

/// The actions of the rectangle `from`, for the rectangle `to`. New pixels are skipped.
Plane<std::uint8_t> moved(Plane<std::uint8_t> actions, const Rect& from, const Rect& to);

}  // namespace gifsnug::encoding

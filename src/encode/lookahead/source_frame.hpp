// A frame as it enters the encoder.
#pragma once

#include <cstdint>
#include <gifsnug/frames.hpp>
#include <optional>

#include "color/vanished.hpp"
#include "encode/lookahead/change.hpp"

namespace gifsnug::encoding {

struct SourceFrame {
  Snapshot pixels;
  /// From the frame before, or from transparency.
  Change change;
  std::size_t opaque_pixels = 0;
  /// Zero if it has no timing.
  Duration duration{};
  /// How a source that is a GIF drew this frame and disposed of it.
  std::optional<Placement> placement{};
  /// Whether that disposal changes the canvas, yet leaves something that later frames may build on.
  bool leaves_a_remainder = false;

  /// In ticks from the start of the animation. The lookahead sets this and the rest.
  std::uint64_t start = 0;
  /// How many equal frames of the source it stands for.
  std::uint64_t repeats = 1;

  [[nodiscard]] bool has_transparency() const { return opaque_pixels < area(pixels.bounds()); }
};

/// Checks each frame, brings it into the codec's pixel format, and finds what changed.
class FrameIntake {
 public:
  explicit FrameIntake(const AlphaOptions& alpha) : alpha_(alpha), vanished_(alpha) {}

  /// The view may be in any format. Throws if it cannot be the next frame of a GIF.
  SourceFrame take(FrameView view);

  [[nodiscard]] double vanished_share() const { return vanished_.share(); }

 private:
  void check(const FrameView& view) const;

  AlphaOptions alpha_;
  VanishedContent vanished_;
  Snapshot last_;
  std::size_t opaque_pixels_ = 0;
  std::uint64_t frames_ = 0;
};

}  // namespace gifsnug::encoding

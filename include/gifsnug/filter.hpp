// Frames in, frames out: changes to shape and time.
#pragma once

#include <gifsnug/export.h>

#include <cstdint>
#include <gifsnug/frames.hpp>
#include <gifsnug/limits.hpp>
#include <memory>
#include <optional>
#include <vector>

namespace gifsnug {

/// Changes to shape and time. They apply in this order: the cut, `delays`, `speed`, `fps`, `every`,
/// `crop`, `rotate`, `flip`, the width and height, `fit`, `pad`, `reverse`, `bounce`, the holds.
struct Transform {
  /// Horizontal swaps left and right.
  enum class Flip { none, horizontal, vertical };
  enum class Resample { smooth, nearest };
  struct Box {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
  };

  std::optional<Rect> crop{};
  /// One alone keeps the aspect ratio; both give exactly that size.
  std::optional<std::uint32_t> width{};
  std::optional<std::uint32_t> height{};
  /// Frames without timing get this rate, before all else. Frames with timing keep their total
  /// duration, and some are dropped if they come faster.
  std::optional<double> fps{};
  /// Replaces the durations, frame by frame; the last holds for the rest. Frames without timing
  /// get them before all else. Not with `fps`.
  std::vector<Duration> delays{};
  /// Keeps what shows between these times of the source. An end past its own is the same as none.
  std::optional<Duration> start{};
  std::optional<Duration> end{};
  /// From 0.01 to 1000; 2 halves each duration.
  double speed = 1;
  /// Clockwise: 0, 90, 180 or 270 degrees.
  int rotate = 0;
  Flip flip = Flip::none;
  /// Shrinks a picture that is larger to within this box, keeping the aspect ratio.
  std::optional<Box> fit{};
  /// Unset chooses by the picture: nearest where each pixel, or each block of enlarged pixel art,
  /// gets a whole number of pixels; few colours for other drawings; and smooth for photographs. It
  /// also raises alpha to 128 where an outline or a thin stroke would otherwise break.
  std::optional<Resample> resample{};
  /// Both hold the frames, in a temporary file once they are many, up to Limits::max_held_bytes.
  bool reverse = false;
  /// Forwards and then backwards, without showing either end twice.
  bool bounce = false;
  /// Centres the picture on a transparent canvas of this size. A larger picture is refused.
  std::optional<Box> pad{};
  /// Keeps the first frame and every Nth after it. Each also shows for the time of those that are
  /// dropped after it, so the total duration stays.
  std::uint32_t every = 1;
  /// Added to the durations of the result's first and last frame. A still without timing gets none.
  Duration hold_first{};
  Duration hold_last{};
  /// In place of `width` or `height`: that side as a multiple of the picture's, so 0.5 halves it.
  std::optional<double> width_scale{};
  std::optional<double> height_scale{};

  /// Whether it asks for no change.
  [[nodiscard]] GIFSNUG_API bool empty() const;
};

/// Throws ErrorCode::bad_option for a value out of range. For a crop outside the picture, a cut
/// that leaves nothing, a picture larger than `pad`, or a result past `limits`, reading may throw
/// instead. Frames of several sizes are accepted.
GIFSNUG_API std::unique_ptr<FrameSource> transform(std::unique_ptr<FrameSource> source,
                                                   const Transform& changes,
                                                   const Limits& limits = {});

/// The picture that the encoder starts from and measures its errors against: each pixel is opaque,
/// or else (0, 0, 0, 0).
GIFSNUG_API Image apply_alpha(const ImageView& image, const AlphaOptions& options);

}  // namespace gifsnug

// Some rows of every frame of a clip, whose GIF foretells the size of the whole clip's.
#pragma once

#include "driver/held_frames.hpp"

namespace gifsnug::driver {

/// They keep the rows' own statistics, which are what LZW sees, and all that happens in time.
class Strips {
 public:
  /// Thinner strips have so many seams that errors seem hidden, and thicker ones miss more.
  static constexpr std::uint32_t rows = 10;

  /// One strip in `period`. `clip` must outlive the object, and be at least that many strips high.
  Strips(const HeldFrames& clip, std::uint32_t period, const OptimizeOptions& options);

  [[nodiscard]] std::unique_ptr<FrameSource> open() const { return held_.open(); }
  /// The clip's rows over theirs.
  [[nodiscard]] double factor() const { return factor_; }

 private:
  HeldFrames held_;
  double factor_;
};

}  // namespace gifsnug::driver

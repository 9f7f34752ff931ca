// Frames that a search reads once, and codes several times.
#pragma once

#include <gifsnug/convert.hpp>
#include <memory>
#include <vector>

#include "filter/recording.hpp"

namespace gifsnug::driver {

/// A frame that a GIF has time to show, at no more than 50 a second.
struct ShownFrame {
  /// With that of the frames which are dropped after it. Never zero.
  Duration duration{};
  /// In proportion to the bytes that the frame is likely to take. Only ratios mean anything.
  double activity = 0;
};

class HeldFrames {
 public:
  /// Reads all frames, and lets the options' progress callback cancel that. Where they are past the
  /// limit on held bytes, or the disk fails, open() calls `source` again.
  HeldFrames(FrameSourceFactory source, const ConvertOptions& options);

  /// All the frames, with the same changed rectangles. The source must not outlive this object.
  [[nodiscard]] std::unique_ptr<FrameSource> open() const {
    return recording_ ? recording_->replay() : source_();
  }

  [[nodiscard]] const std::vector<ShownFrame>& shown() const { return shown_; }
  [[nodiscard]] Size size() const { return size_; }

 private:
  FrameSourceFactory source_;
  std::unique_ptr<filter::Recording> recording_;
  std::vector<ShownFrame> shown_;
  Size size_;
};

}  // namespace gifsnug::driver

// Frames that a search reads once, and codes several times.
#pragma once

#include <gifsnug/encode.hpp>
#include <memory>
#include <vector>

#include "filter/recording.hpp"

namespace gifsnug::encoding {

class HeldFrames {
 public:
  struct Facts {
    /// As it plays: never zero.
    Duration duration{};
    /// In proportion to the bytes that the frame is likely to take. Only ratios mean anything.
    double activity = 0;
  };

  /// Reads all frames, and lets `options.on_progress` cancel that. Where they are too many to
  /// hold, or the disk fails, open() calls `source` again.
  HeldFrames(FrameSourceFactory source, const EncodeOptions& options);

  /// The same frames, with the same changed rectangles. The source must not outlive this object.
  [[nodiscard]] std::unique_ptr<FrameSource> open() const;

  [[nodiscard]] const std::vector<Facts>& facts() const { return facts_; }
  [[nodiscard]] Size size() const { return size_; }

 private:
  FrameSourceFactory source_;
  std::unique_ptr<filter::Recording> recording_;
  std::vector<Facts> facts_;
  Size size_;
};

}  // namespace gifsnug::encoding

// Counts what an input has asked for against the Limits. Shared by the readers of all formats.
#pragma once

#include <cstdint>
#include <gifsnug/error.hpp>
#include <gifsnug/limits.hpp>
#include <limits>
#include <optional>
#include <string>

namespace gifsnug {

/// Each function throws ErrorCode::over_limit, with `offset`, once a limit is passed.
class Budget {
 public:
  using Offset = std::optional<std::uint64_t>;

  /// As a number of input bytes: so many that the limit on pixels per byte never applies.
  static constexpr std::uint64_t unknown_size = std::numeric_limits<std::int64_t>::max();

  /// `too_large` is the reason that is given for a frame of too many pixels.
  explicit Budget(const Limits& limits, ErrorReason too_large = ErrorReason::max_frame_pixels)
      : limits_(limits), too_large_(too_large) {}

  void check_size(std::uint32_t width, std::uint32_t height, Offset offset = {}) const {
    if (std::uint64_t{width} * height > limits_.max_frame_pixels) {
      refuse(too_large_, std::to_string(width) + " x " + std::to_string(height) + " pixels is past",
             limits_.max_frame_pixels, "pixels per frame", offset);
    }
  }

  /// Counts `count` more frames. `input_bytes` is all the input that is known to exist so far.
  void add_frames(std::uint64_t count, std::uint32_t width, std::uint32_t height,
                  std::uint64_t input_bytes, Offset offset = {}) {
    check_size(width, height, offset);
    if (count > limits_.max_frames - frames_) {
      refuse(ErrorReason::max_frames, "the animation is past", limits_.max_frames, "frames",
             offset);
    }
    frames_ += count;
    const std::uint64_t area = std::uint64_t{width} * height;
    if (area != 0 && count > (limits_.max_total_pixels - pixels_) / area) {
      refuse(ErrorReason::max_total_pixels, "the frames together are past",
             limits_.max_total_pixels, "total pixels", offset);
    }
    pixels_ += count * area;
    if (pixels_ > limits_.max_frame_pixels &&
        (pixels_ - limits_.max_frame_pixels) / (input_bytes + 1) > limits_.max_pixels_per_byte) {
      refuse(ErrorReason::max_pixels_per_byte, "so many frames in so small a file are past",
             limits_.max_pixels_per_byte, "pixels per byte", offset);
    }
  }

  void add_metadata(std::uint64_t bytes, Offset offset = {}) {
    if (bytes > limits_.max_metadata_bytes - metadata_bytes_) {
      refuse(ErrorReason::max_metadata_bytes, "the metadata is past", limits_.max_metadata_bytes,
             "metadata bytes", offset);
    }
    metadata_bytes_ += bytes;
  }

 private:
  [[noreturn]] static void refuse(ErrorReason reason, const std::string& subject,
                                  std::uint64_t limit, const char* unit, Offset offset) {
    throw Error(ErrorCode::over_limit, {reason, offset},
                subject + " the limit of " + std::to_string(limit) + " " + unit);
  }

  Limits limits_;
  ErrorReason too_large_;
  std::uint64_t frames_ = 0;
  std::uint64_t pixels_ = 0;
  std::uint64_t metadata_bytes_ = 0;
};

}  // namespace gifsnug

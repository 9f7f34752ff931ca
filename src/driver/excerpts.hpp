// Short runs of a clip's frames, whose GIF foretells the size of the whole clip's.
#pragma once

#include <span>
#include <vector>

#include "driver/held_frames.hpp"

namespace gifsnug::driver {

/// For reading what was just written, which no limit on input concerns.
inline constexpr Limits no_limits{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};

class Excerpts {
 public:
  /// Runs lie where the activity is: each stands for an equal share of it. The clip's first frame
  /// is always among them, and a short clip is taken whole. `clip` must outlive the object.
  Excerpts(const HeldFrames& clip, const OptimizeOptions& options);

  /// The runs, one straight after the other. Every frame has a duration.
  [[nodiscard]] std::unique_ptr<FrameSource> open() const { return held_.open(); }

  /// `gif` is of open()'s frames, which may have been resized, and some of them dropped.
  [[nodiscard]] double whole_size(std::span<const std::uint8_t> gif) const;
  [[nodiscard]] Duration duration() const;

 private:
  [[nodiscard]] double activity_between(std::size_t after, std::size_t last) const;

  const std::vector<ShownFrame>& clip_;
  /// Places in `clip_`, in order.
  std::vector<std::size_t> picks_;
  HeldFrames held_;
};

}  // namespace gifsnug::driver

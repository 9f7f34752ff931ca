// Short runs of a clip's frames, whose GIF foretells the size of the whole clip's.
#pragma once

#include <span>
#include <vector>

#include "driver/held_frames.hpp"

namespace gifsnug::encoding {

class Excerpts {
 public:
  struct Plan {
    std::size_t runs;
    std::size_t frames_per_run;
  };

  /// Runs lie where the activity is: each stands for an equal share of it. The clip's first frame
  /// is always among them, and a short clip is taken whole. `clip` must outlive the object.
  Excerpts(const HeldFrames& clip, const Plan& plan, const EncodeOptions& options);

  /// The runs, one straight after the other.
  [[nodiscard]] std::unique_ptr<FrameSource> open() const { return held_.open(); }

  /// `gif` is of open()'s frames, which may have been resized, and some of them dropped.
  [[nodiscard]] double whole_size(std::span<const std::uint8_t> gif) const;
  [[nodiscard]] Duration duration() const;

 private:
  /// A frame of a GIF of the excerpts.
  struct Coded {
    /// The clip's frame that it shows, and the run that has that.
    std::size_t frame;
    std::size_t run;
    double bytes;
  };

  [[nodiscard]] std::vector<Coded> frames_of(std::span<const std::uint8_t> gif) const;
  [[nodiscard]] double activity_between(std::size_t after, std::size_t last) const;

  const HeldFrames& clip_;
  /// In order.
  std::vector<std::size_t> frames_;
  HeldFrames held_;
};

}  // namespace gifsnug::encoding

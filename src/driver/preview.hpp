// How a clip would look within its limit, at a smaller size or a lower rate, going by an excerpt.
#pragma once

#include "driver/job.hpp"

namespace gifsnug::driver {

struct Reduction {
  /// Of each side, up to 1.
  double scale = 1;
  /// One frame in this many is kept, where they come at the clip's usual rate.
  int frame_step = 1;
  friend bool operator==(const Reduction&, const Reduction&) = default;
};

struct Preview {
  Reduction reduction{};
  /// About the one that meets the limit.
  double quality = 0;
  /// The size there over the limit. It is far from 1 only at an end of the dial.
  double fullness = 0;
  /// On the scale of SSIMULACRA 2.
  double score = 0;
};

/// Size falls with about this power of the scale. It only steers first tries.
inline constexpr double scale_power = 1.7;

class Previewer {
 public:
  /// `job` must outlive the object.
  explicit Previewer(Job& job);

  Preview preview(const Reduction& reduction);

  /// Makes later answers agree with what the whole clip has really come to. Returns the factor by
  /// which the earlier ones fell short.
  double calibrate(const Reduction& reduction, const EncodeReport& whole);

  /// The frame rate that keeps one frame in `frame_step`.
  [[nodiscard]] double rate_for(int frame_step) const;

 private:
  [[nodiscard]] std::unique_ptr<FrameSource> open(const Reduction& reduction) const;
  [[nodiscard]] Bytes coded(const HeldFrames& frames, double quality,
                            const AlphaOptions& alpha) const;
  /// The mean score of some frames of `gif`, enlarged to the clip's size.
  [[nodiscard]] double score_of(const Bytes& gif, int frame_step) const;
  /// From 0 to 1: how far the frames of the clip are apart.
  double motion();

  const Job& job_;
  /// Previews leave it out, and their limit is that much less.
  std::size_t metadata_bytes_;
  HeldFrames excerpt_;
  /// The clip's size over the excerpt's, as far as it is known.
  double size_factor_;
  /// Frames a second, where the clip moves.
  double usual_rate_;
  /// Without dithering, whose pattern would drown all else in the scores, and fit only the full
  /// size.
  AlphaOptions scored_alpha_;
  std::optional<double> motion_;
  /// The next search for a quality starts from it.
  std::optional<Preview> last_;
};

/// Rounded down to two decimals, since a period that falls short would show the frame before.
double typable_rate(double rate);

}  // namespace gifsnug::driver

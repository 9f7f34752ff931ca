// Follows a frame's pixels through time, two rows at once.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/pixel.hpp"

namespace gifsnug::encoding {

struct RowPair {
  const Pixel* upper;
  const Pixel* lower;
};

/// Every array has a value for each column.
struct TemporalRows {
  TemporalRows(std::size_t width, bool with_means);

  /// How likely it is that what the frame before shows will do for this one.
  std::vector<float> stillness;
  /// For how many later frames what this one shows is likely to stay.
  std::vector<float> later_frames;
  /// For how many it stays the very same, and so cannot be painted again.
  std::vector<float> resting_frames;
  /// The mean over that time, for each row. Empty unless they were asked for.
  std::vector<Pixel> upper_means;
  std::vector<Pixel> lower_means;
  /// Room to work in.
  static constexpr std::size_t margin = 2;
  std::vector<int> differences;
  std::vector<float> chances;
  std::vector<Pixel> sums;
};

/// More would overflow the sums.
inline constexpr std::size_t most_frames_followed = 8;

/// Under noise with a squared RGB distance of `tolerance`, a pixel is as likely to be painted again
/// as not.
void follow_rows(RowPair before, RowPair now, std::span<const RowPair> later, float tolerance,
                 TemporalRows& rows);

}  // namespace gifsnug::encoding

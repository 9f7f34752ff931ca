// Makes a palette reach every colour of a picture within a bound.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/pixel.hpp"

namespace gifsnug {

/// Collects every distinct colour, however many there are.
class DistinctColors {
 public:
  void add(Pixel pixel) {
    std::uint64_t& word = seen_[(pixel & 0xFFFFFF) / 64];
    const std::uint64_t bit = std::uint64_t{1} << pixel % 64;
    if ((word & bit) == 0) colors_.push_back(pixel);
    word |= bit;
  }

  [[nodiscard]] const std::vector<Pixel>& colors() const { return colors_; }

 private:
  std::vector<std::uint64_t> seen_ = std::vector<std::uint64_t>((1U << 24) / 64);
  std::vector<Pixel> colors_;
};

/// How many of `colors` have no palette colour within the squared RGB distance `limit`.
std::size_t count_uncovered(std::span<const Pixel> colors, std::span<const Pixel> palette,
                            int limit);

/// Gives a palette of at most so many colours that suits the picture on average.
using PaletteDesigner = std::function<std::vector<Pixel>(std::size_t max_colors)>;

/// A designed palette, with as few of its places as possible given over to far-out colours so
/// that all are within `limit`. It covers whenever farthest-point selection does, which includes
/// every picture whose colours fit. If nothing covers, those places still shorten the worst misses.
std::vector<Pixel> covering_palette(std::span<const Pixel> colors, int limit,
                                    std::size_t max_colors, const PaletteDesigner& design);

}  // namespace gifsnug

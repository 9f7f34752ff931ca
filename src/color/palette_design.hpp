// Chooses a palette: variance splitting, refined by k-means.
#pragma once

#include <span>
#include <vector>

#include "color/histogram.hpp"
#include "color/tone.hpp"

namespace gifsnug {

struct PaletteBrief {
  std::size_t max_colors;
  /// A colour must lower the weighted error by this much to be worth its place.
  double price_per_color;
  /// Rounds of k-means.
  unsigned refinements;
  /// Whether common colours get less than their share. In a photograph, close
  /// colours in large areas only spell out noise, which does not compress.
  bool spreads;
};

/// `wanted` is not empty. The result has no colour twice.
std::vector<Pixel> design_palette(const WeightedColors& wanted, const ToneSpace& space,
                                  const PaletteBrief& brief);

/// The weighted error of giving each wanted colour its nearest in `palette`.
double palette_error(const WeightedColors& wanted, const ToneSpace& space,
                     std::span<const Pixel> palette);

/// For each colour of `palette`, the weight of the wanted colours that are nearest to it.
std::vector<float> palette_use(const WeightedColors& wanted, const ToneSpace& space,
                               std::span<const Pixel> palette);

}  // namespace gifsnug

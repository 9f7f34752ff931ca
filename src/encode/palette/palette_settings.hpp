// What the choice and design of palettes are asked to do.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "color/tone.hpp"

namespace gifsnug::encoding {

struct PaletteEffort {
  std::size_t samples;
  std::size_t bins;
  unsigned refinements;
};

struct PaletteSettings {
  std::size_t max_colors;
  /// If not empty, the only colours to use.
  std::vector<Pixel> fixed_colors;
  /// Whether a frame whose colours all fit may get a palette of fewer.
  bool may_drop_colors;
  /// Each of a frame's colours is to have one of the palette within this squared RGB distance.
  std::optional<int> cover;
  /// Where errors are measured.
  ToneSpace space;
  /// Whether the common colours of a busy picture get less than their share of the palette.
  bool spreads;
  /// The weighted squared errors that are worth one more colour, a nat of entropy at one edge, and
  /// the three bytes of a place in a local palette.
  double color_price;
  double nat_price;
  double place_price;
  PaletteEffort still_effort;
  PaletteEffort animation_effort;
};

}  // namespace gifsnug::encoding

// Tells a drawing from a photograph, by a sample of its pixels.
#pragma once

#include <vector>

#include "filter/rgba.hpp"

namespace gifsnug::filter {

/// Colours are counted without their alpha, and all that is wholly transparent counts as one.
struct ColorSample {
  std::size_t color_count = 0;
  /// The visible colours that are not rare, with the commonest first.
  std::vector<Pixel> main_colors;
  /// Whether any pixel is less than opaque.
  bool has_alpha = false;
  /// Whether it is mostly flat areas in a few colours, as line art and screenshots are.
  bool is_flat = false;
  /// Whether a good part of it is wholly transparent, as around a sticker.
  bool has_clear_ground = false;
};

/// For a picture that has pixels. It takes about the same time at any size.
ColorSample sample_colors(const ImageView& image);

}  // namespace gifsnug::filter

// Paints a scaled drawing in few colours.
#pragma once

#include "color/color_set.hpp"
#include "filter/color_sample.hpp"
#include "filter/scaled_pixel.hpp"

namespace gifsnug::filter {

/// Replaces the blends of smooth scaling with inks. An ink is a main colour of the source, or an
/// earlier blend that no ink was near enough to.
class Inks {
 public:
  /// For a result of this size.
  Inks(std::uint32_t width, std::uint32_t height) : choices_(width, height, Choice{}) {}

  void start_frame(const ColorSample& sample);
  /// Where the source is flat, that is its own pixel. Reads the eight smooth pixels around `pixel`.
  /// To ask again for a pixel whose surroundings have not changed has no effect.
  Rgba paint(const ScaledPixel& pixel);

 private:
  struct Choice {
    Pixel blend = transparent_pixel;
    int contrast = 0;
    Pixel ink = transparent_pixel;
  };

  Rgba paint_edge(const ScaledPixel& pixel);
  /// The result is within the squared distance `leeway` of `blend`.
  Pixel ink_for(Pixel blend, int leeway, const ScaledPixel& pixel);

  ColorSet inks_;
  ColorSet main_colors_;
  int source_color_count_ = 0;
  /// The last for each pixel. Inks come and go, and a pixel that stands still must not follow them.
  Plane<Choice> choices_;
};

}  // namespace gifsnug::filter

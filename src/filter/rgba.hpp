// Single pixels of a picture, with their soft alpha.
#pragma once

#include "base/little_endian.hpp"
#include "base/pixel.hpp"
#include "base/rgba_canvas.hpp"

namespace gifsnug::filter {

/// Laid out as a Pixel, but with any alpha. All that is wholly transparent is 0.
using Rgba = std::uint32_t;

constexpr int alpha_of(Rgba pixel) { return static_cast<int>(pixel >> 24); }

constexpr Rgba with_alpha(Rgba pixel, int alpha) {
  return alpha == 0 ? 0 : (pixel & 0xFFFFFFU) | static_cast<Rgba>(alpha) << 24;
}

/// The colour without its alpha, unless it is wholly transparent.
constexpr Pixel color_of(Rgba pixel) { return pixel == 0 ? pixel : with_alpha(pixel, 255); }

inline Rgba rgba_at(const ImageView& image, std::size_t x, std::size_t y) {
  const auto pixel = load_little_endian<Rgba>(pixel_at(image, x, y));
  return alpha_of(pixel) == 0 ? 0 : pixel;
}

/// Calls `visit` with each pixel of `rect`.
template <class Visit>
void for_each_rgba(const ImageView& image, const Rect& rect, Visit visit) {
  for (std::size_t y = rect.y; y < rect.y + rect.height; ++y) {
    for (std::size_t x = rect.x; x < rect.x + rect.width; ++x) visit(rgba_at(image, x, y));
  }
}

}  // namespace gifsnug::filter

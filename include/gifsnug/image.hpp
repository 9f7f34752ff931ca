// Colours and pictures. All samples are 8-bit sRGB, and alpha is not premultiplied.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace gifsnug {

struct Color {
  std::uint8_t r = 0;
  std::uint8_t g = 0;
  std::uint8_t b = 0;
  friend bool operator==(const Color&, const Color&) = default;
};

using Palette = std::vector<Color>;

struct Rect {
  std::uint32_t x = 0;
  std::uint32_t y = 0;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  friend bool operator==(const Rect&, const Rect&) = default;
};

enum class PixelFormat { rgba, rgb, indexed };

/// Pixels in the caller's memory, top row first. A function that takes a view is done with
/// that memory when it returns.
struct ImageView {
  const std::uint8_t* pixels = nullptr;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  PixelFormat format = PixelFormat::rgba;
  /// Bytes from the start of one row to the start of the next; 0 means no gap between rows.
  std::size_t stride = 0;
  /// For PixelFormat::indexed.
  std::span<const Color> palette{};
  std::optional<std::uint8_t> transparent_index{};
};

/// A picture that owns its pixels: width × height × 4 bytes.
struct Image {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::vector<std::uint8_t> rgba{};

  /// Implicit, as from std::string to std::string_view.
  operator ImageView() const { return {rgba.data(), width, height}; }
};

/// How soft alpha becomes GIF's all-or-nothing transparency.
struct AlphaOptions {
  /// Pixels with less alpha than this become transparent, and the others opaque.
  /// Unset means 128, or 0 (nothing stays transparent) when there is a matte.
  /// With 0 and no matte, alpha is ignored, and each pixel shows the colour that it stores. A
  /// transparent index, like a GIF's transparent pixel, stores none and becomes black.
  std::optional<std::uint8_t> threshold{};
  /// The background that the pixels which become opaque are blended onto.
  std::optional<Color> matte{};
  /// Soft alpha becomes a fixed pattern, with as many opaque pixels as the alpha's share. An unset
  /// threshold then means 0.
  bool dither = false;
};

}  // namespace gifsnug

// What the filters and the video readers share of shape.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <gifsnug/filter.hpp>
#include <string>

#include "base/image_size.hpp"

namespace gifsnug {

struct Size {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  friend bool operator==(const Size&, const Size&) = default;
};

inline Size size_of(const ImageView& image) { return {image.width, image.height}; }

/// For a frame, counted from 1, whose size is not the first's.
inline std::string size_mismatch(std::uint64_t frame, const Size& size, const Size& first) {
  return "frame " + std::to_string(frame) + " is " + size_text(size.width, size.height) +
         ", but the first is " + size_text(first.width, first.height) +
         "; encode each picture by itself, or bring all to one size with fit and pad, a width and "
         "a height, or a crop";
}

/// `length` times `above` / `below`, rounded, and at least 1.
inline std::uint32_t scaled_side(std::uint64_t length, std::uint64_t above, std::uint64_t below) {
  return std::clamp<std::uint64_t>((length * above + below / 2) / below, 1, UINT32_MAX);
}

inline bool resizes(const Transform& edits) {
  return edits.width || edits.height || edits.width_scale || edits.height_scale || edits.fit;
}

/// Takes out all that resizes() looks at. The padding stays.
inline void clear_resizing(Transform& edits) {
  edits.width = edits.height = std::nullopt;
  edits.width_scale = edits.height_scale = std::nullopt;
  edits.fit.reset();
}

/// The side that is asked for, if any, of a picture whose own is `length`.
inline std::optional<std::uint32_t> asked_side(std::uint32_t length,
                                               std::optional<std::uint32_t> pixels,
                                               std::optional<double> scale) {
  if (pixels || !scale) return pixels;
  return static_cast<std::uint32_t>(std::clamp<double>(std::round(length * *scale), 1, UINT32_MAX));
}

/// What resizing makes of a picture of `size`, which has pixels. A scale gives the same size as
/// the number of pixels that it rounds to.
inline Size resized_size(const Size& size, const Transform& edits) {
  const auto new_width = asked_side(size.width, edits.width, edits.width_scale);
  const auto new_height = asked_side(size.height, edits.height, edits.height_scale);
  const Size asked{
      new_width.value_or(scaled_side(size.width, new_height.value_or(size.height), size.height)),
      new_height.value_or(scaled_side(size.height, new_width.value_or(size.width), size.width))};
  if (!edits.fit || (asked.width <= edits.fit->width && asked.height <= edits.fit->height))
    return asked;
  const auto [width, height] = *edits.fit;
  if (std::uint64_t{asked.width} * height >= std::uint64_t{asked.height} * width) {
    return {width, scaled_side(asked.height, width, asked.width)};
  }
  return {scaled_side(asked.width, height, asked.height), height};
}

/// `size` after the rotation; also the other way round.
inline Size rotated_size(const Size& size, const Transform& edits) {
  return edits.rotate % 180 == 0 ? size : Size{size.height, size.width};
}

inline Size size_before_resizing(const Size& size, const Transform& edits) {
  return rotated_size(edits.crop ? Size{edits.crop->width, edits.crop->height} : size, edits);
}

/// The size of the frames that transform() gives.
inline Size edited_size(const Size& size, const Transform& edits) {
  if (edits.pad) return {edits.pad->width, edits.pad->height};
  return resized_size(size_before_resizing(size, edits), edits);
}

/// The size at which players show pixels that are not square: they keep the height.
inline Size shown_size(const Size& stored, double pixel_aspect) {
  const double width = std::round(stored.width * pixel_aspect);
  return {static_cast<std::uint32_t>(std::clamp<double>(width, 1, UINT32_MAX)), stored.height};
}

}  // namespace gifsnug

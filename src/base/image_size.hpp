// Sets and names the size of a picture.
#pragma once

#include <gifsnug/image.hpp>
#include <string>

#include "system/large_pages.hpp"

namespace gifsnug {

inline std::string size_text(std::uint64_t width, std::uint64_t height) {
  return std::to_string(width) + " x " + std::to_string(height);
}

/// Keeps the memory that `image` has, and leaves its pixels undefined.
inline void set_size(Image& image, std::uint32_t width, std::uint32_t height) {
  system::resize_large(image.rgba, std::size_t{width} * height * 4);
  image.width = width;
  image.height = height;
}

}  // namespace gifsnug

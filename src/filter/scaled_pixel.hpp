// One pixel of a smoothly scaled picture, with all that is needed to touch it up.
#pragma once

#include <vector>

#include "filter/rgba.hpp"

namespace gifsnug::filter {

struct ScaledPixel {
  ImageView source;
  /// What smooth scaling has made of `source`.
  ImageView smooth;
  /// The pixel's place in `smooth`.
  std::uint32_t x = 0;
  std::uint32_t y = 0;
  /// The pixels of `source` that lie under it, wholly or in part.
  Rect footprint{};
};

/// Calls `visit` with each ScaledPixel in `rect` of `smooth`, row by row.
template <class Visit>
void for_each_scaled(const ImageView& source, const ImageView& smooth, const Rect& rect,
                     Visit visit) {
  struct Span {
    std::uint32_t start;
    std::uint32_t length;
  };
  const auto under = [](std::uint64_t place, std::uint32_t from, std::uint32_t to) {
    const auto first = static_cast<std::uint32_t>(place * from / to);
    const auto last = static_cast<std::uint32_t>(((place + 1) * from - 1) / to);
    return Span{first, last - first + 1};
  };
  std::vector<Span> columns;
  for (std::uint32_t x = rect.x; x < rect.x + rect.width; ++x)
    columns.push_back(under(x, source.width, smooth.width));
  ScaledPixel pixel{source, smooth};
  for (pixel.y = rect.y; pixel.y < rect.y + rect.height; ++pixel.y) {
    const Span row = under(pixel.y, source.height, smooth.height);
    pixel.x = rect.x;
    for (const Span column : columns) {
      pixel.footprint = {column.start, row.start, column.length, row.length};
      visit(pixel);
      ++pixel.x;
    }
  }
}

}  // namespace gifsnug::filter

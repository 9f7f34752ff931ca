#include "filter/pixel_art.hpp"

#include <algorithm>
#include <numeric>

#include "filter/rgba.hpp"

namespace gifsnug::filter {

std::uint32_t block_side(const FrameView& frame, std::uint32_t side) {
  const ImageView& image = frame.image;
  side = std::gcd(side, std::gcd(image.width, image.height));
  const Rect rect = with_border(overlap(frame.changed, bounds(image)), bounds(image));
  for (std::uint32_t y = rect.y; y < rect.y + rect.height && side > 1; ++y) {
    for (std::uint32_t x = rect.x; x < rect.x + rect.width; ++x) {
      const Rgba pixel = rgba_at(image, x, y);
      if (x != 0 && pixel != rgba_at(image, x - 1, y)) side = std::gcd(side, x);
      if (y != 0 && pixel != rgba_at(image, x, y - 1)) side = std::gcd(side, y);
    }
  }
  return std::max(side, 1U);
}

std::uint32_t block_side(FrameSource& source) {
  std::uint32_t side = 0;
  while (side != 1) {
    const std::optional<FrameView> frame = source.next_view();
    if (!frame) break;
    side = block_side(*frame, side);
  }
  return std::max(side, 1U);
}

}  // namespace gifsnug::filter

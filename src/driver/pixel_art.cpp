#include "driver/pixel_art.hpp"

#include <algorithm>
#include <numeric>

#include "base/rgba_canvas.hpp"

namespace gifsnug::driver {

std::uint32_t block_side(FrameSource& source) {
  std::uint32_t side = 0;
  while (const std::optional<FrameView> frame = source.next_view()) {
    const ImageView& image = frame->image;
    side = std::gcd(side, std::gcd(image.width, image.height));
    // With the edges below and to the right of what has changed.
    Rect rect = overlap(frame->changed, bounds(image));
    rect = overlap({rect.x, rect.y, rect.width + 1, rect.height + 1}, bounds(image));
    for (std::uint32_t y = rect.y; y < rect.y + rect.height && side > 1; ++y) {
      for (std::uint32_t x = rect.x; x < rect.x + rect.width; ++x) {
        const auto differs_from = [&](std::uint32_t other_x, std::uint32_t other_y) {
          return std::memcmp(pixel_at(image, x, y), pixel_at(image, other_x, other_y),
                             rgba_bytes) != 0;
        };
        if (x != 0 && differs_from(x - 1, y)) side = std::gcd(side, x);
        if (y != 0 && differs_from(x, y - 1)) side = std::gcd(side, y);
      }
    }
    if (side <= 1) break;
  }
  return std::max(side, 1U);
}

}  // namespace gifsnug::driver

// A quick guess at how much each frame of a clip will take, beside the others.
#pragma once

#include <cstdlib>

#include "base/rgba_canvas.hpp"

namespace gifsnug::driver {

/// Imitates the encoder on a grid of pixels: one is painted once it has drifted from what it shows,
/// and costs more the more it differs from its neighbour.
class ActivityMeter {
 public:
  double measure(const FrameView& frame) {
    const ImageView& image = frame.image;
    const std::uint32_t columns = (image.width + step - 1) / step;
    const std::uint32_t rows = (image.height + step - 1) / step;
    if (bounds(shown_.view()) != Rect{0, 0, columns, rows}) shown_ = {columns, rows, {}};
    const Rect changed = overlap(frame.changed, bounds(image));
    std::uint64_t cost = 0;
    for (std::size_t row = (changed.y + step - 1) / step; row * step < changed.y + changed.height;
         ++row) {
      for (std::size_t column = (changed.x + step - 1) / step;
           column * step < changed.x + changed.width; ++column) {
        const std::uint8_t* const pixel = pixel_at(image, column * step, row * step);
        std::uint8_t* const shown = shown_.at(column, row);
        if (distance(pixel, shown) <= tolerated_drift) continue;
        std::memcpy(shown, pixel, rgba_bytes);
        cost += flat_cost +
                (column == 0 ? 0 : std::min(distance(pixel, pixel - rgba_bytes), steepest_step));
      }
    }
    return static_cast<double>(cost + (area(changed) == 0 ? 0 : frame_cost));
  }

 private:
  /// Odd, so that the grid does not keep to one phase of a dither pattern.
  static constexpr std::uint32_t step = 3;
  // In levels, summed over the channels. The drift is about what middling qualities leave
  // unpainted. The costs can be rough, since an excerpt gives the scale.
  static constexpr int tolerated_drift = 18;
  static constexpr int steepest_step = 48;
  static constexpr int flat_cost = 4;
  static constexpr int frame_cost = 100;

  static int distance(const std::uint8_t* a, const std::uint8_t* b) {
    return std::abs(a[0] - b[0]) + std::abs(a[1] - b[1]) + std::abs(a[2] - b[2]) +
           std::abs(a[3] - b[3]);
  }

  RgbaCanvas shown_;
};

}  // namespace gifsnug::driver

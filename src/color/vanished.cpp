#include "color/vanished.hpp"

#include <algorithm>

#include "base/little_endian.hpp"
#include "base/rgba_canvas.hpp"
#include "color/flatten.hpp"

namespace gifsnug {
namespace {

std::uint32_t alpha_at(const std::uint8_t* row, std::size_t x) {
  return load_little_endian<std::uint32_t>(row + rgba_bytes * x) >> 24;
}

std::uint32_t vanished_in_row(const ImageView& image, std::uint32_t y, unsigned threshold) {
  const std::uint8_t* const row = pixel_at(image, 0, y);
  // Most rows have no soft alpha, which this loop finds at the speed of memory.
  std::uint32_t faint = 0;
  for (std::size_t x = 0; x < image.width; ++x)
    faint |= alpha_at(row, x) < threshold ? alpha_at(row, x) : 0;
  if (faint == 0) return 0;

  const std::uint8_t* const above = pixel_at(image, 0, y == 0 ? y : y - 1);
  const std::uint8_t* const below = pixel_at(image, 0, std::min(y + 1, image.height - 1));
  const auto stays_near = [&](std::size_t x) {
    return x < image.width &&
           std::max({alpha_at(above, x), alpha_at(row, x), alpha_at(below, x)}) >= threshold;
  };
  std::uint32_t sum = 0;
  for (std::size_t x = 0; x < image.width; ++x) {
    const std::uint32_t alpha = alpha_at(row, x);
    if (alpha == 0 || stays_near(x) || stays_near(x + 1) || (x > 0 && stays_near(x - 1))) continue;
    sum += alpha;
  }
  return sum;
}

}  // namespace

VanishedContent::VanishedContent(const AlphaOptions& alpha) : threshold_(alpha_threshold(alpha)) {}

void VanishedContent::add(const ImageView& image, const Rect& changed, std::size_t opaque_pixels) {
  if (image.format != PixelFormat::rgba || opaque_pixels == area(bounds(image))) {
    rows_.clear();
    vanished_ = 0;
  } else if (area(changed) != 0) {
    rows_.resize(image.height);
    const std::uint32_t end = std::min(changed.y + changed.height + 1, image.height);
    for (std::uint32_t y = changed.y == 0 ? 0 : changed.y - 1; y < end; ++y) {
      vanished_ -= rows_[y];
      rows_[y] = vanished_in_row(image, y, threshold_);
      vanished_ += rows_[y];
    }
  }
  most_vanished_ = std::max(most_vanished_, vanished_);
  most_content_ = std::max(most_content_, vanished_ + std::uint64_t{255} * opaque_pixels);
}

double VanishedContent::share() const {
  if (most_vanished_ == 0) return 0;
  return static_cast<double>(most_vanished_) / static_cast<double>(most_content_);
}

}  // namespace gifsnug

#include "base/snapshot.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace gifsnug {
namespace {

/// Balances copying the list of strips against copying rows that did not change. Strips of this
/// size also come from the heap, where the last frame's are still in the cache.
constexpr std::uint32_t pixels_per_strip = 16'384;

std::shared_ptr<Pixel> allocate(std::size_t pixels) {
  std::shared_ptr<Pixel> memory(new Pixel[pixels], std::default_delete<Pixel[]>());
  system::advise_large_pages(memory.get(), pixels * sizeof(Pixel));
  return memory;
}

}  // namespace

Snapshot::Snapshot(std::uint32_t width, std::uint32_t height)
    : width_(width),
      height_(height),
      strip_shift_(std::bit_width(std::clamp(pixels_per_strip / width, 1U, height)) - 1) {
  const std::size_t pixels = std::size_t{width} << strip_shift_;
  const std::shared_ptr<Pixel> blank = allocate(pixels);
  std::fill_n(blank.get(), pixels, transparent_pixel);
  strips_ = std::make_shared<std::vector<Strip>>(((height - 1) >> strip_shift_) + 1, blank);
}

Snapshot Snapshot::edited(const Rect& rect, const RowWriter& write) const {
  if (area(rect) == 0) return *this;
  const std::size_t strip_pixels = std::size_t{width_} << strip_shift_;
  const std::uint32_t first = rect.y >> strip_shift_;
  const std::uint32_t last = (rect.y + rect.height - 1) >> strip_shift_;
  // The first picture takes one block, which can have large pages. If later ones did, a single
  // strip that stays would keep each of their blocks alive.
  const std::shared_ptr<Pixel> block =
      blank_ ? allocate((last - first + 1) * strip_pixels) : nullptr;
  auto strips = std::make_shared<std::vector<Strip>>(*strips_);
  std::shared_ptr<Pixel> fresh;
  for (std::uint32_t strip = first; strip <= last; ++strip) {
    if (block) fresh = {block, block.get() + (strip - first) * strip_pixels};
    if (!fresh) fresh = allocate(strip_pixels);
    const std::uint32_t top = strip << strip_shift_;
    const std::uint32_t rows = std::min(1U << strip_shift_, height_ - top);
    bool differs = false;
    for (std::uint32_t y = top; y < top + rows; ++y) {
      const Pixel* const old = row(y);
      Pixel* const out = fresh.get() + std::size_t{y - top} * width_;
      if (y < rect.y || y >= rect.y + rect.height) {
        std::copy_n(old, width_, out);
        continue;
      }
      std::copy_n(old, rect.x, out);
      write(y, old + rect.x, out + rect.x);
      std::copy(old + rect.x + rect.width, old + width_, out + rect.x + rect.width);
      differs = differs || std::memcmp(old + rect.x, out + rect.x, rect.width * sizeof(Pixel)) != 0;
    }
    if (differs) (*strips)[strip] = std::exchange(fresh, nullptr);
  }
  Snapshot result = *this;
  result.blank_ = false;
  result.strips_ = std::move(strips);
  return result;
}

Snapshot Snapshot::cleared(const Rect& rect) const {
  return edited(rect, [&](std::uint32_t, const Pixel*, Pixel* out) {
    std::fill_n(out, rect.width, transparent_pixel);
  });
}

}  // namespace gifsnug

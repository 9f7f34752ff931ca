#include "filter/patch_store.hpp"

#include "base/temporary_file.hpp"

namespace gifsnug::filter {
namespace {

#ifdef __EMSCRIPTEN__
/// There, a file would be in memory too.
constexpr std::uint64_t most_memory_bytes = UINT64_MAX;
#else
/// Holds most GIFs, and is about what the encoder itself needs for video.
constexpr std::uint64_t most_memory_bytes = 32'000'000;
#endif

}  // namespace

void PatchStore::add(const ImageView& image, const Rect& rect) {
  const std::size_t row_bytes = rgba_bytes * rect.width;
  const std::size_t size = row_bytes * rect.height;
  const bool fits_in_memory = memory_bytes_ + size <= most_memory_bytes;
  Patch patch{size == 0 ? Rect{} : rect, {}, file_bytes_};
  Bytes& pixels = fits_in_memory ? patch.pixels : file_pixels_;
  pixels.clear();
  pixels.reserve(size);
  for (std::size_t y = 0; y < patch.rect.height; ++y) {
    const std::uint8_t* row = pixel_at(image, rect.x, rect.y + y);
    pixels.insert(pixels.end(), row, row + row_bytes);
  }
  if (fits_in_memory) {
    memory_bytes_ += size;
  } else {
    if (!file_) file_ = open_temporary_file();
    if (!file_.write(pixels)) fail_to_keep_copy();
    file_bytes_ += size;
  }
  patches_.push_back(std::move(patch));
}

Rect PatchStore::draw(std::size_t number, RgbaCanvas& canvas) {
  const auto& [rect, held_pixels, offset] = patches_[number];
  const std::size_t row_bytes = rgba_bytes * rect.width;
  if (held_pixels.empty()) {
    file_pixels_.resize(row_bytes * rect.height);
    for (std::size_t filled = 0; filled < file_pixels_.size();) {
      const std::int64_t count =
          file_.read_at(offset + filled, std::span(file_pixels_).subspan(filled));
      if (count <= 0) fail_to_keep_copy();
      filled += count;
    }
  }
  const Bytes& pixels = held_pixels.empty() ? file_pixels_ : held_pixels;
  for (std::size_t y = 0; y < rect.height; ++y) {
    std::memcpy(canvas.at(rect.x, rect.y + y), &pixels[y * row_bytes], row_bytes);
  }
  return rect;
}

}  // namespace gifsnug::filter

// Rectangles of pixels that are put by: the first in memory, and the rest in a temporary file.
#pragma once

#include <gifsnug/stream.hpp>
#include <vector>

#include "base/rgba_canvas.hpp"
#include "system/file.hpp"

namespace gifsnug::filter {

class PatchStore {
 public:
  /// Keeps `rect` of `image` as the next patch. Throws ErrorCode::io if the file fails.
  void add(const ImageView& image, const Rect& rect);
  /// Draws a patch where it came from, and returns its rectangle.
  Rect draw(std::size_t number, RgbaCanvas& canvas);

  [[nodiscard]] std::uint64_t bytes() const { return memory_bytes_ + file_bytes_; }

 private:
  struct Patch {
    Rect rect;
    /// Empty if they are in the file.
    Bytes pixels;
    std::uint64_t offset;
  };

  std::vector<Patch> patches_;
  system::File file_;
  /// A patch on its way to or from the file.
  Bytes file_pixels_;
  std::uint64_t memory_bytes_ = 0;
  std::uint64_t file_bytes_ = 0;
};

}  // namespace gifsnug::filter

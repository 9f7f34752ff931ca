// RGBA memory that a frame source draws in, and lends to the next stage.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <gifsnug/error.hpp>
#include <gifsnug/frames.hpp>
#include <memory>
#include <new>

#include "base/image_size.hpp"
#include "base/plane.hpp"

namespace gifsnug {

inline constexpr std::size_t rgba_bytes = 4;

inline Rect bounds(const ImageView& image) { return {0, 0, image.width, image.height}; }

/// For an RGBA view.
inline const std::uint8_t* pixel_at(const ImageView& image, std::size_t x, std::size_t y) {
  return image.pixels + y * (image.stride != 0 ? image.stride : rgba_bytes * image.width) +
         rgba_bytes * x;
}

/// Starts transparent. Rows that are never drawn in take neither memory nor time.
class RgbaCanvas {
 public:
  RgbaCanvas() = default;
  /// `drawn` is about to be drawn in.
  RgbaCanvas(std::uint32_t width, std::uint32_t height, const Rect& drawn)
      : width_(width),
        height_(height),
        bytes_(static_cast<std::uint8_t*>(std::calloc(std::size_t{width} * height, rgba_bytes))) {
    if (!bytes_) throw std::bad_alloc();
    system::advise_large_pages(at(0, drawn.y), rgba_bytes * width * drawn.height);
  }

  [[nodiscard]] bool empty() const { return !bytes_; }
  [[nodiscard]] ImageView view() const { return {bytes_.get(), width_, height_}; }
  std::uint8_t* at(std::size_t x, std::size_t y) {
    return bytes_.get() + rgba_bytes * (y * width_ + x);
  }

  /// Takes `rect` from a picture of the same size.
  void copy(const ImageView& from, const Rect& rect) {
    for (std::size_t y = rect.y; y < rect.y + rect.height; ++y) {
      std::memcpy(at(rect.x, y), pixel_at(from, rect.x, y), rgba_bytes * rect.width);
    }
  }

 private:
  struct Free {
    void operator()(std::uint8_t* bytes) const { std::free(bytes); }
  };

  std::uint32_t width_ = 0;
  std::uint32_t height_ = 0;
  std::unique_ptr<std::uint8_t, Free> bytes_;
};

/// FrameSource::next() for a source that lends its frames.
inline bool copy_frame(const std::optional<FrameView>& view, Frame& frame) {
  if (!view) return false;
  const std::size_t row_bytes = rgba_bytes * view->image.width;
  set_size(frame.image, view->image.width, view->image.height);
  for (std::size_t y = 0; row_bytes != 0 && y < view->image.height; ++y) {
    std::memcpy(&frame.image.rgba[y * row_bytes], pixel_at(view->image, 0, y), row_bytes);
  }
  frame.duration = view->duration;
  frame.placement = view->placement;
  return true;
}

/// All of it counts as changed. Throws if its pixels are not all there.
inline FrameView view_of(const Frame& frame) {
  if (frame.image.rgba.size() / rgba_bytes < std::size_t{frame.image.width} * frame.image.height) {
    throw Error(ErrorCode::bad_option, "the frame has fewer pixels than its size says");
  }
  return {frame.image, bounds(frame.image), frame.duration, frame.placement};
}

}  // namespace gifsnug

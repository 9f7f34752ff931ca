// The base of the filters that learn a frame's duration only from the frames after it.
#pragma once

#include <utility>

#include "filter/filter.hpp"

namespace gifsnug::filter {

/// A frame that is read and never taken is dropped, and its changes go to the next that is taken.
class ReadAhead : public Filter {
 public:
  using Filter::Filter;

 protected:
  /// Moves on to the source's next frame. Returns null at the end, however often it is called.
  const FrameView* read() {
    newest_ = ended_ ? std::nullopt : source_->next_view();
    ended_ = !newest_;
    if (ended_) return nullptr;
    changed_ = united(changed_, newest_->changed);
    return &*newest_;
  }

  /// The frame that was read last, unless it has been taken.
  [[nodiscard]] const FrameView* waiting() const { return newest_ ? &*newest_ : nullptr; }

  /// The waiting frame. Its pixels last until the next read().
  FrameView take() {
    FrameView frame = *std::exchange(newest_, std::nullopt);
    frame.changed = overlap(std::exchange(changed_, {}), bounds(frame.image));
    uncopied_ = united(uncopied_, frame.changed);
    return frame;
  }

  /// The waiting frame, with pixels that outlast reading on.
  FrameView take_copy() {
    FrameView frame = take();
    const ImageView image = frame.image;
    const Rect uncopied = overlap(std::exchange(uncopied_, {}), bounds(image));
    if (bounds(copy_.view()) != bounds(image)) copy_ = {image.width, image.height, uncopied};
    copy_.copy(image, uncopied);
    frame.image = copy_.view();
    return frame;
  }

 private:
  std::optional<FrameView> newest_;
  /// Where the newest frame differs from the last that was taken, and that one from `copy_`.
  Rect changed_;
  Rect uncopied_;
  RgbaCanvas copy_;
  bool ended_ = false;
};

}  // namespace gifsnug::filter

// Centres frames on a transparent canvas.
#include "base/budget.hpp"
#include "filter/filter.hpp"
#include "filter/geometry.hpp"

namespace gifsnug::filter {
namespace {

class Pad final : public Filter {
 public:
  Pad(Source source, const Transform::Box& box, const Limits& limits)
      : Filter(std::move(source)), box_(box), budget_(limits, ErrorReason::resized_too_large) {}

  std::optional<FrameView> next_view() override {
    std::optional<FrameView> frame = source_->next_view();
    if (!frame) return frame;
    const ImageView image = frame->image;
    const Rect place = centered(image);
    budget_.add_frames(1, box_.width, box_.height, Budget::unknown_size);
    Rect drawn = overlap(frame->changed, bounds(image));
    frame->changed = moved(drawn, place);
    if (canvas_.empty()) {
      canvas_ = {box_.width, box_.height, frame->changed};
    } else if (place != place_) {
      canvas_ = {box_.width, box_.height, place};
      drawn = bounds(image);
      frame->changed = united(place, place_);
      frame->placement.reset();
    }
    place_ = place;
    for (std::size_t y = drawn.y; y < drawn.y + drawn.height; ++y) {
      std::memcpy(canvas_.at(place.x + drawn.x, place.y + y), pixel_at(image, drawn.x, y),
                  rgba_bytes * drawn.width);
    }
    frame->image = canvas_.view();
    if (frame->placement) frame->placement->rect = moved(frame->placement->rect, place);
    return frame;
  }

 private:
  /// An odd pixel of padding goes to the right and the bottom.
  [[nodiscard]] Rect centered(const ImageView& image) const {
    if (image.width > box_.width || image.height > box_.height) {
      throw Error(ErrorCode::bad_option, {ErrorReason::larger_than_pad},
                  "a picture of " + size_text(image.width, image.height) + " cannot be padded to " +
                      size_text(box_.width, box_.height) + ", which is smaller");
    }
    return {(box_.width - image.width) / 2, (box_.height - image.height) / 2, image.width,
            image.height};
  }

  static Rect moved(const Rect& rect, const Rect& place) {
    if (area(rect) == 0) return {};
    return {place.x + rect.x, place.y + rect.y, rect.width, rect.height};
  }

  Transform::Box box_;
  Budget budget_;
  RgbaCanvas canvas_;
  /// Of the last picture on the canvas.
  Rect place_;
};

}  // namespace

Source padded(Source source, const Transform::Box& box, const Limits& limits) {
  return std::make_unique<Pad>(std::move(source), box, limits);
}

}  // namespace gifsnug::filter

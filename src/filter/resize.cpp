// Gives frames another size.
#include <utility>

#include "base/budget.hpp"
#include "base/little_endian.hpp"
#include "color/color_set.hpp"
#include "filter/filter.hpp"
#include "filter/geometry.hpp"
#include "filter/resample.hpp"

namespace gifsnug::filter {
namespace {

/// Whether `rect` has more than a palette holds, with all that is wholly transparent as one.
bool has_many_colors(const ImageView& image, const Rect& rect) {
  ColorSet colors;
  for (std::size_t y = rect.y; y < rect.y + rect.height; ++y) {
    for (std::size_t x = rect.x; x < rect.x + rect.width; ++x) {
      const std::uint8_t* pixel = pixel_at(image, x, y);
      if (!colors.insert(pixel[3] == 0 ? 0 : load_little_endian<Pixel>(pixel))) return true;
    }
  }
  return false;
}

class Resize final : public Filter {
 public:
  Resize(Source source, Transform changes, const Limits& limits)
      : Filter(std::move(source)),
        changes_(std::move(changes)),
        budget_(limits, ErrorReason::resized_too_large) {}

  std::optional<FrameView> next_view() override {
    const std::optional<FrameView> frame = source_->next_view();
    if (!frame) return frame;
    const ImageView& image = frame->image;
    if (area(bounds(image)) == 0) refuse("a picture without pixels cannot be resized");
    const auto [width, height] = resized_size(size_of(image), changes_);
    budget_.add_frames(1, width, height, Budget::unknown_size);
    const Rect whole{0, 0, width, height};
    if (whole == bounds(image)) return frame;
    const bool was_sharp = std::exchange(sharp_, is_sharp(*frame, {width, height}));
    Rect changed = frame->changed;
    if (result_.empty() || bounds(result_.view()) != whole) {
      result_ = {width, height, whole};
    } else if (sharp_ != was_sharp) {
      changed = bounds(image);
    }
    if (!sharp_) {
      changed = resample(image, changed, result_);
      return FrameView{result_.view(), changed, frame->duration};
    }
    changed = resample_nearest(image, changed, result_);
    std::optional<Placement> placement = frame->placement;
    if (placement) placement->rect = nearest_rect(placement->rect, bounds(image), whole);
    return FrameView{result_.view(), changed, frame->duration, placement};
  }

 private:
  /// Footage that fades in starts with few colours, so one frame of many settles it for the rest.
  /// A GIF's frames each have few, whatever its canvas gathers.
  bool is_sharp(const FrameView& frame, const Size& size) {
    if (many_colors_ || !stays_sharp(size_of(frame.image), size, changes_)) return false;
    if (changes_.resample) return true;
    from_gif_ |= frame.placement.has_value();
    many_colors_ =
        !from_gif_ && has_many_colors(frame.image, overlap(frame.changed, bounds(frame.image)));
    return !many_colors_;
  }

  Transform changes_;
  Budget budget_;
  RgbaCanvas result_;
  bool sharp_ = false;
  bool from_gif_ = false;
  bool many_colors_ = false;
};

}  // namespace

Source resized(Source source, const Transform& changes, const Limits& limits) {
  return std::make_unique<Resize>(std::move(source), changes, limits);
}

}  // namespace gifsnug::filter

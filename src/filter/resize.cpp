// Gives frames another size, and holds the rule for how they are resampled by default.
#include <utility>

#include "base/budget.hpp"
#include "filter/filter.hpp"
#include "filter/geometry.hpp"
#include "filter/inks.hpp"
#include "filter/outline.hpp"
#include "filter/pixel_art.hpp"
#include "filter/resample.hpp"

namespace gifsnug::filter {
namespace {

enum class Method {
  nearest,
  /// Smooth, then painted in few colours, with a whole outline.
  drawing,
  /// Smooth, with a whole outline.
  cut_out,
  smooth,
};

/// Whether `rect` has more than a palette holds, with all that is wholly transparent as one.
bool has_many_colors(const ImageView& image, const Rect& rect) {
  ColorSet colors;
  for (std::size_t y = rect.y; y < rect.y + rect.height; ++y) {
    for (std::size_t x = rect.x; x < rect.x + rect.width; ++x) {
      if (!colors.insert(rgba_at(image, x, y))) return true;
    }
  }
  return false;
}

/// Picks each frame's method when Transform::resample is unset. Footage that fades in starts out
/// like a drawing, so what one frame rules out stays ruled out, and methods cannot alternate.
class DefaultRule {
 public:
  Method method_for(const FrameView& frame, const Size& to) {
    const Size from = size_of(frame.image);
    // A GIF's frames each have few colours, whatever its canvas gathers.
    from_gif_ |= frame.placement.has_value();
    if (to.width >= from.width && to.height >= from.height && !from_gif_ && !many_colors_)
      many_colors_ = has_many_colors(frame.image, overlap(frame.changed, bounds(frame.image)));
    block_side_ = block_side(frame, block_side_);
    if (many_colors_ && block_side_ == 1) return Method::smooth;
    if (keeps_blocks_whole(from, to, block_side_)) return Method::nearest;
    if (is_drawing_) {
      sample_ = sample_colors(frame.image);
      // A sticker may be shaded or dithered, and may grow to fill some of its frames.
      is_sticker_ |= sample_.has_clear_ground;
      is_drawing_ = sample_.is_flat || (is_sticker_ && sample_.color_count <= ColorSet::capacity);
    }
    if (is_drawing_) return Method::drawing;
    return is_sticker_ || sample_.has_alpha ? Method::cut_out : Method::smooth;
  }

  /// Of the latest frame, if its method is `drawing`.
  [[nodiscard]] const ColorSample& sample() const { return sample_; }

 private:
  bool from_gif_ = false;
  /// Only looked for when enlarging, where such a picture would come out blocky as a drawing.
  bool many_colors_ = false;
  std::uint32_t block_side_ = 0;
  bool is_drawing_ = true;
  bool is_sticker_ = false;
  ColorSample sample_;
};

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
    const Method method = method_for(*frame, {width, height});
    Rect changed = frame->changed;
    if (result_.empty() || bounds(result_.view()) != whole || method != method_) {
      if (!result_.empty()) changed = bounds(image);
      start_over(method, whole);
    }
    std::optional<Placement> placement;
    if (method == Method::nearest) {
      changed = resample_nearest(image, changed, result_);
      placement = frame->placement;
      if (placement) placement->rect = nearest_rect(placement->rect, bounds(image), whole);
    } else if (method == Method::smooth) {
      changed = resample(image, changed, result_);
    } else {
      changed = with_border(resample(image, changed, smooth_), whole);
      touch_up(image, changed);
    }
    return FrameView{result_.view(), changed, frame->duration, placement};
  }

 private:
  Method method_for(const FrameView& frame, const Size& size) {
    if (!changes_.resample) return rule_.method_for(frame, size);
    return changes_.resample == Transform::Resample::nearest ? Method::nearest : Method::smooth;
  }

  void start_over(Method method, const Rect& whole) {
    method_ = method;
    result_ = {whole.width, whole.height, whole};
    if (method == Method::drawing || method == Method::cut_out)
      smooth_ = {whole.width, whole.height, whole};
    inks_.reset();
    if (method == Method::drawing) inks_.emplace(whole.width, whole.height);
  }

  void touch_up(const ImageView& source, const Rect& rect) {
    if (inks_) inks_->start_frame(rule_.sample());
    for_each_scaled(source, smooth_.view(), rect, [&](const ScaledPixel& pixel) {
      const Rgba value = inks_ ? inks_->paint(pixel) : rgba_at(pixel.smooth, pixel.x, pixel.y);
      store_little_endian(result_.at(pixel.x, pixel.y), with_whole_outline(value, pixel));
    });
  }

  Transform changes_;
  Budget budget_;
  DefaultRule rule_;
  Method method_ = Method::smooth;
  RgbaCanvas smooth_;
  std::optional<Inks> inks_;
  RgbaCanvas result_;
};

}  // namespace

Source resized(Source source, const Transform& changes, const Limits& limits) {
  return std::make_unique<Resize>(std::move(source), changes, limits);
}

}  // namespace gifsnug::filter

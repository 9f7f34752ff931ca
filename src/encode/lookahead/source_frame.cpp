#include "encode/lookahead/source_frame.hpp"

#include <gifsnug/error.hpp>
#include <string>

#include "base/rgba_canvas.hpp"
#include "color/flatten.hpp"
#include "filter/geometry.hpp"
#include "gif/format.hpp"

namespace gifsnug::encoding {

void FrameIntake::check(const FrameView& view) const {
  const ImageView& image = view.image;
  if (image.width > gif::max_side || image.height > gif::max_side) {
    throw Error(ErrorCode::over_limit, {ErrorReason::side_too_long},
                "the picture is " + size_text(image.width, image.height) +
                    ", but a GIF's sides are at most 65535 pixels");
  }
  // Keeps the running total far from overflow, and the frames that spell a long delay few.
  constexpr Duration longest = std::chrono::hours(24 * 30);
  if (view.duration < Duration::zero() || view.duration > longest) {
    throw Error(ErrorCode::bad_option, "a frame's duration must be from 0 to 30 days");
  }
  if (view.placement && !holds(bounds(image), view.placement->rect)) {
    throw Error(ErrorCode::bad_option, "a frame's placement lies outside it");
  }
  if (!last_.empty() && bounds(image) != last_.bounds()) {
    throw Error(ErrorCode::bad_option, size_mismatch(frames_ + 1, {image.width, image.height},
                                                     {last_.width(), last_.height()}));
  }
}

SourceFrame FrameIntake::take(FrameView view) {
  check(view);
  SourceFrame frame{flatten(view.image, alpha_, last_, view.changed), {}};
  const bool first = frames_++ == 0;
  if (first) last_ = Snapshot(view.image.width, view.image.height);
  frame.change = find_change(last_, frame.pixels, view.changed);
  frame.opaque_pixels = opaque_pixels_ += frame.change.opaque_gain;
  vanished_.add(view.image, view.changed, opaque_pixels_);
  frame.duration = view.duration;
  last_ = frame.pixels;

  frame.placement = view.placement;
  if (!frame.placement) return frame;
  auto& [rect, disposal] = *frame.placement;
  if (area(rect) == 0) rect = {};
  // Before the first frame there is only transparency, and more decoders get clearing right.
  if (first && disposal == Disposal::previous) disposal = Disposal::clear;
  frame.leaves_a_remainder =
      disposal == Disposal::previous ||
      (disposal == Disposal::clear && count_opaque(frame.pixels, rect) != frame.opaque_pixels);
  return frame;
}

}  // namespace gifsnug::encoding

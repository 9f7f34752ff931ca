// Checks a Transform, and chains the filters that it asks for.
#include "base/ranges.hpp"
#include "filter/filter.hpp"
#include "filter/geometry.hpp"

namespace gifsnug {
namespace {

bool holds_ends(const Transform& edits) {
  return edits.hold_first != Duration::zero() || edits.hold_last != Duration::zero();
}

}  // namespace

void filter::check(const Transform& changes) {
  if (changes.width == 0U || changes.height == 0U)
    refuse("the width and height must be at least 1 pixel");
  if (changes.crop && (changes.crop->width == 0 || changes.crop->height == 0)) {
    refuse("the crop must be at least 1 x 1 pixels");
  }
  if (changes.fit && (changes.fit->width == 0 || changes.fit->height == 0))
    refuse("the box to fit must be at least 1 x 1 pixels");
  if (changes.pad && (changes.pad->width == 0 || changes.pad->height == 0))
    refuse("the box to pad to must be at least 1 x 1 pixels");
  for (const std::optional<double>& scale : {changes.width_scale, changes.height_scale}) {
    if (scale && !(*scale > 0)) refuse("a scale must be more than 0 times the size");
  }
  if ((changes.width && changes.width_scale) || (changes.height && changes.height_scale))
    refuse("give a side in pixels or as a scale, not both");
  if (changes.every == 0) refuse("the step between frames must be at least 1 frame");
  for (const Duration hold : {changes.hold_first, changes.hold_last}) {
    allowed::hold.check("a hold", std::chrono::duration<double, std::milli>(hold).count());
  }
  if (changes.rotate < 0 || changes.rotate > 270 || changes.rotate % 90 != 0)
    refuse("the rotation must be 0, 90, 180 or 270 degrees");
  allowed::speed.check("the speed", changes.speed);
  if (changes.fps) allowed::fps.check("the frame rate", *changes.fps);
  if (changes.fps && !changes.delays.empty()) refuse("give a frame rate or delays, not both");
  if (changes.start.value_or(Duration::zero()) < Duration::zero() ||
      changes.end.value_or(Duration::zero()) < Duration::zero()) {
    refuse("a cut cannot start or end before 0 seconds");
  }
  for (const Duration delay : changes.delays) {
    if (delay <= Duration::zero()) refuse("each delay must be more than 0 milliseconds");
  }
}

bool Transform::empty() const {
  return !(start || end || !delays.empty() || speed != 1 || fps || crop || rotate != 0 ||
           flip != Flip::none || resizes(*this) || reverse || bounce || pad || every != 1 ||
           holds_ends(*this));
}

std::unique_ptr<FrameSource> transform(std::unique_ptr<FrameSource> source,
                                       const Transform& changes, const Limits& limits) {
  if (!source) filter::refuse("there are no frames to transform");
  filter::check(changes);
  Transform edits = changes;
  source->take_edits(edits);
  // Time comes first, so that frames which are dropped are not resized; reversing last, so that
  // it holds the fewest pixels.
  if (edits.start || edits.end || !edits.delays.empty() || edits.speed != 1)
    source = filter::timed(std::move(source), edits);
  if (edits.fps) source = filter::with_frame_rate(std::move(source), *edits.fps, edits.speed);
  if (edits.every != 1) source = filter::every_nth(std::move(source), edits.every);
  if (edits.crop) source = filter::cropped(std::move(source), *edits.crop);
  if (edits.rotate != 0 || edits.flip != Transform::Flip::none)
    source = filter::turned(std::move(source), edits.rotate, edits.flip);
  if (resizes(edits)) source = filter::resized(std::move(source), edits, limits);
  if (edits.pad) source = filter::padded(std::move(source), *edits.pad, limits);
  if (edits.reverse) source = filter::reversed(std::move(source), filter::Direction::back, limits);
  if (edits.bounce)
    source = filter::reversed(std::move(source), filter::Direction::there_and_back, limits);
  if (holds_ends(edits))
    source = filter::with_held_ends(std::move(source), edits.hold_first, edits.hold_last);
  return source;
}

}  // namespace gifsnug

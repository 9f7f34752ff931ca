#include "encode/plan/frame_plan.hpp"

#include <algorithm>

#include "color/color_set.hpp"

namespace gifsnug::encoding {
namespace {

int tolerated_under(std::uint8_t chosen, int tolerated) {
  // Half the distance, since a track shows more than the same error elsewhere.
  if (chosen == action::recall) return tolerated / 4;
  return is_cleaning(chosen) ? 0 : tolerated;
}

/// The part of `rect` that is worth painting. `actions` are for `rect`.
Rect worth_painting(const FramePlan& plan, const Plane<std::uint8_t>& actions, const Rect& rect,
                    int tolerated) {
  Rect worth;
  for (std::uint32_t y = rect.y; y < rect.y + rect.height; ++y) {
    const std::uint8_t* const row = actions.row(y - rect.y);
    std::uint8_t any = action::skip;
    for (std::size_t x = 0, width = rect.width; x < width; ++x) any |= row[x];
    if (any == action::skip) continue;
    const Pixel* const source = plan.source.row(y);
    const Pixel* const shown = plan.shown.row(y);
    worth =
        united(worth, bounding_box({rect.x, y, rect.width, 1}, [&](std::uint32_t x, std::uint32_t) {
                 const std::uint8_t chosen = row[x - rect.x];
                 return chosen != action::skip &&
                        squared_mismatch(source[x], shown[x]) > tolerated_under(chosen, tolerated);
               }));
  }
  return worth;
}

bool changes_canvas(const Ending& ending) {
  return area(ending.cleared_later) != 0 ||
         (ending.placement.disposal != Disposal::keep && area(ending.placement.rect) != 0);
}

}  // namespace

Planner::Planner(const PlanSettings& settings, bool any_route_works, bool has_transparency)
    : settings_(settings),
      has_transparency_(has_transparency),
      disposals_(settings, any_route_works),
      errors_(settings.mended_error) {}

/// Counts the pixels that are off the bound as changed, if this frame can paint them all.
void Planner::take_in_off_bound(FramePlan& plan) const {
  const Rect& rect = canvas_.off_bound;
  if (area(rect) == 0 || !plan.change.colors || !settings_.colors_are_free) return;
  const int bound = settings_.mended_error;
  ColorSet colors(*plan.change.colors);
  for (std::uint32_t y = rect.y; y < rect.y + rect.height; ++y) {
    const Pixel* const source = plan.source.row(y);
    const Pixel* const shown = plan.shown.row(y);
    if (std::equal(source + rect.x, source + rect.x + rect.width, shown + rect.x)) continue;
    for (std::uint32_t x = rect.x; x < rect.x + rect.width; ++x) {
      if (squared_distance(source[x], shown[x]) > bound && !colors.insert(source[x])) return;
    }
  }
  Snapshot before = plan.before.edited(rect, [&](std::uint32_t y, const Pixel* ideal, Pixel* out) {
    const Pixel* const source = plan.source.row(y) + rect.x;
    const Pixel* const shown = plan.shown.row(y) + rect.x;
    for (std::size_t x = 0; x < rect.width; ++x) {
      out[x] = squared_distance(source[x], shown[x]) > bound ? shown[x] : ideal[x];
    }
  });
  Change change = find_change(before, plan.source, united(rect, plan.change.rect));
  if (!is_paintable(change, plan.source, change.rect, settings_.max_colors)) return;
  plan.before = std::move(before);
  plan.change = std::move(change);
}

FramePlan Planner::plan(const Window& window) {
  const SourceFrame& frame = window.front();
  const Rect whole = frame.pixels.bounds();
  const bool first = !ending_;
  const bool last = window.size() == 1;
  if (first) canvas_.shown = canvas_.ideal = Snapshot(whole.width, whole.height);
  const Change change = ending_ ? ending_->next : frame.change;
  FramePlan plan{frame.pixels, canvas_.shown, canvas_.ideal, change};
  plan.still = first && last;
  plan.has_transparency = frame.has_transparency();
  plan.announces_transparency = first && has_transparency_;
  plan.memory = memory_;
  take_in_off_bound(plan);

  const std::optional<int> tolerated = settings_.tolerated_error;
  const bool tidies = settings_.tidies && !plan.still;
  // Painting an unchanged pixel needs the skip symbol, in case the palette lacks its colour.
  const bool may_repaint =
      tolerated && !first &&
      (!plan.change.colors || plan.change.fits_with_skip(settings_.max_colors));
  const Rect examined =
      tidies && may_repaint ? with_border(plan.change.rect, whole) : plan.change.rect;
  Plane<std::uint8_t> actions = choose_actions(
      {plan.before, plan.source, plan.shown, tidies ? &window[last ? 0 : 1].pixels : nullptr,
       may_repaint, tidies && !first ? &memory_ : nullptr, settings_.early_skip},
      examined);
  const Rect painted = tolerated ? worth_painting(plan, actions, examined, *tolerated) : examined;

  // A new canvas, or one that a disposal changed, shows only once something is drawn.
  const bool must_draw = first || (ending_ && changes_canvas(*ending_));
  if (last) {
    ending_ = {{painted}, {}, frame.pixels, {}};
  } else {
    // Touching up must not make a clear take more than the change would.
    const Step step{0, canvas_.ideal, change, overlap(painted, plan.change.rect)};
    ending_ = disposals_.choose(window, step);
    if (ending_->placement.disposal != Disposal::clear) ending_->placement.rect = painted;
  }
  Rect& rect = ending_->placement.rect;
  // Many programs read a still as one rectangle and know nothing of a canvas around it.
  if (plan.still && (!frame.placement || frame.placement->rect == whole)) rect = whole;
  if (area(rect) == 0 && (must_draw || area(ending_->cleared_later) != 0)) rect = {0, 0, 1, 1};
  plan.placement = ending_->placement;
  plan.cleared_later = ending_->cleared_later;
  plan.actions = moved(std::move(actions), examined, rect);
  return plan;
}

ErrorSum Planner::finish(const SourceFrame& frame, const Snapshot& shown) {
  const Ending& ending = ending_.value();
  const ErrorSum errors = shown.is(frame.pixels) ? ErrorSum{.pixels = frame.opaque_pixels}
                                                 : errors_.measure(frame.pixels, shown);
  if (settings_.tidies) memory_.last = {frame.pixels, shown};
  if (frame.start == 0) memory_.first = memory_.last;
  if (ending.placement.disposal == Disposal::previous) return errors;
  canvas_ = {ending.after, ending.after};
  if (errors.squared == 0) return errors;
  canvas_.shown = shown.cleared(
      ending.placement.disposal == Disposal::clear ? ending.placement.rect : ending.cleared_later);
  for (std::uint32_t y = 0; errors.past_bound != 0 && y < shown.height(); ++y) {
    if (errors_.row(y).past_bound != 0)
      canvas_.off_bound = united(canvas_.off_bound, {0, y, shown.width(), 1});
  }
  return errors;
}

}  // namespace gifsnug::encoding

#include "encode/plan/disposal.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "gif/format.hpp"

namespace gifsnug::encoding {
namespace {

/// A route through a full window, with room for several wrong turns at each frame.
constexpr std::size_t most_search_steps = 400;
/// The estimate is rough, and keeping a frame lets the next one use its forecast.
constexpr double restoring_handicap = 1.1;
/// The 21 bytes of a frame's headers would code about this many of a drawing's edges.
constexpr double extra_frame_cost = 50;

/// Roughly the phrases of a rectangle of one symbol, which grow by a pixel each.
double flat_phrases(const Rect& rect) { return std::sqrt(2 * static_cast<double>(area(rect))); }

/// Roughly the phrases of the next frame, and of what this one's rectangle has grown by.
double cost_of(const Ending& ending, std::uint64_t ticks) {
  double cost = static_cast<double>(std::min(ending.next.edges, ending.next.painted_edges)) +
                flat_phrases(ending.next.rect) + flat_phrases(ending.placement.rect);
  if (area(ending.cleared_later) != 0)
    cost += extra_frame_cost + flat_phrases(ending.cleared_later);
  if (ending.placement.disposal != Disposal::previous) return cost;
  // A delay that takes several frames would have to repeat the picture in each.
  return ticks > gif::max_delay ? HUGE_VAL : cost * restoring_handicap;
}

Ending cleared(const Window& window, const Step& step, const Rect& rect) {
  const SourceFrame& next = window[step.place + 1];
  Ending ending{{rect, Disposal::clear}, {}, window[step.place].pixels.cleared(rect), {}};
  ending.next = find_change(ending.after, next.pixels, united(rect, next.change.rect));
  return ending;
}

/// What the source's own disposal clears, less any transparent margin.
Rect cleared_by_source(const SourceFrame& frame) {
  if (!frame.placement || frame.placement->disposal != Disposal::clear) return {};
  return bounding_box(frame.placement->rect, [&](std::uint32_t x, std::uint32_t y) {
    return frame.pixels.row(y)[x] != transparent_pixel;
  });
}

/// Whether it leaves the canvas as the source's own disposal did.
bool follows_source(const Ending& ending, const SourceFrame& frame) {
  if (!frame.placement) return false;
  if (frame.placement->disposal != Disposal::clear)
    return ending.placement.disposal == frame.placement->disposal;
  const Rect rect = cleared_by_source(frame);
  if (area(rect) == 0) return ending.placement.disposal == Disposal::keep;
  return ending.placement.disposal == Disposal::clear && holds(ending.placement.rect, rect);
}

/// Whether no route from `base` can lead through the frame at `place`.
bool is_out_of_reach(const Window& window, const Snapshot& base, std::size_t place,
                     std::size_t max_colors) {
  std::vector<const Snapshot*> earlier{&base};
  for (std::size_t before = 0; before < place; ++before) earlier.push_back(&window[before].pixels);
  const Colors colors = unseen_colors(earlier, window[place].pixels, window[place].change.rect);
  return !colors || colors->size() > max_colors;
}

}  // namespace

DisposalChooser::DisposalChooser(const PlanSettings& settings, bool any_route_works)
    : settings_(settings), minds_route_(!any_route_works && settings.keeps_routes) {}

bool DisposalChooser::can_paint(const Window& window, const Step& step, const Rect& rect) const {
  return is_paintable(step.change, window[step.place].pixels, rect, settings_.max_colors);
}

/// Clearing may have to make way for frames up to `horizon`, if those before them are restored.
std::vector<Ending> DisposalChooser::endings(const Window& window, const Step& step,
                                             std::size_t horizon) const {
  const SourceFrame& frame = window[step.place];
  const SourceFrame& next = window[step.place + 1];
  std::vector<Ending> found;
  if (area(next.change.erased) == 0)
    found.push_back({{step.painted}, {}, frame.pixels, next.change});

  const bool hinted = minds_route_ && frame.placement;
  const bool may_pay = area(overlap(step.change.rect, next.change.rect)) != 0 ||
                       horizon > step.place + 1 ||
                       (hinted && frame.placement->disposal == Disposal::previous);
  if (may_pay && frame.start != 0) {
    Change change = find_change(step.base, next.pixels, united(step.change.rect, next.change.rect));
    if (area(change.erased) == 0)
      found.push_back({{step.painted, Disposal::previous}, {}, step.base, std::move(change)});
  }

  Rect last_cleared;
  const auto add_clearing = [&](const Rect& erased) {
    const Rect rect = united(step.painted, erased);
    if (area(erased) == 0 || rect == last_cleared) return;
    last_cleared = rect;
    const bool can_share_time = next.start - frame.start >= std::uint64_t{2} * gif::min_delay;
    const bool must_split =
        can_share_time && !can_paint(window, step, rect) && can_paint(window, step, step.painted);
    if (!must_split) found.push_back(cleared(window, step, rect));
    // To save bytes, only a frame that the source repeats is split, so the file gains no frames.
    const bool may_split = can_share_time && frame.repeats > 1 && rect != erased;
    if (!must_split && !may_split) return;
    Ending& ending = found.emplace_back(cleared(window, step, erased));
    ending.placement = {step.painted};
    ending.cleared_later = erased;
  };
  Rect erased = next.change.erased;
  add_clearing(erased);
  if (hinted && next.leaves_a_remainder) add_clearing(united(erased, cleared_by_source(frame)));
  Rect changed = next.change.rect;
  for (std::size_t place = step.place + 2; place <= horizon; ++place) {
    changed = united(changed, window[place].change.rect);
    if (!window[place].has_transparency()) continue;
    erased = united(erased, find_change(frame.pixels, window[place].pixels, changed).erased);
    add_clearing(erased);
  }
  return found;
}

/// A frame is easy if it can be painted over the one before, or over a cleared canvas. Where all
/// are, any disposal leaves a route. Returns 0 if no frame after the first is hard, or if one is
/// out of reach: a search for what cannot be found takes the longest.
std::size_t DisposalChooser::last_hard_frame(const Window& window, const Snapshot& base) {
  std::size_t last = 0;
  for (std::size_t place = 1; place < window.size(); ++place) {
    const SourceFrame& frame = window[place];
    if (frame.start > judged_until_) {
      judged_until_ = frame.start;
      const Rect all = frame.pixels.bounds();
      const bool easy =
          (area(frame.change.erased) == 0 && frame.change.fits_with_skip(settings_.max_colors)) ||
          (frame.change.colors &&
           is_paintable(find_change(Snapshot(all.width, all.height), frame.pixels, all),
                        frame.pixels, all, settings_.max_colors));
      if (!easy) last_hard_start_ = frame.start;
      searches_ = easy || !is_out_of_reach(window, base, place, settings_.max_colors);
      if (!searches_) return 0;
    }
    if (frame.start == last_hard_start_) last = place;
  }
  return last;
}

/// Whether the frames from `place` to `horizon` can all be painted exactly after `last`.
bool DisposalChooser::has_route(const Window& window, std::size_t place, const Ending& last,
                                std::size_t horizon) {
  const Step step{place, last.after, last.next, last.next.rect};
  if (!can_paint(window, step, step.painted)) return false;
  if (place >= horizon) return true;
  if (steps_left_ == 0) return false;
  --steps_left_;
  const std::vector<Ending> ways = endings(window, step, horizon);
  return std::any_of(ways.begin(), ways.end(), [&](const Ending& way) {
    return can_paint(window, step, way.placement.rect) &&
           has_route(window, place + 1, way, horizon);
  });
}

Ending DisposalChooser::choose(const Window& window, const Step& step) {
  const SourceFrame& frame = window[0];
  const SourceFrame& next = window[1];
  const bool hinted = frame.placement && next.placement;
  searches_ = searches_ && minds_route_ && can_paint(window, step, step.painted);
  // One frame further, since how a frame must end decides whether it can be painted.
  const std::size_t hard = searches_ && !hinted ? last_hard_frame(window, step.base) : 0;
  const std::size_t horizon = std::min(hard + 1, window.size() - 1);

  std::vector<Ending> ways = endings(window, step, horizon);
  const std::uint64_t ticks = next.start - frame.start;
  std::vector<std::pair<double, std::size_t>> by_cost;
  by_cost.reserve(ways.size());
  for (const Ending& way : ways) by_cost.emplace_back(cost_of(way, ticks), by_cost.size());
  std::sort(by_cost.begin(), by_cost.end());
  std::size_t best = by_cost[0].second;
  if (!minds_route_ || ways.size() == 1) return std::move(ways[best]);

  // How far exactness gets: through this frame, the next, and the rest.
  using Reach = std::tuple<bool, bool, bool>;
  const auto reach_of = [&](const Ending& way) -> Reach {
    const bool this_one = can_paint(window, step, way.placement.rect);
    if (!has_route(window, 1, way, 1)) return {this_one, false, false};
    steps_left_ = most_search_steps;
    if (!hinted) return {this_one, true, has_route(window, 1, way, horizon)};
    // After a frame that is kept or wholly cleared, the canvas is the source's again.
    const bool rejoins = !next.leaves_a_remainder && way.next.fits_with_skip(settings_.max_colors);
    return {this_one, true, rejoins || follows_source(way, frame)};
  };
  Reach best_reach = reach_of(ways[best]);
  for (std::size_t i = 1; i < ways.size() && best_reach != Reach{true, true, true}; ++i) {
    const std::size_t way = by_cost[i].second;
    const Reach reach = reach_of(ways[way]);
    if (reach <= best_reach) continue;
    best = way;
    best_reach = reach;
  }
  return std::move(ways[best]);
}

}  // namespace gifsnug::encoding

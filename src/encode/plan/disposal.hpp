// Chooses what happens to a frame's rectangle when its time is up.
#pragma once

#include <gifsnug/frames.hpp>
#include <vector>

#include "encode/lookahead/lookahead.hpp"
#include "encode/plan/plan_settings.hpp"

namespace gifsnug::encoding {

/// One way for a frame to end.
struct Ending {
  /// The rectangle may be larger than what the frame paints, since all of it is disposed of.
  Placement placement{};
  /// What a further frame clears, which paints nothing and shares this one's time. It can clear
  /// less than this frame painted, so that the rest need not be painted again. It also serves a
  /// frame whose colours leave no place for the skip symbol that a larger rectangle would need.
  Rect cleared_later{};
  /// The ideal canvas afterwards, and what the next frame then has to do.
  Snapshot after;
  Change next;
};

/// A frame that is about to be drawn.
struct Step {
  /// In the window.
  std::size_t place;
  /// The ideal canvas under it, and the change from that to the frame.
  const Snapshot& base;
  const Change& change;
  /// What it has to cover at least.
  Rect painted;
};

/// Takes the ending that looks cheapest, among those that keep the frames exact if they can be.
///
/// A canvas can gather more colours than one frame can paint. What is covered may then be lost
/// for good, so a disposal must leave a route through the frames to come. That is searched for in
/// the window. A GIF's own disposals, where they are known, give one that holds past it too.
class DisposalChooser {
 public:
  /// With `any_route_works`, all frames' colours are known to fit in one palette.
  DisposalChooser(const PlanSettings& settings, bool any_route_works);

  /// The window has a frame after the first. Wherever that is transparent, the canvas will be too.
  Ending choose(const Window& window, const Step& step);

 private:
  [[nodiscard]] std::vector<Ending> endings(const Window& window, const Step& step,
                                            std::size_t horizon) const;
  [[nodiscard]] bool can_paint(const Window& window, const Step& step, const Rect& rect) const;
  [[nodiscard]] std::size_t last_hard_frame(const Window& window, const Snapshot& base);
  bool has_route(const Window& window, std::size_t place, const Ending& last, std::size_t horizon);

  const PlanSettings& settings_;
  bool minds_route_;
  /// Once a frame has too many colours, the source is no GIF, and searching is no use.
  bool searches_ = true;
  std::size_t steps_left_ = 0;
  /// The frames up to the first of these ticks have been looked at, and the second is the last
  /// of them that was hard.
  std::uint64_t judged_until_ = 0;
  std::uint64_t last_hard_start_ = 0;
};

}  // namespace gifsnug::encoding

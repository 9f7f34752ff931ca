// Decides what each frame has to paint, where, and how it ends; and follows the canvas.
#pragma once

#include <cstdint>
#include <gifsnug/frames.hpp>
#include <optional>

#include "encode/lookahead/lookahead.hpp"
#include "encode/plan/actions.hpp"
#include "encode/plan/canvas.hpp"
#include "encode/plan/disposal.hpp"
#include "measure/row_errors.hpp"

namespace gifsnug::encoding {

/// All that the later stages know of a frame. It refers to nothing that changes, so it can be
/// coded while later frames are planned.
struct FramePlan {
  Snapshot source;
  /// The reconstruction that the frame is drawn over.
  Snapshot shown;
  /// The pixels of `source` that differ from this are those to paint.
  Snapshot before;
  /// From `before` to `source`.
  Change change;
  /// The rectangle has no area if the canvas is already good enough.
  Placement placement{};
  /// As in Ending.
  Rect cleared_later{};
  /// For the pixels of that rectangle.
  Plane<std::uint8_t> actions{};
  Memory memory{};
  /// Whether this frame is the only one.
  bool still = false;
  bool has_transparency = false;
  /// Whether it is the first frame of an animation that has transparency anywhere.
  bool announces_transparency = false;
};

class Planner {
 public:
  /// Takes what is known of the whole animation.
  Planner(const PlanSettings& settings, bool any_route_works, bool has_transparency);

  /// For the window's first frame. finish() must follow.
  FramePlan plan(const Window& window);

  /// Takes the reconstruction while the frame is on show, which is `frame.pixels` itself if nothing
  /// is lost. Returns its errors, and disposes of the frame.
  ErrorSum finish(const SourceFrame& frame, const Snapshot& shown);

  [[nodiscard]] const Canvas& canvas() const { return canvas_; }

 private:
  void take_in_off_bound(FramePlan& plan) const;

  const PlanSettings& settings_;
  bool has_transparency_;
  DisposalChooser disposals_;
  RowErrors errors_;
  Canvas canvas_;
  /// Kept only for tidying.
  Memory memory_;
  /// That of the frame in hand, or else of the last.
  std::optional<Ending> ending_;
};

}  // namespace gifsnug::encoding

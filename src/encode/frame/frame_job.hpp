// What the stages that code one frame share.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/thread_pool.hpp"
#include "encode/frame/coding_settings.hpp"
#include "encode/lookahead/importance.hpp"
#include "encode/plan/frame_plan.hpp"
#include "gif/format.hpp"

namespace gifsnug::encoding {

/// One row of a frame's rectangle.
struct JobRow {
  /// On the canvas.
  std::uint32_t y;
  const Pixel* source;
  const Pixel* shown;
  const std::uint8_t* actions;
};

struct FrameJob {
  const FramePlan& plan;
  const Importance& importance;
  /// The colours that the lossy parser aims at.
  const Snapshot& aims;
  const CodingSettings& settings;
  ThreadPool& pool;
  /// Takes the part of the frame that is done. Any thread may call it, and it may throw.
  std::function<void(double)> progress;
  /// Those of the frame before, as a guess at this one's.
  std::size_t likely_phrases = 0;

  Rect rect = plan.placement.rect;
  std::vector<std::uint32_t> stored_rows = gif::stored_rows(rect.height, settings.interlace);

  /// In the order in which they are stored.
  [[nodiscard]] JobRow row(std::size_t number) const {
    const std::uint32_t y = rect.y + stored_rows[number];
    return {y, plan.source.row(y) + rect.x, plan.shown.row(y) + rect.x,
            plan.actions.row(stored_rows[number])};
  }
};

}  // namespace gifsnug::encoding

// How much an error matters at each place in a frame.
#pragma once

#include <cstdint>
#include <span>

#include "base/pixel.hpp"
#include "base/snapshot.hpp"
#include "base/thread_pool.hpp"
#include "encode/lookahead/masking.hpp"

namespace gifsnug::encoding {

/// Texture hides error, and an error that stays on show for several frames counts for each.
class Importance {
 public:
  /// 1 everywhere.
  Importance() = default;
  /// For the pixels of `rect`, by their texture.
  Importance(const Snapshot& pixels, const Rect& rect, const Masking& masking, ThreadPool& pool);

  /// Adds what the frames around `pixels` say. Returns the aims, if they are wanted: each pixel's
  /// mean over the time for which it is likely to stay on show. `noise` is for follow_rows().
  Snapshot follow(const Snapshot& before, const Snapshot& pixels, std::span<const Snapshot> later,
                  float noise, bool wants_aims, ThreadPool& pool);

  struct Cell {
    /// About 1 on a smooth area that shows for one frame.
    float weight = 1;
    /// The factor in that for the time on show.
    float frames = 1;
    /// As in TemporalRows.
    float stillness = 0;
    /// Whether there is no texture at all.
    bool is_flat = false;
  };

  struct Row {
    std::span<const Cell> cells;
    std::uint32_t left;

    [[nodiscard]] Cell at(std::uint32_t x) const {
      const std::uint32_t column = (x - left) / cell_side;
      return column < cells.size() ? cells[column] : Cell();
    }
  };

  [[nodiscard]] Row row(std::uint32_t y) const {
    const std::uint32_t number = (y - rect_.y) / cell_side;
    if (number >= cells_.height()) return {};
    return {{cells_.row(number), cells_.width()}, rect_.x};
  }

  static constexpr std::uint32_t cell_side = 2;

 private:
  Rect rect_;
  Plane<Cell> cells_;
};

}  // namespace gifsnug::encoding

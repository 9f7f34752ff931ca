#include "encode/lookahead/importance.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "encode/lookahead/temporal.hpp"

namespace gifsnug::encoding {
namespace {

constexpr std::uint32_t side = Importance::cell_side;

/// A later frame counts for less than this one, since it can still paint the pixel again,
constexpr float later_share = 0.33F;
/// and for this much more where it cannot, because the source is unchanged.
constexpr float resting_share = 0.25F;

/// Calls `work` with ranges of rows that are large enough to be worth a thread.
template <class Work>
void for_strips(std::uint32_t width, std::uint32_t height, ThreadPool& pool, Work work) {
  constexpr std::uint32_t cells_per_strip = 50'000;
  const std::uint32_t rows = cells_per_strip / width + 1;
  pool.for_each((height + rows - 1) / rows, [&](std::size_t strip) {
    const auto first = static_cast<std::uint32_t>(strip * rows);
    work(first, std::min(first + rows, height));
  });
}

/// Fills `out` past the rectangle's edge with its last value.
void brightness_row(const Snapshot& pixels, const Rect& rect, std::uint32_t row,
                    std::vector<Texture>& out) {
  const Pixel* const line = pixels.row(rect.y + std::min(row, rect.height - 1)) + rect.x;
  for (std::size_t x = 0, width = rect.width; x < width; ++x) {
    out[x] = static_cast<Texture>((5 * red(line[x]) + 9 * green(line[x]) + 2 * blue(line[x])) >> 4);
  }
  std::fill(out.begin() + rect.width, out.end(), out[rect.width - 1]);
}

Plane<Texture> measure_texture(const Snapshot& pixels, const Rect& rect, const Masking& masking,
                               ThreadPool& pool) {
  static_assert(side == 2);
  Plane<Texture> texture((rect.width + 1) / side, (rect.height + 1) / side);
  for_strips(texture.width(), texture.height(), pool, [&](std::uint32_t first, std::uint32_t end) {
    std::vector<Texture> top(rect.width + side);
    std::vector<Texture> middle = top;
    std::vector<Texture> bottom = top;
    std::vector<Texture> across = top;
    std::vector<Texture> down = top;
    brightness_row(pixels, rect, side * first, bottom);
    for (std::uint32_t y = first; y < end; ++y) {
      std::swap(top, bottom);
      brightness_row(pixels, rect, side * y + 1, middle);
      brightness_row(pixels, rect, side * y + 2, bottom);
      for (std::size_t x = 0; x + 1 < across.size(); ++x) {
        across[x] = static_cast<Texture>(std::abs(top[x] - top[x + 1]) +
                                         std::abs(middle[x] - middle[x + 1]));
        down[x] =
            static_cast<Texture>(std::abs(top[x] - middle[x]) + std::abs(middle[x] - bottom[x]));
      }
      Texture* const out = texture.row(y);
      for (std::size_t x = 0, width = texture.width(); x < width; ++x) {
        out[x] = masking.texture(across[2 * x] + across[2 * x + 1], down[2 * x] + down[2 * x + 1]);
      }
    }
  });
  return texture;
}

Plane<Texture> blurred(const Plane<Texture>& in, ThreadPool& pool) {
  Plane<Texture> out(in.width(), in.height());
  const std::size_t width = in.width();
  for_strips(in.width(), in.height(), pool, [&](std::uint32_t first, std::uint32_t end) {
    std::vector<Texture> columns(width + 2);
    for (std::uint32_t y = first; y < end; ++y) {
      const Texture* const above = in.row(y - (y > 0 ? 1 : 0));
      const Texture* const centre = in.row(y);
      const Texture* const below = in.row(std::min(y + 1, in.height() - 1));
      for (std::size_t x = 0; x < width; ++x)
        columns[x + 1] = static_cast<Texture>(above[x] + 2 * centre[x] + below[x]);
      columns.front() = columns[1];
      columns.back() = columns[width];
      Texture* const line = out.row(y);
      for (std::size_t x = 0; x < width; ++x)
        line[x] = static_cast<Texture>((columns[x] + 2 * columns[x + 1] + columns[x + 2] + 8) >> 4);
    }
  });
  return out;
}

}  // namespace

Importance::Importance(const Snapshot& pixels, const Rect& rect, const Masking& masking,
                       ThreadPool& pool)
    : rect_(rect) {
  const Plane<Texture> texture = blurred(measure_texture(pixels, rect, masking, pool), pool);
  cells_ = Plane<Cell>(texture.width(), texture.height());
  std::ranges::transform(texture.values(), cells_.values().begin(), [&](Texture amount) {
    return Cell{.weight = masking.weight(amount), .is_flat = amount == 0};
  });
}

Snapshot Importance::follow(const Snapshot& before, const Snapshot& pixels,
                            std::span<const Snapshot> later, float noise, bool wants_aims,
                            ThreadPool& pool) {
  TemporalRows rows(rect_.width, wants_aims);
  std::vector<RowPair> later_rows(std::min(later.size(), most_frames_followed));
  const auto follow_cells = [&](std::uint32_t cell_row) {
    constexpr std::uint32_t cell_rows_between_pauses = 16;
    if (cell_row % cell_rows_between_pauses == 0) pool.give_way();
    const std::uint32_t top = rect_.y + side * cell_row;
    const std::uint32_t bottom = std::min(top + side, rect_.y + rect_.height) - 1;
    const auto rows_of = [&](const Snapshot& frame) {
      return RowPair{frame.row(top) + rect_.x, frame.row(bottom) + rect_.x};
    };
    std::ranges::transform(later.first(later_rows.size()), later_rows.begin(), rows_of);
    follow_rows(rows_of(before), rows_of(pixels), later_rows, noise, rows);
    Cell* const cells = cells_.row(cell_row);
    for (std::size_t x = 0; x < cells_.width(); ++x) {
      const float frames = 1 + later_share * rows.later_frames[side * x] +
                           resting_share * rows.resting_frames[side * x];
      cells[x] = {frames * cells[x].weight, frames, rows.stillness[side * x], cells[x].is_flat};
    }
  };
  if (!wants_aims) {
    for (std::uint32_t row = 0; row < cells_.height(); ++row) follow_cells(row);
    return {};
  }
  return pixels.edited(rect_, [&](std::uint32_t y, const Pixel*, Pixel* out) {
    const bool upper = (y - rect_.y) % side == 0;
    if (upper) follow_cells((y - rect_.y) / side);
    std::ranges::copy(upper ? rows.upper_means : rows.lower_means, out);
  });
}

}  // namespace gifsnug::encoding

#include "encode/plan/actions.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

#include "base/find_byte.hpp"

namespace gifsnug::encoding {
namespace {

/// A row and its neighbours. At an edge, it is its own.
struct Neighbours {
  Neighbours(const Snapshot& picture, std::uint32_t y)
      : above(picture.row(y - std::min(y, 1U))),
        at(picture.row(y)),
        below(picture.row(std::min(y + 1, picture.height() - 1))) {}

  [[nodiscard]] Pixel differences(std::size_t left, std::size_t x, std::size_t right) const {
    const Pixel centre = at[x];
    const auto of = [&](const Pixel* row) {
      return (row[left] ^ centre) | (row[x] ^ centre) | (row[right] ^ centre);
    };
    return of(above) | of(at) | of(below);
  }

  const Pixel* above;
  const Pixel* at;
  const Pixel* below;
};

/// For each pixel of the rectangle's row `y`: 0 if it has the colour of all eight around it.
void find_unevenness(const Snapshot& picture, const Rect& rect, std::uint32_t y,
                     Pixel* __restrict out) {
  const Neighbours rows(picture, y);
  const std::size_t last = picture.width() - 1;
  const std::size_t start = rect.x;
  const std::size_t end = start + rect.width;
  for (std::size_t x = std::max<std::size_t>(start, 1); x < std::min(end, last); ++x) {
    out[x - start] = rows.differences(x - 1, x, x + 1);
  }
  if (start == 0) out[0] = rows.differences(0, 0, std::min<std::size_t>(1, last));
  if (end > last)
    out[last - start] = rows.differences(last - std::min<std::size_t>(1, last), last, last);
}

bool row_changed(const ActionInput& input, const Rect& rect, std::uint32_t y) {
  return input.source.row(y) != input.before.row(y) &&
         std::memcmp(input.source.row(y) + rect.x, input.before.row(y) + rect.x,
                     rect.width * sizeof(Pixel)) != 0;
}

/// An unchanged pixel among changed ones is mostly so by chance, and would end every phrase.
void fill_gaps(const ActionInput& input, const Rect& rect, Plane<std::uint8_t>& plane) {
  // Longer gaps are the still background between moving things.
  constexpr std::size_t longest_gap = 6;
  for (std::uint32_t row = 0; row < rect.height; ++row) {
    const std::span<std::uint8_t> actions(plane.row(row), rect.width);
    const Pixel* const source = input.source.row(rect.y + row) + rect.x;
    for (std::size_t painted = find_byte(actions, action::paint, 0); painted != rect.width;) {
      std::size_t gap = find_byte(actions, action::skip, painted);
      painted = find_byte(actions, action::paint, gap);
      if (painted == rect.width || painted - gap > longest_gap || actions[gap - 1] != action::paint)
        continue;
      for (; gap != painted; ++gap) {
        if (actions[gap] == action::skip && source[gap] != transparent_pixel)
          actions[gap] = action::paint;
      }
    }
  }
}

/// Marks the pixels to be painted whose source is that of `earlier`, and is so in `lasting` too.
void mark_recalled(const ActionInput& input, const ShownFrame& earlier, const Snapshot& lasting,
                   const Rect& rect, Plane<std::uint8_t>& plane) {
  // Shorter runs are the same by chance, as in dithering.
  constexpr std::size_t least_run = 24;
  if (earlier.shown.is(earlier.source)) return;
  const std::size_t start = rect.x - std::min<std::size_t>(rect.x, least_run);
  const std::size_t end =
      std::min<std::size_t>(rect.x + rect.width + least_run, input.source.width());
  std::vector<std::uint8_t> same(end - start + 1);
  for (std::uint32_t row = 0; row < rect.height; ++row) {
    std::uint8_t* const actions = plane.row(row);
    if (std::memchr(actions, action::paint, rect.width) == nullptr) continue;
    const Pixel* const source = input.source.row(rect.y + row) + start;
    const Pixel* const then = earlier.source.row(rect.y + row) + start;
    const Pixel* const later = lasting.row(rect.y + row) + start;
    std::uint8_t* __restrict const flags = same.data();
    for (std::size_t i = 0; i < end - start; ++i)
      flags[i] = ((source[i] ^ then[i]) | (source[i] ^ later[i])) == 0 ? 1 : 0;
    for (auto run = same.begin();
         (run = std::search_n(run, same.end(), least_run, 1)) != same.end();) {
      const std::size_t from = start + (run - same.begin());
      run = std::find(run, same.end(), 0);
      const std::size_t to =
          std::min<std::size_t>(start + (run - same.begin()), rect.x + rect.width);
      for (std::size_t x = std::max<std::size_t>(from, rect.x); x < to; ++x) {
        const bool changed = source[x - start] != input.before.row(rect.y + row)[x];
        if (actions[x - rect.x] == action::paint)
          actions[x - rect.x] = changed ? action::recall : action::skip;
      }
    }
  }
}

/// Skips the spans that are close enough as they are, which spares the parser most of its work.
void skip_close_spans(const ActionInput& input, const Rect& rect, Plane<std::uint8_t>& plane) {
  constexpr std::size_t span = 16;
  // An error that the whole span shares shows some forty times as much as noise does.
  constexpr int shift_divisor = 2;
  for (std::uint32_t row = 0; row < rect.height; ++row) {
    std::uint8_t* const actions = plane.row(row);
    const Pixel* const source = input.source.row(rect.y + row) + rect.x;
    const Pixel* const shown = input.shown.row(rect.y + row) + rect.x;
    for (std::size_t start = 0; start + span <= rect.width; start += span) {
      int error = 0;
      int shift = 0;
      for (std::size_t x = start; x < start + span; ++x) {
        error += squared_mismatch(source[x], shown[x]);
        shift += brightness(source[x]) - brightness(shown[x]);
      }
      error += shift * shift / shift_divisor;
      if (error >= input.early_skip * static_cast<int>(span)) continue;
      std::replace(actions + start, actions + start + span, action::paint, action::skip);
    }
  }
}

}  // namespace

Plane<std::uint8_t> choose_actions(const ActionInput& input, const Rect& rect) {
  Plane<std::uint8_t> plane(rect.width, rect.height);
  const std::size_t width = rect.width;
  std::vector<Pixel> uneven(input.next != nullptr ? width : 0);
  std::vector<Pixel> uneven_before = uneven;
  // With an unchanged row at each end.
  std::vector<std::uint8_t> changed(rect.height + 2);
  for (std::uint32_t row = 0; row < rect.height; ++row)
    changed[row + 1] = row_changed(input, rect, rect.y + row) ? 1 : 0;

  for (std::uint32_t row = 0; row < rect.height; ++row) {
    const std::uint32_t y = rect.y + row;
    std::uint8_t* __restrict const actions = plane.row(row);
    const Pixel* const source = input.source.row(y) + rect.x;
    const Pixel* const before = input.before.row(y) + rect.x;
    if ((changed[row] | changed[row + 1] | changed[row + 2]) == 0) {
      std::fill_n(actions, width, action::skip);
      continue;
    }
    for (std::size_t x = 0; x < width; ++x)
      actions[x] = source[x] != before[x] ? action::paint : action::skip;
    if (input.next == nullptr) continue;

    find_unevenness(input.source, rect, y, uneven.data());
    if (std::find(uneven.begin(), uneven.end(), 0) == uneven.end()) continue;
    const Pixel* const next = input.next->row(y) + rect.x;
    const Pixel* const rough = uneven.data();
    for (std::size_t x = 0; x < width; ++x) {
      const bool rests = (rough[x] | (source[x] ^ next[x])) == 0;
      actions[x] = (rests & (actions[x] == action::paint)) != 0 ? action::refresh : actions[x];
    }
    const Pixel* const shown = input.shown.row(y) + rect.x;
    if (!input.may_repaint || std::memcmp(source, shown, width * sizeof(Pixel)) == 0) continue;
    // An edge that has moved away leaves the errors that it was hiding.
    find_unevenness(input.before, rect, y, uneven_before.data());
    const Pixel* const was_rough = uneven_before.data();
    for (std::size_t x = 0; x < width; ++x) {
      const bool exposed = (rough[x] == 0) & (was_rough[x] != 0) & (source[x] != shown[x]);
      actions[x] = (exposed & (actions[x] == action::skip)) != 0 ? action::touch_up : actions[x];
    }
  }
  if (input.may_repaint) fill_gaps(input, rect, plane);
  if (input.early_skip > 0) skip_close_spans(input, rect, plane);
  if (input.memory != nullptr) {
    const auto& [first, last] = *input.memory;
    if (!last.source.is(input.before)) mark_recalled(input, last, input.source, rect, plane);
    mark_recalled(input, first, *input.next, rect, plane);
  }
  return plane;
}

Plane<std::uint8_t> moved(Plane<std::uint8_t> actions, const Rect& from, const Rect& to) {
  if (from == to) return actions;
  Plane<std::uint8_t> result(to.width, to.height, action::skip);
  const Rect both = overlap(from, to);
  for (std::uint32_t y = both.y; y < both.y + both.height; ++y) {
    std::copy_n(actions.row(y - from.y) + (both.x - from.x), both.width,
                result.row(y - to.y) + (both.x - to.x));
  }
  return result;
}

}  // namespace gifsnug::encoding

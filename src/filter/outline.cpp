#include "filter/outline.hpp"

#include <algorithm>

namespace gifsnug::filter {
namespace {

/// The default of AlphaOptions::threshold.
constexpr int shown_alpha = 128;
/// At simple ratios an edge covers exactly half of a row of pixels, give or take the filter's
/// ripple. Cutting at a half would make teeth of that row, so the cut is below the ripple.
constexpr int outline_alpha = 116;
/// A stroke that is one source pixel wide may fall between two pixels of the result, and give each
/// half of its 255. A pixel that gets clearly less than that holds a speck, and no stroke.
constexpr std::uint64_t least_stroke_alpha = 100;

enum class Stroke { horizontal, vertical };

/// Whether `pixel`, whose alpha is low, is the strongest across a thin stroke.
bool is_crest(const ScaledPixel& pixel, Stroke stroke) {
  const ImageView& smooth = pixel.smooth;
  const bool is_vertical = stroke == Stroke::vertical;
  const auto alpha = [&](int along, int across) {
    const std::int64_t x = std::int64_t{pixel.x} + (is_vertical ? across : along);
    const std::int64_t y = std::int64_t{pixel.y} + (is_vertical ? along : across);
    const bool is_inside = x >= 0 && y >= 0 && x < smooth.width && y < smooth.height;
    return is_inside ? alpha_of(rgba_at(smooth, x, y)) : 0;
  };
  const int own = alpha(0, 0);
  const std::uint64_t from = is_vertical ? pixel.source.width : pixel.source.height;
  const std::uint64_t to = is_vertical ? smooth.width : smooth.height;
  if (own * from < least_stroke_alpha * to) return false;
  if (own <= alpha(0, -1) || own < alpha(0, 1)) return false;
  // The fringe of a round shape has a crest too, which would show as a tooth. It has the shape on
  // one side and, unlike a stroke that leaves the shape, little on the other.
  const int before = std::max({alpha(-1, -1), alpha(-1, 0), alpha(-1, 1)});
  const int after = std::max({alpha(1, -1), alpha(1, 0), alpha(1, 1)});
  return std::max(before, after) < outline_alpha || 2 * std::min(before, after) >= own;
}

}  // namespace

Rgba with_whole_outline(Rgba value, const ScaledPixel& pixel) {
  const int alpha = alpha_of(value);
  if (alpha == 0 || alpha >= shown_alpha) return value;
  // What would not show at the source's own size, such as a shadow, is left as it is.
  int strongest = 0;
  for_each_rgba(pixel.source, pixel.footprint,
                [&](Rgba under) { strongest = std::max(strongest, alpha_of(under)); });
  if (strongest < shown_alpha) return value;
  const bool must_show = alpha >= outline_alpha || is_crest(pixel, Stroke::horizontal) ||
                         is_crest(pixel, Stroke::vertical);
  return must_show ? with_alpha(value, shown_alpha) : value;
}

}  // namespace gifsnug::filter

#include "encode/palette/draft.hpp"

#include <algorithm>

#include "color/palette_cover.hpp"
#include "color/palette_design.hpp"
#include "encode/content.hpp"

namespace gifsnug::encoding {
namespace {

/// How much of its masking a pixel loses here. Texture hides speckles, but not a colour cast.
constexpr float unmasked_share = 0.3F;
/// How much less a still pixel counts: it will likely be skipped.
constexpr float stillness_discount = 0.45F;
/// A flat area of a drawing gets one colour, so no dithering makes up for an error in that.
constexpr float flat_emphasis = 8;

double entropy_price(std::size_t edges, const PaletteSettings& settings) {
  return settings.nat_price * static_cast<double>(edges);
}

float palette_weight(const Importance::Cell& cell, bool is_drawing) {
  const float weight = (cell.weight + unmasked_share * (cell.frames - cell.weight)) *
                       (1 - stillness_discount * cell.stillness);
  return is_drawing && cell.is_flat ? flat_emphasis * weight : weight;
}

std::vector<Pixel> distinct_colors(const ChangedPixels& pixels) {
  if (pixels.change.colors) return *pixels.change.colors;
  DistinctColors colors;
  const Rect& rect = pixels.change.rect;
  for (std::uint32_t y = rect.y; y < rect.y + rect.height; ++y) {
    const Pixel* const before = pixels.before.row(y);
    const Pixel* const source = pixels.source.row(y);
    for (std::uint32_t x = rect.x; x < rect.x + rect.width; ++x) {
      if (source[x] != before[x]) colors.add(source[x]);
    }
  }
  return colors.colors();
}

}  // namespace

void sample_colors(const ChangedPixels& pixels, std::size_t samples, Histogram& histogram) {
  const auto step = static_cast<std::uint32_t>(pixels.change.edges / samples + 1);
  const Rect& rect = pixels.change.rect;
  const bool is_drawing = pixels.change.colors.has_value();
  Pixel run = transparent_pixel;
  float run_weight = 0;
  const auto sample_row = [&](std::uint32_t y, std::uint32_t phase, std::uint32_t stride) {
    const Pixel* const before = pixels.before.row(y);
    const Pixel* const source = pixels.source.row(y);
    const Pixel* const aims = pixels.aims.row(y);
    const Importance::Row cells = pixels.importance.row(y);
    for (std::uint32_t x = rect.x + phase; x < rect.x + rect.width; x += stride) {
      if (source[x] == before[x] || source[x] == transparent_pixel) continue;
      if (aims[x] != run) {
        if (run_weight > 0) histogram.add(run, run_weight);
        run = aims[x];
        run_weight = 0;
      }
      run_weight += palette_weight(cells.at(x), is_drawing) * static_cast<float>(stride);
    }
  };
  // Each row starts at a scrambled place, so that no stripe or column is always missed.
  for (std::uint32_t y = rect.y; y < rect.y + rect.height; ++y) {
    sample_row(y, hash_bits(y, 16) % step, step);
  }
  for (std::uint32_t y = rect.y; run_weight == 0 && y < rect.y + rect.height; ++y)
    sample_row(y, 0, 1);
  if (run_weight > 0) histogram.add(run, run_weight);
}

WeightedColors wanted_colors(const ChangedPixels& pixels, const PaletteEffort& effort) {
  Histogram histogram(std::min(effort.bins, 2 * pixels.change.edges + 1024));
  sample_colors(pixels, effort.samples, histogram);
  return histogram.colors();
}

std::vector<Pixel> design_for(const WeightedColors& wanted, std::span<const Pixel> distinct,
                              std::size_t edges, bool busy, std::size_t max_colors,
                              const PaletteSettings& settings) {
  const PaletteDesigner design = [&](std::size_t count) {
    return design_palette(wanted, settings.space,
                          {count, settings.color_price, entropy_price(edges, settings),
                           settings.still_effort.refinements, busy && settings.spreads});
  };
  return settings.cover ? covering_palette(distinct, *settings.cover, max_colors, design)
                        : design(max_colors);
}

PaletteDraft::PaletteDraft(const ChangedPixels& pixels, std::size_t max_colors, bool still,
                           const PaletteSettings& settings)
    : wanted(wanted_colors(pixels, still ? settings.still_effort : settings.animation_effort)),
      edges(pixels.change.edges) {
  // A screenshot's common colours are its flat areas and gradients, which must keep their share.
  const bool busy = !is_plain(edges, area(pixels.change.rect));
  if (settings.cover) distinct = distinct_colors(pixels);
  colors = design_for(wanted, distinct, pixels.change.edges, busy, max_colors, settings);
  if (!still || pixels.change.colors) cost = cost_of(colors, settings);
}

double PaletteDraft::cost_of(std::span<const Pixel> palette,
                             const PaletteSettings& settings) const {
  return palette_cost(wanted, settings.space, palette, entropy_price(edges, settings));
}

std::size_t PaletteDraft::uncovered_by(std::span<const Pixel> palette,
                                       const PaletteSettings& settings) const {
  return count_uncovered(distinct, palette, settings.cover.value_or(0));
}

}  // namespace gifsnug::encoding

// Designs a palette for a frame that has too many colours to keep them all.
#pragma once

#include <span>
#include <vector>

#include "color/histogram.hpp"
#include "encode/lookahead/change.hpp"
#include "encode/lookahead/importance.hpp"
#include "encode/palette/palette_settings.hpp"

namespace gifsnug::encoding {

/// The pixels that a palette is for: those of `source` that differ from `before`.
struct ChangedPixels {
  const Snapshot& before;
  const Snapshot& source;
  /// As in Forecast.
  const Snapshot& aims;
  const Change& change;
  const Importance& importance;
};

struct PaletteDraft {
  PaletteDraft(const ChangedPixels& pixels, std::size_t max_colors, bool still,
               const PaletteSettings& settings);

  /// The weighted error of `palette` on this frame, and the price of the codes that it will take.
  [[nodiscard]] double cost_of(std::span<const Pixel> palette,
                               const PaletteSettings& settings) const;
  /// How many of the frame's colours `palette` leaves past the bound.
  [[nodiscard]] std::size_t uncovered_by(std::span<const Pixel> palette,
                                         const PaletteSettings& settings) const;

  WeightedColors wanted;
  /// As in Change.
  std::size_t edges;
  /// Every colour that needs painting. Empty without a bound.
  std::vector<Pixel> distinct;
  std::vector<Pixel> colors;
  /// cost_of(colors), unless the frame is a still with no other palette to choose from.
  double cost = 0;
};

/// Designs for `edges`, as in Change. `distinct` are to be covered, if there is a bound.
std::vector<Pixel> design_for(const WeightedColors& wanted, std::span<const Pixel> distinct,
                              std::size_t edges, bool busy, std::size_t max_colors,
                              const PaletteSettings& settings);

/// Adds about `samples` of the pixels, by importance. Each stands for those that were passed over.
void sample_colors(const ChangedPixels& pixels, std::size_t samples, Histogram& histogram);

/// A sample of the pixels, by importance.
WeightedColors wanted_colors(const ChangedPixels& pixels, const PaletteEffort& effort);

}  // namespace gifsnug::encoding

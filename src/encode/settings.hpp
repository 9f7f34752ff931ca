// The caller's options, checked and turned into what each stage needs.
#pragma once

#include <gifsnug/encode.hpp>
#include <optional>
#include <vector>

#include "color/tone.hpp"
#include "lzw/approximate_parser.hpp"
#include "lzw/exact_search.hpp"

namespace gifsnug::encoding {

enum class Mode {
  exact,    ///< Quantise if need be, then code exactly.
  bounded,  ///< The fewest phrases that keep the bound.
  quality,  ///< The least error and size together, at one exchange rate.
};

struct PaletteEffort {
  std::size_t samples;
  std::size_t bins;
  unsigned refinements;
};

struct Settings {
  /// Throws ErrorCode::bad_option.
  explicit Settings(const EncodeOptions& options);

  Mode mode;
  /// The bound as a squared distance.
  std::optional<int> limit;
  /// The weighted squared error, in tones, that the quality parse accepts on one pixel to have a
  /// phrase cover it. In the other modes it only weighs palettes against their size.
  float rate;
  const ToneSpace* space;
  Dither dither;
  std::size_t max_colors;
  std::vector<Pixel> fixed_palette;
  bool interlace;
  bool deferred_clear;

  PaletteEffort palette_effort;
  lzw::ExactEffort exact_effort;
  /// Whether exact frames also try mixing unchanged pixels' own colours with transparency.
  bool mixes_transparency;
  /// For the mode's own parse; in exact mode, for that mixing.
  lzw::ParseSettings parse;
  /// Quick parses that only serve to fit the palette to the pixels that it really gets.
  unsigned refits;
  lzw::ParseSettings refit_parse;
  /// Whether clearing the dictionary before it is full is tried too.
  bool tries_early_clears;
};

}  // namespace gifsnug::encoding

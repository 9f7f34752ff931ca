// The part of a frame's work that needs only the source, and not the reconstruction. Lossy frames
// must be parsed one after the other, but several of these can be made side by side.
#pragma once

#include <optional>
#include <vector>

#include "encode/content.hpp"
#include "encode/lookahead/change.hpp"
#include "encode/lookahead/importance.hpp"
#include "encode/palette/draft.hpp"

namespace gifsnug::encoding {

struct ForecastSettings {
  /// How texture hides error. Unset if errors count the same everywhere and in every frame.
  std::optional<ByContent<MaskingCurve>> masking;
  /// How many later frames a pixel is followed through.
  unsigned frames_followed;
  /// The squared RGB change under which a pixel is as likely to be painted again as not.
  float noise;
  /// Whether a pixel aims at its mean over the time for which it will stay, and not at the source.
  bool evens_out_noise;
};

struct ForecastInput {
  Snapshot before;
  Snapshot source;
  /// From `before` to `source`.
  Change change;
  std::vector<Snapshot> later;
  /// Whether the frame is the only one.
  bool still;
  /// For this frame's content, or null for none.
  const Masking* masking;
};

struct Forecast {
  Importance importance;
  /// The source with what will not last evened out. Empty if that is the source itself.
  Snapshot aims;
  /// For a frame that may not get all of its colours.
  std::optional<PaletteDraft> draft;
};

/// Otherwise there are no errors to weigh and no palette to design.
bool needs_forecast(const Change& change, const PaletteSettings& palette);

Forecast make_forecast(const ForecastInput& input, const ForecastSettings& settings,
                       const PaletteSettings& palette, ThreadPool& pool);

}  // namespace gifsnug::encoding

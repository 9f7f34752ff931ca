// Chooses each frame's palette: the global one, the last local one again, or a new one.
#pragma once

#include <optional>
#include <vector>

#include "encode/lookahead/forecast.hpp"
#include "encode/palette/skip_symbol.hpp"
#include "encode/plan/frame_plan.hpp"

namespace gifsnug::encoding {

class PaletteChooser {
 public:
  /// `shared` become the global palette. Without any, the first frame's palette does.
  PaletteChooser(std::vector<Pixel> shared, const PaletteSettings& settings);

  [[nodiscard]] FramePalette choose(const FramePlan& plan, const Forecast& forecast) const;

  /// Notes the palette that a frame got in the end, and marks it as global if it is the first.
  void record(FramePalette& used);

  /// Empty until it is settled.
  [[nodiscard]] std::vector<Pixel> global_palette() const {
    return global_ ? global_->stored() : std::vector<Pixel>();
  }

 private:
  [[nodiscard]] std::optional<FramePalette> lossless_global(const FramePlan& plan,
                                                            SkipNeed need) const;
  [[nodiscard]] FramePalette lossless_local(const FramePlan& plan, SkipNeed need) const;
  [[nodiscard]] FramePalette fixed(const FramePlan& plan, SkipNeed need,
                                   const ChangedPixels& pixels) const;
  [[nodiscard]] FramePalette cheapest(const FramePlan& plan, SkipNeed need,
                                      const PaletteDraft& draft,
                                      const std::optional<FramePalette>& lossless) const;

  const PaletteSettings& settings_;
  std::optional<FramePalette> global_;
  std::optional<FramePalette> last_local_;
};

}  // namespace gifsnug::encoding

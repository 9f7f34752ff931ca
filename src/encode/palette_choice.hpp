// Chooses each frame's palette: the global one, the last local one again, or a new one.
#pragma once

#include <optional>
#include <vector>

#include "encode/frame_job.hpp"

namespace gifsnug::encoding {

class PaletteChooser {
 public:
  /// `shared` are colours that many frames are known to use, or none. `animated` reserves a
  /// place for transparency where that is free.
  PaletteChooser(std::vector<Pixel> shared, bool animated)
      : shared_(std::move(shared)), animated_(animated) {}

  /// One palette, or several that only coding the frame can decide between. `needs_keep` asks
  /// for a transparent index even if no pixel needs it.
  [[nodiscard]] std::vector<FramePalette> candidates(const FrameJob& job, bool needs_keep) const;

  /// The first frame's palette becomes the global one.
  void record(const FramePalette& used);

 private:
  struct Survey;

  [[nodiscard]] std::vector<FramePalette> exact_candidates(const FrameJob& job,
                                                           const Survey& survey) const;
  [[nodiscard]] FramePalette fixed_palette(const FrameJob& job, const Survey& survey) const;
  [[nodiscard]] FramePalette fitted_palette(const FrameJob& job, const Survey& survey) const;
  [[nodiscard]] FramePalette shared_palette(const Settings& settings) const;

  std::vector<Pixel> shared_;
  bool animated_;
  std::optional<FramePalette> global_;
  std::optional<FramePalette> last_local_;
};

}  // namespace gifsnug::encoding

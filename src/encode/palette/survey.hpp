// Finds the colours that the global palette should have.
#pragma once

#include <vector>

#include "color/color_set.hpp"
#include "encode/lookahead/source_frame.hpp"
#include "encode/palette/draft.hpp"

namespace gifsnug::encoding {

/// It is shown the whole animation where that can be read twice, and else the first window.
class ColorSurvey {
 public:
  /// With `weighs`, it also notes how much each colour is used, for a palette that loses some.
  explicit ColorSurvey(bool weighs);

  void add(const SourceFrame& frame);

  /// Whether so many frames have too many colours that looking at more would be no use.
  [[nodiscard]] bool is_hopeless() const;
  /// Whether any frame can be painted over any other, with a place left for the skip symbol.
  [[nodiscard]] bool fits_with_skip(std::size_t max_colors) const {
    return all_fit_ && all_.size() < max_colors;
  }
  [[nodiscard]] bool has_transparency() const { return has_transparency_; }

  /// The colours of the global palette. Without any, the first frame's palette will do.
  [[nodiscard]] std::vector<Pixel> shared_colors(const PaletteSettings& settings) const;

 private:
  [[nodiscard]] std::vector<Pixel> lossless_colors(std::size_t max_colors) const;

  std::optional<Histogram> histogram_;
  Snapshot last_;
  std::size_t edges_ = 0;
  ColorSet all_;
  bool all_fit_ = true;
  bool has_transparency_ = false;
  std::size_t overflows_ = 0;
  /// The colours of an even sample of the frames: every `stride_`th.
  std::vector<std::vector<Pixel>> samples_;
  std::size_t stride_ = 1;
  std::size_t frames_ = 0;
};

}  // namespace gifsnug::encoding

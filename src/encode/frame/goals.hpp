// Tells the approximate parser what each pixel of a frame wants.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "color/color_set.hpp"
#include "color/nearest.hpp"
#include "color/ordered_dither.hpp"
#include "encode/frame/frame_job.hpp"
#include "encode/palette/frame_palette.hpp"
#include "lzw/goal.hpp"

namespace gifsnug::encoding {

/// A palette, prepared for every kind of look-up. Threads share it.
struct PaletteIndex {
  PaletteIndex(const FramePalette& palette, const CodingSettings& settings);

  /// The symbol that paints exactly `pixel`, or -1.
  [[nodiscard]] int symbol_of(Pixel pixel) const {
    const int symbol = exact.find(pixel);
    return symbol == alphabet.skip ? -1 : symbol;
  }

  lzw::Alphabet alphabet;
  /// The same in RGB, for the bound.
  lzw::Alphabet rgb;
  ColorSet exact;
  std::optional<OrderedDither> ordered;
};

/// One for each thread.
class GoalWriter {
 public:
  GoalWriter(const FrameJob& job, const LossySettings& settings, const PaletteIndex& palette);

  void write(const JobRow& row, std::span<lzw::Goal> goals);

 private:
  void write_skipped(const JobRow& row, std::span<lzw::Goal> goals);
  void write_painted(const JobRow& row, std::span<lzw::Goal> goals);
  void write_rules(const JobRow& row, std::span<lzw::Goal> goals);
  void allow_skips(const JobRow& row, std::span<lzw::Goal> goals) const;
  bool recall(const JobRow& row, std::uint32_t x, lzw::Goal& goal);
  void apply_rule(const JobRow& row, std::uint32_t x, int nearest, lzw::Goal& goal);

  const FrameJob& job_;
  const LossySettings& settings_;
  const PaletteIndex& palette_;
  /// The row's pixels that may be painted: their columns, and the colours that concern them.
  std::size_t count_ = 0;
  std::vector<std::uint32_t> columns_;
  std::vector<Pixel> wanted_;
  std::vector<Pixel> shown_;
  std::vector<Pixel> before_;
  /// For each pixel of the row, 1 if skipping it is a real choice.
  std::vector<std::uint8_t> calm_;
  ToneArray tones_;
  ToneArray shown_tones_;
  ToneArray before_tones_;
  Nearest nearest_;
};

}  // namespace gifsnug::encoding

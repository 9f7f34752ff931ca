// What the coding of one frame is asked to do.
#pragma once

#include <gifsnug/encode.hpp>
#include <optional>

#include "color/tone.hpp"
#include "encode/content.hpp"
#include "lzw/approximate_parser.hpp"
#include "lzw/exact_search.hpp"

namespace gifsnug::encoding {

struct LossySettings {
  /// No pixel may be further from its source than this squared RGB distance.
  std::optional<int> bound;
  /// The weighted squared error that counts as small in the choice between skipping and painting.
  float small_error;
  /// From 0 to 1: how closely people look, and how firmly errors are held from frame to frame.
  float closeness;
  float steadiness;

  /// For a still, for a frame whose changes fit a palette, for any other frame, and for a quick
  /// parse to learn from.
  lzw::ParseSettings still, drawn, video, trial;
  /// On the pixel's worth, in a still.
  float still_factor;
  /// If set, that factor is instead the one that makes the still a few per cent larger than this
  /// parse would.
  std::optional<lzw::ParseSettings> shortest;
  /// Trials that only serve to fit the palette to the pixels that it really gets.
  unsigned refits;
  /// For lzw::ClearEffort.
  ByContent<unsigned> clear_passes;
};

struct CodingSettings {
  bool interlace;
  bool deferred_clear;
  /// Where errors are measured.
  ToneSpace space;
  Dither dither;
  ByContent<lzw::ExactEffort> exact_effort;
  /// Unset if phrases must spell the pixels exactly, once those are dithered to the palette.
  std::optional<LossySettings> lossy;
};

}  // namespace gifsnug::encoding

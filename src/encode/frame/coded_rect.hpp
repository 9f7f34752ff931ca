// A frame's rectangle, coded with one palette.
#pragma once

#include <cstdint>

#include "encode/frame/frame_job.hpp"
#include "encode/palette/frame_palette.hpp"
#include "gif/writer.hpp"
#include "lzw/code_stream.hpp"

namespace gifsnug::encoding {

struct CodedRect {
  FramePalette palette;
  /// They show what the codes show, with the rows in the order in which they are stored.
  Plane<std::uint8_t> symbols;
  lzw::Segments segments;

  /// Of the codes and a local palette.
  [[nodiscard]] std::uint64_t bits() const;
  /// How many symbols it uses.
  [[nodiscard]] int colors_used() const;
  /// Changes to a local palette of just the colours that it uses, or to as much of the global one's
  /// start as holds them, if that takes fewer bits. `symbols` are of no use afterwards.
  void trim_palette();
  /// What a decoder shows after drawing it.
  [[nodiscard]] Snapshot reconstruct(const FrameJob& job) const;
  [[nodiscard]] gif::CodedFrame packed(const FrameJob& job) const;
};

}  // namespace gifsnug::encoding

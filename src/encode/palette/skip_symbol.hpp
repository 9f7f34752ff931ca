// The one place that decides whether a frame has a transparent index, and which.
#pragma once

#include <span>
#include <vector>

#include "encode/palette/frame_palette.hpp"
#include "encode/palette/palette_settings.hpp"

namespace gifsnug::encoding {

struct FramePlan;

enum class SkipNeed {
  none,
  /// It would save bytes or help some decoder, but painting every pixel would do.
  wanted,
  /// The rectangle has transparent pixels.
  required,
};

SkipNeed skip_need(const FramePlan& plan);

/// How many colours a palette that is designed or cut down for a frame may have.
std::size_t places_for_colors(SkipNeed need, bool still, const PaletteSettings& settings);

/// The skip symbol takes the place behind the colours if there is room, and the frame needs it
/// or it costs nothing. Only a place of its own can serve any later frame too.
FramePalette with_skip_behind(std::vector<Pixel> colors, SkipNeed need, bool still,
                              const PaletteSettings& settings);

/// Gives a full palette a skip symbol in the place of a colour that is not `needed`, if it has one.
void borrow_skip(FramePalette& palette, std::span<const Pixel> needed);

}  // namespace gifsnug::encoding

// Some rows of every frame of a clip, whose GIF foretells the size of the whole clip's. They keep
// the rows' own statistics, which are what LZW sees, and all that happens in time.
#pragma once

#include "driver/held_frames.hpp"

namespace gifsnug::driver {

/// Thinner strips have so many seams that errors seem hidden, and thicker ones miss more.
inline constexpr std::uint32_t strip_rows = 10;

/// Gives one strip in `period`. `clip` must outlive it, and be at least that many strips high.
FrameSourceFactory strips_of(const HeldFrames& clip, std::uint32_t period);

}  // namespace gifsnug::driver

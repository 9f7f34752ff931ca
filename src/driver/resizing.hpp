// How a GIF is coded once it has been resized.
#pragma once

#include "driver/input_gif.hpp"

namespace gifsnug::driver {

/// At this quality a drawing's flat areas stay flat, and the noise of an earlier dithering goes.
/// Blended frames stay closer to a smooth resize than the input's own palette would keep them.
inline constexpr double gentle_quality = 92;

/// The quality for a GIF whose resizing blends new colours, unless the options set one, a bound or
/// a limit. Such frames are not dithered. Nothing if the frames are best coded as any others.
std::optional<double> resized_quality(const InputGif& input, const ConvertOptions& options);

}  // namespace gifsnug::driver

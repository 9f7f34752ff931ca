// Keeps the outline of a scaled picture whole once its alpha is cut to GIF's one bit.
#pragma once

#include "filter/scaled_pixel.hpp"

namespace gifsnug::filter {

/// `value`, which is meant for `pixel`. If an even outline or an unbroken stroke needs it to show,
/// its alpha is raised just to the default threshold. All other alpha stays soft, for a matte or
/// for dithering. Reads the eight smooth pixels around it.
Rgba with_whole_outline(Rgba value, const ScaledPixel& pixel);

}  // namespace gifsnug::filter

// Scales pixels, smoothly or not.
#pragma once

#include <gifsnug/image.hpp>

#include "base/rgba_canvas.hpp"

namespace gifsnug::filter {

/// Brings `result` up to date with `source`, scaled to its size, where that depends on the
/// rectangle `changed` of `source`. Returns the part of `result` that it wrote. Colours count in
/// proportion to their alpha, and a pixel that comes out wholly transparent is black.
Rect resample(const ImageView& source, const Rect& changed, RgbaCanvas& result);

/// The same, with each pixel a copy of the one under its centre.
Rect resample_nearest(const ImageView& source, const Rect& changed, RgbaCanvas& result);

/// The pixels of a `result` that this copies from `rect` of a `source`.
Rect nearest_rect(const Rect& rect, const Rect& source, const Rect& result);

}  // namespace gifsnug::filter

// Brings the caller's pixels, in any format, into the codec's one.
#pragma once

#include <gifsnug/frames.hpp>
#include <gifsnug/image.hpp>

#include "base/pixel.hpp"
#include "base/plane.hpp"

namespace gifsnug {

/// Throws ErrorCode::bad_option if the view contradicts itself.
Plane<Pixel> flatten(const ImageView& image, const AlphaOptions& alpha);

/// A view of a frame, after checking that its pixels are all there.
ImageView checked_view(const Frame& frame);

}  // namespace gifsnug

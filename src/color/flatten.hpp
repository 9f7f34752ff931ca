// Brings the caller's pixels, in any format, into the codec's one.
#pragma once

#include <gifsnug/frames.hpp>
#include <gifsnug/image.hpp>

#include "base/snapshot.hpp"

namespace gifsnug {

/// The threshold that is in force: pixels with less alpha become transparent.
unsigned alpha_threshold(const AlphaOptions& alpha);

/// `before` with the rectangle `changed` of `image`, which has its size; `before` is empty for a
/// first frame. A matte may widen `changed`. Throws ErrorCode::bad_option if the view contradicts
/// itself.
Snapshot flatten(const ImageView& image, const AlphaOptions& alpha, const Snapshot& before,
                 Rect& changed);

}  // namespace gifsnug

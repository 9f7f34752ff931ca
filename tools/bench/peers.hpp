// The same work as gifsnug's, done by giflib and stb_image. Each throws if its library fails.
#pragma once

#include <gifsnug/image.hpp>
#include <gifsnug/stream.hpp>

namespace gifsnug::bench {

/// Decodes each frame to the start of `indices`, top row first.
void giflib_decode(const Bytes& gif, Bytes& indices);

/// `image` is indexed, with no gaps between rows and a palette whose size is a power of two.
Bytes giflib_encode(const ImageView& image);

/// Decodes all frames to RGBA.
void stb_decode(const Bytes& gif);

}  // namespace gifsnug::bench

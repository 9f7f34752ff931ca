// Decodes a JPEG with libjpeg-turbo.
#pragma once

#include <gifsnug/error.hpp>
#include <gifsnug/image.hpp>
#include <string>

#include "io/formats/bytes.hpp"

namespace gifsnug::io {

struct JpegFindings {
  Bytes icc{};
  bool broken_profile = false;
  bool grey = false;
  bool cmyk = false;
  /// In each sample.
  int bits = 8;
  /// Whether the decoder had to make up some pixels.
  bool data_missing = false;
};

/// The caller has checked the size and the number of scans.
JpegFindings decode_jpeg_pixels(ByteSpan file, bool lossless, Image& image);

/// For a JPEG that is sound, but of a kind that cannot be read.
Error unreadable_jpeg(const std::string& reason);

}  // namespace gifsnug::io

// Makes sure that ffmpeg reads all of an AVIF, HEIC or TIFF picture.
//
// ffmpeg passes over much in silence, and each version over something else: alpha, further pages,
// orientation, colour profiles, and whole kinds of TIFF, which come out black. So what ffprobe
// reports is held against a few signatures in the file. What cannot be made up for is refused.
#pragma once

#include <stdexcept>

#include "io/video/video_file.hpp"

namespace gifsnug::io {

/// Its text continues "this is a TIFF picture".
struct UnreadablePicture : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// For AVIF and HEIC, which are both HEIF. These two throw UnreadablePicture.
VideoFacts probe_heif(const VideoFile& file);
VideoFacts probe_tiff(const VideoFile& file);

/// The offset and size of the picture's ICC profile. The size is 0 if it has none.
std::pair<std::uint64_t, std::uint32_t> find_profile(const VideoFile& file,
                                                     const VideoFacts& facts);

}  // namespace gifsnug::io

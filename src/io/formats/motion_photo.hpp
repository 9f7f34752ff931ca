// The video that phones append to a photo. Google's formats and Samsung's all hold a whole MP4
// file, so it is found by its first box. Their XMP is no guide: editors keep it and drop the video.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "io/formats/file_kind.hpp"
#include "io/formats/read_context.hpp"

namespace gifsnug::io {

/// Whether `bytes` start with the type and the brand of a video's first box.
inline bool starts_video_type(ByteSpan bytes) {
  const auto brands = {"mp4", "iso", "qt ", "avc", "3gp"};
  return has_text(bytes, 0, "ftyp") && std::any_of(brands.begin(), brands.end(), [&](auto brand) {
           return has_text(bytes, 4, brand);
         });
}

/// `type_offset` is where starts_video_type() held.
inline void note_motion_photo(const ReadContext& context, std::uint64_t type_offset) {
  // The box's size comes before its type, and tail counts from 1.
  const std::uint64_t first_byte = type_offset - 4 + 1;
  context.warn({ErrorCode::unsupported,
                {ErrorReason::motion_photo},
                "this is a motion photo, and its video is left out; to use the video, save it as a "
                "file of its own: tail -c +" +
                    std::to_string(first_byte) + " " + shell_word(context.path) + " > motion.mp4"});
}

}  // namespace gifsnug::io

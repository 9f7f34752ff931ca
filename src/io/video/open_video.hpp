// Opens what the installed ffmpeg decodes for us.
#pragma once

#include <memory>

#include "io/formats/file_kind.hpp"
#include "io/formats/read_context.hpp"

namespace gifsnug::io {

/// For a `kind` that is a video, or unknown. Returns null for an unknown one that is no video to
/// ffmpeg either.
std::unique_ptr<FrameSource> open_video(ReadContext& context, const FileKind& kind);

/// For AVIF, HEIC and TIFF.
std::unique_ptr<FrameSource> open_ffmpeg_picture(ReadContext& context, const FileKind& kind);

}  // namespace gifsnug::io

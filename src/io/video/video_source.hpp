// The frames of a video or picture, decoded by the installed ffmpeg in a child process.
#pragma once

#include <memory>

#include "io/formats/read_context.hpp"
#include "io/video/video_file.hpp"

namespace gifsnug::io {

std::unique_ptr<FrameSource> video_source(ReadContext& context, VideoFile file, VideoFacts facts,
                                          const ColorProfile& profile);

}  // namespace gifsnug::io

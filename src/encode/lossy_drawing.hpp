// Codes a frame with the approximate parser.
#pragma once

#include "encode/frame_job.hpp"

namespace gifsnug::encoding {

Drawing draw_lossy(const FrameJob& job, FramePalette palette);

}  // namespace gifsnug::encoding

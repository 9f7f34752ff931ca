// Codes a frame with the approximate parser.
#pragma once

#include "encode/frame/coded_rect.hpp"

namespace gifsnug::encoding {

CodedRect code_lossy(const FrameJob& job, const LossySettings& settings, FramePalette palette);

}  // namespace gifsnug::encoding

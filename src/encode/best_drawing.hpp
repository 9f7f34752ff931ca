// Codes a frame in each way that might be the shortest.
#pragma once

#include <span>

#include "encode/frame_job.hpp"

namespace gifsnug::encoding {

/// `palettes` is not empty. Without `trims`, unused colours stay, for later frames.
Drawing best_drawing(const FrameJob& job, std::span<const FramePalette> palettes, bool trims);

}  // namespace gifsnug::encoding

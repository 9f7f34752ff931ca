// Tells pixel art that is stored enlarged.
#pragma once

#include <cstdint>
#include <gifsnug/frames.hpp>

namespace gifsnug::driver {

/// The side of the largest squares of one colour that tile every frame. For most pictures that is
/// 1, which shows in their first rows, and then it reads no further.
std::uint32_t block_side(FrameSource& source);

}  // namespace gifsnug::driver

// Tells pixel art that is stored enlarged.
#pragma once

#include <cstdint>
#include <gifsnug/frames.hpp>

#include "filter/geometry.hpp"

namespace gifsnug::filter {

/// The side of the largest squares of one colour that tile `frame` and the frames before it.
/// `side` is the result for those, or 0 if there are none.
std::uint32_t block_side(const FrameView& frame, std::uint32_t side);

/// The same for all frames. For most pictures that is 1, which shows in their first rows, and then
/// it reads no further.
std::uint32_t block_side(FrameSource& source);

/// Whether each square of that side, in a picture scaled `from` one size `to` another, gets the
/// same whole number of pixels. Copying pixels then loses nothing.
inline bool keeps_blocks_whole(const Size& from, const Size& to, std::uint32_t side) {
  return to.width % (from.width / side) == 0 && to.height % (from.height / side) == 0;
}

}  // namespace gifsnug::filter

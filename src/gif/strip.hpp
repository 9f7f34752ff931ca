// Removes metadata without touching the frames.
#pragma once

#include <gifsnug/limits.hpp>
#include <gifsnug/stream.hpp>
#include <span>

namespace gifsnug::gif {

/// The same bytes, less the blocks that Metadata holds.
Bytes without_metadata(std::span<const std::uint8_t> gif, const Limits& limits);

}  // namespace gifsnug::gif

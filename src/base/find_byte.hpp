// Searches rows of flags.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>

namespace gifsnug {

/// The place of the first `value` from `from` on, or the size. Many times as fast as std::find.
inline std::size_t find_byte(std::span<const std::uint8_t> bytes, std::uint8_t value,
                             std::size_t from) {
  if (from >= bytes.size()) return bytes.size();
  const void* const found = std::memchr(&bytes[from], value, bytes.size() - from);
  return found != nullptr ? static_cast<const std::uint8_t*>(found) - bytes.data() : bytes.size();
}

}  // namespace gifsnug

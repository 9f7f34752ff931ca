// Bytes in and out, as callbacks. An exception that one throws reaches the caller unchanged.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace gifsnug {

using Bytes = std::vector<std::uint8_t>;

/// Fills the start of the buffer and returns how many bytes that was; 0 only at the end.
using ByteSource = std::function<std::size_t(std::span<std::uint8_t>)>;

/// Takes all of the bytes, or throws.
using ByteSink = std::function<void(std::span<const std::uint8_t>)>;

}  // namespace gifsnug

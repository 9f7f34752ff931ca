// A sink that keeps a file in memory.
#pragma once

#include <gifsnug/stream.hpp>

namespace gifsnug {

inline ByteSink append_to(Bytes& bytes) {
  return [&bytes](std::span<const std::uint8_t> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
}

}  // namespace gifsnug

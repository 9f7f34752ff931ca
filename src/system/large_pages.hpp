// Asks for large pages under large buffers. Touching fresh memory page by page can cost more than
// the work that is then done in it, above all in virtual machines.
#pragma once

#include <cstddef>
#include <gifsnug/stream.hpp>

namespace gifsnug::system {

/// Only a hint, and only for the whole large pages inside the buffer. It is defined in file.cpp.
void advise_large_pages(void* start, std::size_t size);

/// As bytes.resize(), but the old content may be lost.
inline void resize_large(Bytes& bytes, std::size_t size) {
  if (size > bytes.capacity()) {
    bytes = Bytes();
    bytes.reserve(size);
    advise_large_pages(bytes.data(), size);
  }
  bytes.resize(size);
}

}  // namespace gifsnug::system

// Asks for large pages under large buffers. Touching fresh memory page by page can cost more than
// the work that is then done in it, above all in virtual machines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <gifsnug/stream.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace gifsnug {

/// Only a hint, and only for the whole large pages inside the buffer.
inline void advise_large_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20;
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(start) % page;
  if (size >= lead + page) {
    madvise(static_cast<char*>(start) + lead, (size - lead) / page * page, MADV_HUGEPAGE);
  }
#endif
}

/// As bytes.resize(), but the old content may be lost.
inline void resize_large(Bytes& bytes, std::size_t size) {
  if (size > bytes.capacity()) {
    bytes = Bytes();
    bytes.reserve(size);
    advise_large_pages(bytes.data(), size);
  }
  bytes.resize(size);
}

}  // namespace gifsnug

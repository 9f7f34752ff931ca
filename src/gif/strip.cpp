#include "gif/strip.hpp"

#include "gif/block_reader.hpp"

namespace gifsnug::gif {

Bytes without_metadata(std::span<const std::uint8_t> gif, const Limits& limits) {
  Bytes kept;
  auto next = gif.begin();
  BlockReader reader(ByteReader(gif), {.limits = limits});
  reader.on_metadata = [&](std::uint64_t start, std::uint64_t end) {
    kept.insert(kept.end(), next, gif.begin() + start);
    next = gif.begin() + end;
  };
  while (reader.next() != nullptr) {
  }
  kept.insert(kept.end(), next, gif.end());
  return kept;
}

}  // namespace gifsnug::gif

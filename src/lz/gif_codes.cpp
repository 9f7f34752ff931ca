// Walks the codes of a GIF frame. It needs only the length of each phrase, not its pixels.
#include <array>

#include "lz/methods.hpp"
#include "lzw/code_width.hpp"

namespace gifsnug::lz {

GifCodeCounts count_gif_codes(std::span<const std::uint8_t> lzw_data, int min_code_size,
                              std::uint64_t pixels) {
  if (min_code_size < 1 || min_code_size >= int{lzw::max_code_width}) return {};
  const lzw::CodeSpace space{static_cast<unsigned>(min_code_size)};
  std::array<std::uint16_t, lzw::code_count> lengths{};
  std::fill_n(lengths.begin(), space.clear(), 1);

  GifCodeCounts counts;
  CodeReader in(lzw_data);
  std::size_t since_clear = 0;
  for (std::uint64_t done = 0; done < pixels && in.has(space.width_after(since_clear));) {
    const unsigned code = in.bits(space.width_after(since_clear));
    const std::size_t next_entry = space.first_entry() + since_clear;
    if (code == space.end() || code >= next_entry) break;
    if (code == space.clear()) {
      ++counts.clears;
      since_clear = 0;
      continue;
    }
    ++counts.phrases;
    ++since_clear;
    done += lengths[code];
    if (next_entry < lzw::code_count) lengths[next_entry] = lengths[code] + 1;
  }
  return counts;
}

}  // namespace gifsnug::lz

#include "lzw/code_stream.hpp"

#include <iterator>

#include "lzw/bit_writer.hpp"

namespace gifsnug::lzw {

std::uint64_t packed_bits(const Segments& segments, CodeSpace space) {
  std::uint64_t bits = space.width_after(0);
  for (const Segment& segment : segments) bits += space.segment_bits(segment.size());
  return bits;
}

Bytes pack(const Segments& segments, CodeSpace space) {
  BitWriter writer;
  writer.reserve(packed_bits(segments, space) / 8 + 1);
  std::size_t phrases = 0;
  for (const Segment& segment : segments) {
    writer.put(space.clear(), space.width_after(phrases));
    for (phrases = 0; phrases < segment.size();) {
      const unsigned width = space.width_after(phrases);
      const Code* const codes = &segment[phrases];
      if (phrases + 4 <= segment.size() && space.width_after(phrases + 3) == width) {
        const std::uint64_t low = codes[0] | unsigned{codes[1]} << width;
        const std::uint64_t high = codes[2] | unsigned{codes[3]} << width;
        writer.put(low | high << 2 * width, 4 * width);
        phrases += 4;
      } else {
        writer.put(codes[0], width);
        ++phrases;
      }
    }
  }
  writer.put(space.end(), space.width_after(phrases));
  return std::move(writer).finish();
}

Segments joined(std::vector<Segments> parts) {
  Segments all;
  for (Segments& part : parts) std::move(part.begin(), part.end(), std::back_inserter(all));
  return all;
}

}  // namespace gifsnug::lzw

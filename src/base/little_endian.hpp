// Whole-word access to bytes that are stored least significant first.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace gifsnug {

template <class Word>
Word load_little_endian(const std::uint8_t* bytes) {
  Word word = 0;
  if constexpr (std::endian::native == std::endian::little) {
    std::memcpy(&word, bytes, sizeof word);
  } else {
    for (unsigned i = 0; i < sizeof word; ++i) word |= static_cast<Word>(Word{bytes[i]} << 8 * i);
  }
  return word;
}

template <class Word>
void store_little_endian(std::uint8_t* bytes, Word word) {
  if constexpr (std::endian::native == std::endian::little) {
    std::memcpy(bytes, &word, sizeof word);
  } else {
    for (unsigned i = 0; i < sizeof word; ++i) bytes[i] = static_cast<std::uint8_t>(word >> 8 * i);
  }
}

}  // namespace gifsnug

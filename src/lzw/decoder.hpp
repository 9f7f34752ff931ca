// LZW codes to symbols.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace gifsnug::lzw {

/// The decoder reads whole words, so this many bytes must be readable behind its input.
inline constexpr std::size_t decoder_padding = 8;

/// Files in the wild go past the 2 to 8 that the specification allows.
inline constexpr unsigned smallest_decodable_code_size = 1;
inline constexpr unsigned largest_decodable_code_size = 11;

enum class Stop {
  end_code,
  end_of_input,
  output_full,  ///< There were codes for more symbols than the output holds.
  bad_code,     ///< A code that is not defined yet, or a symbol that is not a byte.
};

struct Decoded {
  /// Output past these symbols is unspecified.
  std::size_t symbols;
  Stop stop;
  /// The input byte in which the last code starts.
  std::size_t position;
};

Decoded decode(std::span<const std::uint8_t> input, unsigned min_code_size,
               std::span<std::uint8_t> output);

}  // namespace gifsnug::lzw

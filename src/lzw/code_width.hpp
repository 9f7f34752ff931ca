// The code space of GIF's LZW (GIF89a, appendix F).
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace gifsnug::lzw {

using Code = std::uint16_t;

inline constexpr unsigned max_code_width = 12;
inline constexpr unsigned code_count = 1U << max_code_width;
inline constexpr unsigned max_symbols = 256;

/// The smallest minimum code size that can name `symbols` symbols. The format's floor is 2.
constexpr unsigned min_code_size_for(std::size_t symbols) {
  return static_cast<unsigned>(std::bit_width(std::max<std::size_t>(symbols, 4) - 1));
}

/// Codes below clear() are single symbols; dictionary entries start at first_entry().
struct CodeSpace {
  unsigned min_code_size;

  [[nodiscard]] constexpr unsigned clear() const { return 1U << min_code_size; }
  [[nodiscard]] constexpr unsigned end() const { return clear() + 1; }
  [[nodiscard]] constexpr unsigned first_entry() const { return clear() + 2; }

  /// The width of the code that follows `phrases` phrases since the last clear. Each phrase
  /// starts an entry that the very next code may use, so that code must be able to name it.
  [[nodiscard]] constexpr unsigned width_after(std::size_t phrases) const {
    const std::size_t highest = std::min<std::size_t>(end() + phrases, code_count - 1);
    return static_cast<unsigned>(std::bit_width(highest));
  }

  /// The most phrases between clears that never leave a decoder with a full table to keep.
  [[nodiscard]] constexpr std::size_t phrases_to_fill() const { return code_count - first_entry(); }

  /// The bits of `phrases` phrases after a clear, and of the clear or end code behind them.
  [[nodiscard]] constexpr std::uint64_t segment_bits(std::size_t phrases) const {
    const std::uint64_t codes = phrases + 1;
    std::uint64_t bits = codes * max_code_width;
    for (unsigned width = min_code_size + 1; width < max_code_width; ++width) {
      bits -= std::min<std::uint64_t>(codes, (1U << width) - end());
    }
    return bits;
  }
};

}  // namespace gifsnug::lzw

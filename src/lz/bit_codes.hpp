// Codes for whole numbers, over a stream of bits that fills each byte from its low end.
#pragma once

#include <bit>
#include <cstdint>
#include <gifsnug/error.hpp>
#include <gifsnug/stream.hpp>
#include <span>
#include <utility>

#include "lzw/bit_writer.hpp"

namespace gifsnug::lz {

/// Enough bits for any value below `count`.
inline int bits_for(std::uint32_t count) { return std::bit_width(count - 1); }

/// Truncated binary writes this many of `count` values with one bit fewer than bits_for().
inline std::uint32_t short_codes(std::uint32_t count) {
  return (std::uint64_t{1} << bits_for(count)) - count;
}

class CodeWriter {
 public:
  /// `width` is at most 32.
  void bits(std::uint32_t value, int width) { writer_.put(value, width); }

  /// Truncated binary, for a value below `count`.
  void bounded(std::uint32_t value, std::uint32_t count) {
    if (count == 1) return;
    const std::uint32_t spare = short_codes(count);
    if (value < spare) return bits(value, bits_for(count) - 1);
    bits((value + spare) >> 1, bits_for(count) - 1);
    bits((value + spare) & 1, 1);
  }

  /// Elias gamma of `value` + 1.
  void gamma(std::uint32_t value) {
    const int width = std::bit_width(value + 1) - 1;
    bits(1U << width, width + 1);
    bits(value + 1 - (1U << width), width);
  }

  Bytes finish() && { return std::move(writer_).finish(); }

 private:
  lzw::BitWriter writer_;
};

/// The mirror of CodeWriter. Reading past the end throws ErrorCode::truncated.
class CodeReader {
 public:
  explicit CodeReader(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  [[nodiscard]] bool has(std::size_t width) const {
    return (bytes_.size() - next_) * 8 + held_ >= width;
  }

  std::uint32_t bits(int width) {
    for (; held_ < width; held_ += 8) {
      if (next_ == bytes_.size()) throw Error(ErrorCode::truncated, "the stream ends early", next_);
      buffer_ |= std::uint64_t{bytes_[next_++]} << held_;
    }
    const std::uint32_t value = buffer_ & ((std::uint64_t{1} << width) - 1);
    buffer_ >>= width;
    held_ -= width;
    return value;
  }

  std::uint32_t bounded(std::uint32_t count) {
    if (count == 1) return 0;
    const std::uint32_t spare = short_codes(count);
    const std::uint32_t high = bits(bits_for(count) - 1);
    return high < spare ? high : (high << 1 | bits(1)) - spare;
  }

  std::uint32_t gamma() {
    int width = 0;
    while (bits(1) == 0) {
      if (++width == 32) refuse("a number is too large");
    }
    return (1U << width) + bits(width) - 1;
  }

  [[noreturn]] void refuse(const char* message) const {
    throw Error(ErrorCode::malformed, message, next_);
  }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
  std::uint64_t buffer_ = 0;
  int held_ = 0;
};

}  // namespace gifsnug::lz

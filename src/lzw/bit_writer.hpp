// Packs values into bytes, least significant bit first.
#pragma once

#include <cstdint>
#include <gifsnug/stream.hpp>
#include <span>
#include <utility>

#include "base/little_endian.hpp"

namespace gifsnug::lzw {

class BitWriter {
 public:
  /// `value` must fit in `width` bits, and `width` be at most 56.
  void put(std::uint64_t value, unsigned width) {
    make_room(0);
    append(cursor_, bytes_.data(), value, width);
  }

  /// `width` is at most 14, so that four values go in at once.
  void put_all(std::span<const std::uint16_t> values, unsigned width) {
    make_room(values.size_bytes());
    Cursor cursor = cursor_;  // A copy cannot alias the bytes.
    std::uint8_t* const bytes = bytes_.data();
    std::size_t i = 0;
    for (; i + 4 <= values.size(); i += 4) {
      const std::uint64_t low = values[i] | unsigned{values[i + 1]} << width;
      const std::uint64_t high = values[i + 2] | unsigned{values[i + 3]} << width;
      append(cursor, bytes, low | high << 2 * width, 4 * width);
    }
    for (; i < values.size(); ++i) append(cursor, bytes, values[i], width);
    cursor_ = cursor;
  }

  void reserve(std::size_t bytes) { bytes_.reserve(bytes); }

  /// The last byte is padded with zeros.
  Bytes finish() && {
    bytes_.resize(cursor_.size + (cursor_.pending_bits != 0 ? 1 : 0));
    return std::move(bytes_);
  }

 private:
  struct Cursor {
    std::size_t size = 0;
    std::uint64_t pending = 0;
    unsigned pending_bits = 0;
  };

  void make_room(std::size_t bytes) {
    // Growing in steps spares put() a call for each value.
    constexpr std::size_t step = 256;
    const std::size_t needed = cursor_.size + bytes + sizeof cursor_.pending;
    if (needed > bytes_.size()) bytes_.resize(needed + step);
  }

  /// Storing a whole word each time, and keeping only the full bytes, needs no branch.
  static void append(Cursor& cursor, std::uint8_t* bytes, std::uint64_t value, unsigned width) {
    const std::uint64_t pending = cursor.pending | value << cursor.pending_bits;
    const unsigned bits = cursor.pending_bits + width;
    std::uint8_t* const place = bytes + cursor.size;
    cursor = {cursor.size + bits / 8, pending >> (bits & ~7U), bits % 8};
    store_little_endian(place, pending);
  }

  Bytes bytes_;
  Cursor cursor_;
};

}  // namespace gifsnug::lzw

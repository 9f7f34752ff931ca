// Packs values into bytes, least significant bit first.
#pragma once

#include <cstdint>
#include <gifsnug/stream.hpp>
#include <utility>

#include "base/little_endian.hpp"

namespace gifsnug::lzw {

class BitWriter {
 public:
  /// `value` must fit in `width` bits, and `width` be at most 56.
  void put(std::uint64_t value, unsigned width) {
    if (size_ + sizeof pending_ > bytes_.size()) bytes_.resize(2 * size_ + sizeof pending_);
    // Storing a whole word each time, and keeping only the full bytes, needs no branch.
    const std::uint64_t pending = pending_ | value << pending_bits_;
    const unsigned bits = pending_bits_ + width;
    std::uint8_t* const place = bytes_.data() + size_;
    size_ += bits / 8;
    pending_ = pending >> (bits & ~7U);
    pending_bits_ = bits % 8;
    store_little_endian(place, pending);
  }

  void reserve(std::size_t bytes) { bytes_.resize(size_ + bytes + sizeof pending_); }

  /// The last byte is padded with zeros.
  Bytes finish() && {
    bytes_.resize(size_ + (pending_bits_ != 0 ? 1 : 0));
    return std::move(bytes_);
  }

 private:
  Bytes bytes_;
  std::size_t size_ = 0;
  std::uint64_t pending_ = 0;
  unsigned pending_bits_ = 0;
};

}  // namespace gifsnug::lzw

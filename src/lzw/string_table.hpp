// The exact parser's dictionary: finds the longest known string at a place in the input.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "base/little_endian.hpp"
#include "lzw/code_width.hpp"

namespace gifsnug::lzw {

/// A hash table of (prefix code, symbol) pairs. A pair's slot comes from a hash of its whole
/// string rather than of the pair, so the next slot's address never waits for this slot's load.
class StringTable {
 public:
  struct Match {
    const std::uint8_t* end;
    unsigned code;
    /// Of the string with the symbol at `end` added, and the free slot for that string.
    std::uint32_t longer_hash;
    std::uint32_t slot;
  };

  void clear() {
    slots_.fill(0);
    for (const std::uint8_t symbol : symbols_with_runs_) runs_[symbol].clear();
    symbols_with_runs_.clear();
  }

  /// The longest known string that starts at `at` and stays before `limit`.
  [[nodiscard]] Match longest(const std::uint8_t* at, const std::uint8_t* limit) const {
    unsigned code = *at;
    std::uint32_t hash = extended(0, code);
    if (starts_with_run(at, limit) && !runs_[code].empty()) [[unlikely]] {
      const std::vector<Run>& runs = runs_[code];
      const std::size_t longest_known = runs.size() + 1;
      const std::size_t length = run_length(at, std::min<std::size_t>(limit - at, longest_known));
      code = runs[length - 2].code;
      hash = runs[length - 2].hash;
      at += length - 1;
    }
    while (++at != limit) {
      hash = extended(hash, *at);
      const std::uint32_t key = key_of(code, *at);
      std::uint32_t slot = hash >> (32 - slot_bits);
      while ((slots_[slot] ^ key) >= code_count) {
        if (slots_[slot] == 0) return {at, code, hash, slot};
        slot = (slot + 1) % slots_.size();
      }
      // An empty slot also passes for the pair (0, 0); no entry has code 0.
      if (slots_[slot] == 0) [[unlikely]]
        return {at, code, hash, slot};
      code = slots_[slot] % code_count;
    }
    return {at, code, 0, 0};
  }

  /// Adds the match that began at `start`, with the symbol behind it, as `code`. The table must
  /// not have changed since the match was found.
  void add(const std::uint8_t* start, const Match& match, unsigned code) {
    const std::uint8_t symbol = *match.end;
    slots_[match.slot] = key_of(match.code, symbol) | code;
    if (symbol != *start) return;
    std::vector<Run>& runs = runs_[symbol];
    if (match.code != (runs.empty() ? symbol : runs.back().code)) return;
    if (runs.empty()) symbols_with_runs_.push_back(symbol);
    runs.push_back({match.longer_hash, code});
  }

 private:
  /// At most an eighth full, so that a probe seldom meets another string.
  static constexpr unsigned slot_bits = 15;
  static constexpr std::size_t word = sizeof(std::uint64_t);
  static constexpr std::uint64_t every_byte = 0x0101010101010101U;

  struct Run {
    std::uint32_t hash;
    unsigned code;
  };

  static std::uint32_t extended(std::uint32_t hash, unsigned symbol) {
    constexpr std::uint32_t golden_ratio = 0x9E3779B1;
    return (hash + symbol + 1) * golden_ratio;
  }

  static std::uint32_t key_of(unsigned prefix, unsigned symbol) {
    return (prefix << 8 | symbol) << max_code_width;
  }

  static bool starts_with_run(const std::uint8_t* at, const std::uint8_t* limit) {
    return static_cast<std::size_t>(limit - at) >= word &&
           load_little_endian<std::uint64_t>(at) == *at * every_byte;
  }

  static std::size_t run_length(const std::uint8_t* at, std::size_t most) {
    std::size_t length = 0;
    for (; length + word <= most; length += word) {
      const std::uint64_t others =
          load_little_endian<std::uint64_t>(at + length) ^ *at * every_byte;
      if (others != 0) return length + std::countr_zero(others) / 8;
    }
    while (length < most && at[length] == *at) ++length;
    return length;
  }

  std::array<std::uint32_t, 1U << slot_bits> slots_;
  /// For each symbol, its known runs of length 2, 3 and so on. Flat areas jump along these.
  std::array<std::vector<Run>, max_symbols> runs_;
  std::vector<std::uint8_t> symbols_with_runs_;
};

}  // namespace gifsnug::lzw

// The exact parser's dictionary: finds the longest known string at a place in the input.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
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

  /// Readies the table for at most `symbols` symbols. A short input clears only a part of it.
  void clear(std::size_t symbols) {
    const unsigned bits = std::min<unsigned>(std::bit_width(symbols) + 3, max_slot_bits);
    shift_ = 32 - bits;
    keys_[0] = ~0U;
    std::fill_n(slots_.begin(), (1U << bits) + overflow_slots(symbols), 0);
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
      std::uint32_t slot = hash >> shift_;
      for (; keys_[slots_[slot]] != key; ++slot) {
        if (slots_[slot] == 0) return {at, code, hash, slot};
      }
      code = slots_[slot];
    }
    return {at, code, 0, 0};
  }

  /// Adds the match that began at `start`, with the symbol behind it, as `code`. The table must
  /// not have changed since the match was found.
  void add(const std::uint8_t* start, const Match& match, unsigned code) {
    const std::uint8_t symbol = *match.end;
    slots_[match.slot] = static_cast<Code>(code);
    keys_[code] = key_of(match.code, symbol);
    if (symbol != *start) return;
    std::vector<Run>& runs = runs_[symbol];
    if (match.code != (runs.empty() ? symbol : runs.back().code)) return;
    if (runs.empty()) symbols_with_runs_.push_back(symbol);
    runs.push_back({match.longer_hash, code});
  }

  /// What repeated longest() and add() would do from an empty table, until `codes` is full or the
  /// symbols run out, for input whose phrases are short. There the end of a phrase cannot be
  /// predicted, so this loop takes one symbol a turn without a branch, and fetches the slots for
  /// both outcomes ahead. Returns how many codes it wrote, and moves `start` behind them.
  /// The table is of no use afterwards.
  std::size_t parse_short_phrases(const std::uint8_t*& start, const std::uint8_t* limit,
                                  unsigned first_entry, std::span<Code> codes) {
    const std::uint8_t* at = start + 1;
    const unsigned shift = shift_;
    std::uint32_t code = *start;
    std::size_t count = 0;
    if (at != limit) {
      std::uint32_t hash = extended(extended(0, code), *at);
      std::uint32_t found = slots_[hash >> shift];
      for (;;) {
        const std::uint32_t symbol = *at;
        const std::uint32_t key = key_of(code, symbol);
        std::uint32_t slot = hash >> shift;
        // Neither empty nor this pair, tested as one so that the branch is rare.
        while (((keys_[found] ^ key) & mask_if_set(found)) != 0)
          [[unlikely]] found = slots_[++slot];
        const std::uint32_t hit = mask_if_set(found);
        const std::uint32_t entry = first_entry + static_cast<std::uint32_t>(count);
        slots_[slot] = static_cast<Code>(choose(hit, found, entry));
        keys_[entry] = key;
        codes[count] = static_cast<Code>(code);
        count += 1 + hit;
        if (count == codes.size()) {
          start = at;
          return count;
        }
        code = choose(hit, found, symbol);
        if (++at == limit) break;
        const std::uint32_t longer = extended(hash, *at);
        const std::uint32_t fresh = extended(extended(0, symbol), *at);
        found = choose(hit, slots_[longer >> shift], slots_[fresh >> shift]);
        hash = choose(hit, longer, fresh);
      }
    }
    codes[count] = static_cast<Code>(code);
    start = limit;
    return count + 1;
  }

 private:
  /// At most an eighth full, so that a probe seldom meets another string.
  static constexpr unsigned max_slot_bits = 15;
  /// Probes run on past the last slot instead of wrapping, at most by one for each entry.
  static constexpr std::size_t overflow_slots(std::size_t symbols) {
    return std::min<std::size_t>(symbols, code_count);
  }
  static constexpr std::size_t word = sizeof(std::uint64_t);
  static constexpr std::uint64_t every_byte = 0x0101010101010101U;

  struct Run {
    std::uint32_t hash;
    unsigned code;
  };

  /// Random numbers for the symbols do the mixing, off the chain from one hash to the next.
  static constexpr std::array<std::uint32_t, max_symbols> symbol_hashes = [] {
    std::array<std::uint32_t, max_symbols> hashes{};
    std::uint64_t state = 1;
    for (std::uint32_t& hash : hashes) {
      state = state * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
      hash = static_cast<std::uint32_t>(state >> 32);
    }
    return hashes;
  }();

  static std::uint32_t extended(std::uint32_t hash, unsigned symbol) {
    return hash * 9 + symbol_hashes[symbol];
  }

  static std::uint32_t mask_if_set(std::uint32_t code) {
    return static_cast<std::uint32_t>(-static_cast<std::int32_t>(code) >> 31);
  }

  /// By a mask, which compilers do not turn back into a branch.
  static std::uint32_t choose(std::uint32_t mask, std::uint32_t if_set, std::uint32_t if_clear) {
    return if_clear ^ ((if_set ^ if_clear) & mask);
  }

  static std::uint32_t key_of(unsigned prefix, unsigned symbol) { return prefix << 8 | symbol; }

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

  unsigned shift_;
  /// Codes, or 0, which no entry has. Two bytes each keep most of the table in the nearest cache.
  std::array<Code, (1U << max_slot_bits) + code_count> slots_;
  /// Each entry's pair. That of code 0 matches none.
  std::array<std::uint32_t, code_count> keys_;
  /// For each symbol, its known runs of length 2, 3 and so on. Flat areas jump along these.
  std::array<std::vector<Run>, max_symbols> runs_;
  std::vector<std::uint8_t> symbols_with_runs_;
};

}  // namespace gifsnug::lzw

// Canonical Huffman codes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lz/bit_codes.hpp"

namespace gifsnug::lz {

class HuffmanCode {
 public:
  /// The best code for symbols that occur `counts` times.
  static HuffmanCode for_counts(std::span<const std::uint32_t> counts);
  static HuffmanCode read_table(std::size_t symbols, CodeReader& in);

  void write_table(CodeWriter& out) const;
  /// `symbol` must have had a count.
  void write(std::uint32_t symbol, CodeWriter& out) const;
  std::uint32_t read(CodeReader& in) const;

 private:
  explicit HuffmanCode(std::vector<int> lengths);

  /// By symbol. A length of 0 means that the symbol has no code.
  std::vector<int> lengths_;
  std::vector<std::uint64_t> codes_;
  /// By length: its symbols, whose codes are consecutive.
  std::vector<std::vector<std::uint32_t>> symbols_;
};

}  // namespace gifsnug::lz

// Parses symbols into phrases that spell them exactly.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "lzw/code_stream.hpp"
#include "lzw/string_table.hpp"

namespace gifsnug::lzw {

/// When a phrase shorter than the longest is taken, so that the two next phrases reach further.
/// That costs nothing once the dictionary is full. Before, it wastes an entry on a known string.
struct Flexibility {
  /// How many shorter lengths are tried; 0 is the greedy parse.
  unsigned lengths = 0;
  /// The symbols that it must gain while the dictionary grows; 0 means never.
  unsigned growing_gain = 0;
  /// The part of the dictionary's growth, in phrases, that stays greedy all the same.
  unsigned greedy_phrases = 0;
  /// Added to `growing_gain`, in eighths of the longest phrase's length. The entry that is lost
  /// would have been that long, so in flat drawings a gain of a symbol or two does not pay for it.
  unsigned gain_eighths = 0;
};

/// Parses one segment at a time.
class ExactParser {
 public:
  explicit ExactParser(CodeSpace space)
      : space_(space), table_(std::make_unique_for_overwrite<StringTable>()) {}

  /// Starts with an empty dictionary and calls `take(code, end)` for each phrase, with the index
  /// behind it, until the symbols run out or that returns false.
  template <class Take>
  void parse(std::span<const std::uint8_t> symbols, const Flexibility& flexibility, Take take) {
    StringTable& table = *table_;
    table.clear(symbols.size());
    const std::uint8_t* at = symbols.data();
    const std::uint8_t* const limit = at + symbols.size();
    const unsigned first_flexible =
        flexibility.growing_gain == 0
            ? code_count
            : std::min(space_.first_entry() + flexibility.greedy_phrases, code_count);
    for (unsigned entry = space_.first_entry();; entry += entry < code_count ? 1 : 0) {
      StringTable::Match match = table.longest(at, limit);
      const std::uint8_t* end = match.end;
      if (flexibility.lengths != 0 && entry >= first_flexible) {
        const auto length = static_cast<unsigned>(match.end - at);
        const unsigned gain = entry < code_count
                                  ? flexibility.growing_gain + length * flexibility.gain_eighths / 8
                                  : 1;
        end = best_end(at, match.end, limit, flexibility.lengths, gain);
      }
      if (end != match.end) {
        match = table.longest(at, end);
      } else if (entry < code_count && end != limit) {
        table.add(at, match, entry);
      }
      at = end;
      if (!take(static_cast<Code>(match.code), static_cast<std::size_t>(at - symbols.data())) ||
          at == limit) {
        return;
      }
    }
  }

  /// Codes all the symbols, and clears whenever a segment has `max_phrases`.
  Segments parse_all(std::span<const std::uint8_t> symbols, const Flexibility& flexibility,
                     std::size_t max_phrases);

 private:
  const std::uint8_t* best_end(const std::uint8_t* start, const std::uint8_t* longest,
                               const std::uint8_t* limit, unsigned lengths, unsigned gain) const;

  CodeSpace space_;
  std::unique_ptr<StringTable> table_;
};

}  // namespace gifsnug::lzw

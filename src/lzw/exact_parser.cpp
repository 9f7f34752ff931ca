#include "lzw/exact_parser.hpp"

#include <cstring>

namespace gifsnug::lzw {

namespace {

/// Whether long runs make up a third of what comes next. Jumping along them is then quickest.
bool has_many_runs(std::span<const std::uint8_t> symbols) {
  constexpr std::size_t word = sizeof(std::uint64_t);
  // About what a dictionary of short phrases spans.
  constexpr std::size_t span = 16'384;
  constexpr std::size_t step = 8 * word + 1;
  std::size_t samples = 0;
  std::size_t runs = 0;
  for (std::size_t i = 0; i + 2 * word <= std::min(symbols.size(), span); i += step, ++samples) {
    runs += std::memcmp(&symbols[i], &symbols[i + 1], 2 * word - 1) == 0 ? 1 : 0;
  }
  return 3 * runs > samples;
}

}  // namespace

Segments ExactParser::parse_all(std::span<const std::uint8_t> symbols,
                                const Flexibility& flexibility, std::size_t max_phrases) {
  Segments segments;
  while (!symbols.empty()) {
    Segment& segment = segments.emplace_back();
    if (flexibility.lengths == 0 && max_phrases < code_count && !has_many_runs(symbols)) {
      segment.resize(std::min(symbols.size(), max_phrases));
      const std::uint8_t* at = symbols.data();
      table_->clear(symbols.size());
      segment.resize(
          table_->parse_short_phrases(at, at + symbols.size(), space_.first_entry(), segment));
      symbols = symbols.subspan(at - symbols.data());
      continue;
    }
    segment.reserve(std::min<std::size_t>(symbols.size(), code_count));
    std::size_t parsed = 0;
    parse(symbols, flexibility, [&](Code code, std::size_t end) {
      segment.push_back(code);
      parsed = end;
      return segment.size() < max_phrases;
    });
    symbols = symbols.subspan(parsed);
  }
  return segments;
}

const std::uint8_t* ExactParser::best_end(const std::uint8_t* start, const std::uint8_t* longest,
                                          const std::uint8_t* limit, unsigned lengths,
                                          unsigned gain) const {
  if (longest == limit || longest - start == 1) return longest;
  const std::uint8_t* best = longest;
  std::ptrdiff_t reach_to_beat = table_->longest(longest, limit).end - start + gain - 1;
  for (const std::uint8_t* end = longest - 1; end != start && lengths != 0; --end, --lengths) {
    const std::ptrdiff_t reach = table_->longest(end, limit).end - start;
    if (reach > reach_to_beat) {
      best = end;
      reach_to_beat = reach;
    }
  }
  return best;
}

}  // namespace gifsnug::lzw

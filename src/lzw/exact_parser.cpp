#include "lzw/exact_parser.hpp"

namespace gifsnug::lzw {

Segments ExactParser::parse_all(std::span<const std::uint8_t> symbols,
                                const Flexibility& flexibility, std::size_t max_phrases) {
  Segments segments;
  while (!symbols.empty()) {
    Segment& segment = segments.emplace_back();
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

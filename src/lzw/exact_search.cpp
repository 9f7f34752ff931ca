#include "lzw/exact_search.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <vector>

#include "lzw/clear_planner.hpp"
#include "lzw/exact_parser.hpp"

namespace gifsnug::lzw {
namespace {

constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

/// Shorter lengths than this almost never reach further.
constexpr unsigned flexible_lengths = 4;

/// A few milliseconds of work, beside which even a callback into Python is cheap.
constexpr unsigned parses_per_heartbeat = 64;

/// What to do with the pixels that may be either painted or skipped.
enum class Spelling { painted, skipped, mostly_skipped, mostly_painted };

bool is_mixed(Spelling spelling) { return spelling >= Spelling::mostly_skipped; }

std::span<const std::uint8_t> symbols_of(const ExactText& text, Spelling spelling) {
  return spelling == Spelling::painted ? text.symbols : text.skipped;
}

/// One segment, as ExactParser::parse(). A mixed spelling is always greedy.
template <class Take>
void parse_segment(const ExactText& text, Spelling spelling, CodeSpace space,
                   const Flexibility& flexibility, Take take) {
  if (is_mixed(spelling))
    return SkipParser(space, spelling == Spelling::mostly_skipped).parse(text, take);
  ExactParser(space).parse(symbols_of(text, spelling), flexibility, take);
}

struct Parse {
  Spelling spelling;
  Segments segments{};
  /// The start, and the ends of every so many phrases.
  std::vector<std::size_t> checkpoints{0};
  std::uint64_t bits = 0;
};

/// Clears after `max_phrases`. `spacing` is that of the checkpoints.
Parse parse_whole(const ExactText& text, Spelling spelling, CodeSpace space,
                  const Flexibility& flexibility, std::size_t max_phrases,
                  std::size_t spacing = unlimited) {
  Parse parse{spelling};
  if (spacing == unlimited && !is_mixed(spelling)) {
    parse.segments =
        ExactParser(space).parse_all(symbols_of(text, spelling), flexibility, max_phrases);
    parse.checkpoints.push_back(text.size());
  }
  while (parse.checkpoints.back() < text.size()) {
    const std::size_t start = parse.checkpoints.back();
    Segment& segment = parse.segments.emplace_back();
    segment.reserve(std::min<std::size_t>(text.size() - start, code_count));
    std::size_t next = std::min(spacing, max_phrases);
    parse_segment(text.part(start, text.size()), spelling, space, flexibility,
                  [&](Code code, std::size_t end) {
                    segment.push_back(code);
                    if (segment.size() == next || start + end == text.size()) {
                      parse.checkpoints.push_back(start + end);
                      next += std::min(spacing, max_phrases - next);
                    }
                    return segment.size() < max_phrases;
                  });
  }
  parse.bits = packed_bits(parse.segments, space);
  return parse;
}

std::vector<double> price_in_bits(const ExactText& text, Spelling spelling, CodeSpace space,
                                  std::span<const std::size_t> checkpoints,
                                  std::size_t max_phrases) {
  // One shorter length finds most of what a full dictionary offers, at half the time.
  const Flexibility flexibility{max_phrases > code_count ? 1U : 0U};
  const std::size_t start = checkpoints.front();
  std::vector<double> bits;
  auto next = checkpoints.begin() + 1;
  std::size_t phrases = 0;
  parse_segment(text.part(start, text.size()), spelling, space, flexibility,
                [&](Code, std::size_t end) {
                  ++phrases;
                  // A checkpoint inside a phrase cuts it short; every prefix of a phrase is one
                  // too.
                  for (; next != checkpoints.end() && *next <= start + end; ++next) {
                    bits.push_back(static_cast<double>(space.segment_bits(phrases)));
                  }
                  return phrases < max_phrases;
                });
  return bits;
}

/// No rule says when leaving the greedy parse pays, so a range of them is tried.
Flexibility trial_flexibility(unsigned trial) {
  // Each is a gain in symbols and in eighths of the phrase. The first two complement each other.
  constexpr std::array<std::array<unsigned, 2>, 5> gains{{{2, 1}, {1, 0}, {3, 0}, {2, 0}, {4, 0}}};
  const auto [symbols, eighths] = gains[trial % gains.size()];
  const unsigned round = trial / gains.size();
  // Multiples of the golden ratio spread evenly over the dictionary's growth.
  constexpr unsigned golden_step = 2531;
  return {flexible_lengths, symbols, round * golden_step % code_count, eighths};
}

std::vector<Spelling> spellings_to_try(const ExactText& text, const ExactEffort& effort) {
  if (text.skipped.empty() || std::ranges::equal(text.symbols, text.skipped))
    return {Spelling::painted};
  std::vector all{Spelling::skipped, Spelling::painted, Spelling::mostly_skipped,
                  Spelling::mostly_painted};
  all.resize(2 + effort.mixtures);
  return all;
}

/// `close` are the spellings that did nearly as well as the best over the whole text, best first.
Segments parse_between_clears(const ExactText& text, std::span<const Spelling> close,
                              const ExactGoal& goal, const std::function<void()>& count_parse) {
  const std::size_t max_phrases = goal.deferred_clear ? unlimited : goal.space.phrases_to_fill();
  Parse best{close[0], {}, {}, std::numeric_limits<std::uint64_t>::max()};
  const auto consider = [&](Spelling spelling, const Flexibility& flexibility) {
    count_parse();
    Parse other = parse_whole(text, spelling, goal.space, flexibility, max_phrases);
    if (other.bits < best.bits) best = std::move(other);
  };
  for (const Spelling spelling : close)
    consider(spelling, {goal.deferred_clear ? flexible_lengths : 0});
  const auto unmixed = std::find_if_not(close.begin(), close.end(), is_mixed);
  for (unsigned trial = 0; unmixed != close.end() && trial < goal.effort.flexible_trials; ++trial) {
    consider(is_mixed(best.spelling) ? *unmixed : best.spelling, trial_flexibility(trial));
  }
  return std::move(best.segments);
}

}  // namespace

Segments parse_exact(const ExactText& text, const ExactGoal& goal, ThreadPool& pool) {
  const CodeSpace space = goal.space;
  const bool searches = goal.effort.clear_search != 0 || goal.deferred_clear;
  const ClearSearch search(space, goal.effort.clear_search, goal.deferred_clear);
  const std::vector<Spelling> spellings = spellings_to_try(text, goal.effort);
  std::vector<Parse> greedy(spellings.size());
  pool.for_each(greedy.size(), [&](std::size_t i) {
    greedy[i] = parse_whole(text, spellings[i], space, {}, space.phrases_to_fill(),
                            searches ? search.phrases_between_checkpoints() : unlimited);
  });
  std::stable_sort(greedy.begin(), greedy.end(),
                   [](const Parse& a, const Parse& b) { return a.bits < b.bits; });
  Parse& best = greedy[0];
  // The rest of the search seldom gains more than this share.
  constexpr std::uint64_t gain_divisor = 16;
  if (!searches ||
      (!goal.deferred_clear && best.bits - best.bits / gain_divisor > goal.bits_to_beat))
    return std::move(best.segments);

  // A spelling that is this share behind overall still wins some segments.
  constexpr std::uint64_t close_divisor = 32;
  std::vector<Spelling> close;
  for (const Parse& parse : greedy) {
    if (parse.bits <= best.bits + best.bits / close_divisor) close.push_back(parse.spelling);
  }
  std::atomic<unsigned> parses = 0;
  const std::function<void()> count_parse = [&] {
    if (++parses % parses_per_heartbeat == 0 && goal.heartbeat) goal.heartbeat();
  };
  const SegmentPricer price = [&](std::span<const std::size_t> checkpoints,
                                  std::size_t max_phrases) {
    count_parse();
    return price_in_bits(text, best.spelling, space, checkpoints, max_phrases);
  };
  const std::vector<std::size_t> cuts = best.checkpoints.size() <= 2
                                            ? best.checkpoints
                                            : plan_clears(best.checkpoints, search, price, pool);
  std::vector<Segments> parts(cuts.size() - 1);
  pool.for_each(parts.size(), [&](std::size_t i) {
    parts[i] = parse_between_clears(text.part(cuts[i], cuts[i + 1]), close, goal, count_parse);
  });
  Segments planned = joined(std::move(parts));
  return std::move(packed_bits(planned, space) < best.bits ? planned : best.segments);
}

}  // namespace gifsnug::lzw

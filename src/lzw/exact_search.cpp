#include "lzw/exact_search.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "base/tune.hpp"
#include "lzw/exact_parser.hpp"

namespace gifsnug::lzw {
namespace {

using Symbols = std::span<const std::uint8_t>;

constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

/// Shorter lengths than this almost never reach further.
constexpr unsigned flexible_lengths = 4;

/// The places where a clear may go: every so many phrases of the greedy parse, so they are dense
/// where the bits are. The first is 0, the last is the end, and the greedy clears are among them.
struct Stations {
  std::vector<std::size_t> positions{0};
  /// How many stations one greedy dictionary spans.
  std::size_t per_dictionary;
};

Stations place_stations(Symbols symbols, CodeSpace space, std::size_t per_dictionary) {
  Stations stations{.per_dictionary = per_dictionary};
  const std::size_t full = space.phrases_to_fill();
  const std::size_t spacing = (full + per_dictionary - 1) / per_dictionary;
  ExactParser parser(space);
  while (stations.positions.back() < symbols.size()) {
    const std::size_t start = stations.positions.back();
    std::size_t phrases = 0;
    std::size_t next = spacing;
    parser.parse(symbols.subspan(start), {}, [&](Code, std::size_t end) {
      if (++phrases == next || start + end == symbols.size()) {
        stations.positions.push_back(start + end);
        next = std::min(next + spacing, full);
      }
      return phrases < full;
    });
  }
  return stations;
}

/// The shortest path through the stations, where a step is a segment.
class ClearPlanner {
 public:
  ClearPlanner(Symbols symbols, CodeSpace space, unsigned search, bool deferred_clear)
      : symbols_(symbols),
        space_(space),
        deferred_clear_(deferred_clear),
        stations_(place_stations(symbols, space,
                                 std::max<std::size_t>(1, deferred_clear ? search / 2 : search))),
        best_(stations_.positions.size()) {}

  /// The first symbol of each segment, and the end.
  std::vector<std::size_t> plan(ThreadPool& pool) {
    // Steps are priced in parallel, a batch at a time so that few prices are held.
    constexpr std::size_t pieces_per_batch = 64;
    const std::size_t starts = best_.size() - 1;
    const std::size_t per_piece = std::clamp<std::size_t>(starts / pieces_per_batch, 4, 32);
    best_[0].bits = 0;
    for (std::size_t first = 0; first < starts; first += pieces_per_batch * per_piece) {
      std::vector<std::vector<std::uint64_t>> prices(
          std::min(pieces_per_batch * per_piece, starts - first));
      pool.for_each((prices.size() + per_piece - 1) / per_piece, [&](std::size_t piece) {
        ExactParser parser(space_);
        const std::size_t end = std::min((piece + 1) * per_piece, prices.size());
        for (std::size_t i = piece * per_piece; i < end; ++i) prices[i] = price(parser, first + i);
      });
      for (std::size_t i = 0; i < prices.size(); ++i) relax(first + i, prices[i]);
    }
    std::vector<std::size_t> cuts{symbols_.size()};
    for (std::size_t station = starts; station != 0;) {
      station = best_[station].from;
      cuts.push_back(stations_.positions[station]);
    }
    std::reverse(cuts.begin(), cuts.end());
    return cuts;
  }

 private:
  struct Arrival {
    std::uint64_t bits = std::numeric_limits<std::uint64_t>::max();
    std::size_t from = 0;
  };

  /// A kept dictionary goes stale, so most tries stop after a few times its growth. One try in
  /// each dictionary's span goes much further, for pictures that never change their nature.
  [[nodiscard]] std::size_t reach_in_phrases(std::size_t station) const {
    constexpr std::size_t usual_reach = 3;
    constexpr std::size_t long_reach = 16;
    if (!deferred_clear_) return space_.phrases_to_fill();
    return code_count * (station % stations_.per_dictionary == 0 ? long_reach : usual_reach);
  }

  /// The bits of one segment from `station` to each of the following ones that it reaches.
  std::vector<std::uint64_t> price(ExactParser& parser, std::size_t station) const {
    const std::size_t start = stations_.positions[station];
    const std::size_t reach = reach_in_phrases(station);
    std::vector<std::uint64_t> bits;
    auto next = stations_.positions.begin() + station + 1;
    std::size_t phrases = 0;
    const Flexibility flexibility{deferred_clear_ ? (unsigned)TUNE(planflex, 1) : 0};
    parser.parse(symbols_.subspan(start), flexibility, [&](Code, std::size_t end) {
      ++phrases;
      // A station inside a phrase cuts it short; every prefix of a phrase is one too.
      for (; next != stations_.positions.end() && *next <= start + end; ++next) {
        bits.push_back(space_.segment_bits(phrases));
      }
      return phrases < reach;
    });
    return bits;
  }

  void relax(std::size_t station, const std::vector<std::uint64_t>& prices) {
    if (best_[station].bits == Arrival{}.bits) return;
    for (std::size_t i = 0; i < prices.size(); ++i) {
      Arrival& arrival = best_[station + 1 + i];
      const std::uint64_t bits = best_[station].bits + prices[i];
      if (bits < arrival.bits) arrival = {bits, station};
    }
  }

  Symbols symbols_;
  CodeSpace space_;
  bool deferred_clear_;
  Stations stations_;
  std::vector<Arrival> best_;
};

/// No rule says when leaving the greedy parse pays, so a range of them is tried.
Flexibility trial_flexibility(unsigned trial) {
  constexpr std::array<unsigned, 4> gains{2, 1, 3, 4};
  const unsigned round = trial / gains.size();
  // Multiples of the golden ratio spread evenly over the dictionary's growth.
  constexpr unsigned golden_step = 2531;
  return {flexible_lengths, gains[trial % gains.size()], round * golden_step % code_count};
}

Segments parse_between_clears(Symbols symbols, CodeSpace space, unsigned trials,
                              bool deferred_clear) {
  const std::size_t max_phrases = deferred_clear ? unlimited : space.phrases_to_fill();
  ExactParser parser(space);
  Segments best = parser.parse_all(symbols, {deferred_clear ? flexible_lengths : 0}, max_phrases);
  for (unsigned trial = 0; trial < trials; ++trial) {
    Segments other = parser.parse_all(symbols, trial_flexibility(trial), max_phrases);
    if (packed_bits(other, space) < packed_bits(best, space)) best = std::move(other);
  }
  return best;
}

}  // namespace

Segments parse_exact(Symbols symbols, CodeSpace space, const ExactEffort& effort,
                     bool deferred_clear, ThreadPool& pool) {
  if (effort.clear_search == 0 && !deferred_clear) {
    return ExactParser(space).parse_all(symbols, {}, space.phrases_to_fill());
  }
  const std::vector<std::size_t> cuts =
      ClearPlanner(symbols, space, effort.clear_search, deferred_clear).plan(pool);
  std::vector<Segments> parts(cuts.size() - 1);
  pool.for_each(parts.size(), [&](std::size_t i) {
    parts[i] = parse_between_clears(symbols.subspan(cuts[i], cuts[i + 1] - cuts[i]), space,
                                    effort.flexible_trials, deferred_clear);
  });
  return joined(std::move(parts));
}

}  // namespace gifsnug::lzw

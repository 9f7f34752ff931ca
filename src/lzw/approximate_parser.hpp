// Parses pixels into phrases that are close enough. One parser serves the bound, the quality
// dial and frame differencing: they differ only in the goals that they give it.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>

#include "lzw/code_stream.hpp"
#include "lzw/goal.hpp"
#include "lzw/phrase_search.hpp"

namespace gifsnug::lzw {

/// The shares of a pixel's error that go to others, per coordinate. Minimising what is left
/// after this feedback is the same as minimising an error whose low frequencies count more.
struct Diffusion {
  static constexpr std::size_t reach = 2;

  Tone right{};
  /// From `reach` pixels to the left to as many to the right.
  std::array<Tone, 2 * reach + 1> below{};
};

/// All but the first are in multiples of what one pixel is worth.
struct Prices {
  /// For Worth.
  float half_worth_length;
  /// For Beam.
  float margin;
  float patience;
  /// How much more than a phrase's best length another may cost, and still be followed.
  float doubt;
  /// What looking ahead must gain to overrule the phrase that is best by itself.
  float detour;
  /// What it costs to spend a dictionary entry on a string that has one: by the first symbol of
  /// the phrase in hand, and by cutting that phrase short.
  float waste;
  float detour_waste;
  /// What one bit is worth, for choices that are larger than a phrase.
  float bit;
};

struct Search {
  /// For Beam.
  unsigned roots;
  unsigned width;
  /// How many phrases past the one being chosen are looked at; 0 is greedy.
  unsigned lazy_depth;
  /// How many lengths of each are followed, and from how many roots.
  unsigned alternatives;
  unsigned lazy_roots;
};

struct ParseSettings {
  /// The weighted squared error that is accepted on one pixel to have a phrase cover it.
  float pixel_worth;
  Prices prices;
  Search search;
  Diffusion diffusion{};
};

/// How well a symbol's colour suited the pixels that it was given.
struct SymbolFit {
  /// The weighted sum of target minus colour.
  Tone pull{};
  Tone weights{};
  /// Whether a fixed pixel got it, whose colour must then stay as it is.
  bool pinned = false;

  SymbolFit& operator+=(const SymbolFit& other) {
    pull += other.pull;
    weights += other.weights;
    pinned |= other.pinned;
    return *this;
  }
};

struct ApproximateParse {
  Segments segments;
  /// Places where a clear could go, up to the end.
  std::vector<std::size_t> checkpoints;
  /// The sum of the pixels' errors, less their baselines.
  double error = 0;
  std::array<SymbolFit, max_symbols> fits{};
};

/// Writes the goals of one row.
using GoalSource = std::function<void(std::size_t row, std::span<Goal> goals)>;

struct ParseInput {
  /// Each run of the parser makes a source of its own, and threads may do so at once.
  std::function<GoalSource()> open_goals;
  std::size_t width;
  std::size_t height;
  const Alphabet& alphabet;
  CodeSpace space;
  const ParseSettings& settings;
};

/// Which pixels to parse, and how to divide the result.
struct Stretch {
  std::size_t start = 0;
  /// The dictionary is cleared after this many.
  std::size_t max_phrases;
  std::size_t phrases_between_checkpoints;
};

/// Parses as many pixels as `symbols` has room for, and writes there what the phrases spell.
ApproximateParse parse_approximate(const ParseInput& input, const Stretch& stretch,
                                   std::span<std::uint8_t> symbols);

/// A SegmentPricer, in error and bits together. It chooses the phrases that parse_approximate()
/// would, so its prices come true.
std::vector<double> price_approximate(const ParseInput& input,
                                      std::span<const std::size_t> checkpoints,
                                      std::size_t max_phrases);

}  // namespace gifsnug::lzw

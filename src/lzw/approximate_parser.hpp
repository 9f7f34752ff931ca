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
  static constexpr std::size_t rows = 2;
  static constexpr std::size_t reach = 2;

  Tone right{};
  std::array<std::array<Tone, 2 * reach + 1>, rows> below{};
};

struct ParseSettings {
  /// For Worth.
  float pixel_worth;
  float half_worth_length;
  Beam beam;
  /// How many phrases past the one being chosen are looked at; 0 is greedy.
  unsigned look_ahead = 0;
  /// How many lengths of each phrase are followed, if they cost at most `doubt` more than its best.
  unsigned alternatives = 1;
  float doubt = 0;
  Beam look_ahead_beam{};
  /// What it costs to spend a dictionary entry on a string that has one.
  float waste = 0;
  Diffusion diffusion{};
  /// The error that one bit is worth, for choices that are larger than a phrase.
  float bit_price = 0;
  /// The dictionary is cleared after this many phrases, or when it is full.
  std::size_t max_phrases = code_count;
  /// Instead, a full dictionary is kept while it beats the average since the last clear.
  bool keep_full_dictionary = false;
};

/// How well a symbol's colour suited the pixels that it was given.
struct SymbolFit {
  /// The weighted sum of target minus colour.
  Tone pull{};
  float weight = 0;
  /// Whether it was used under a limit, which moving the colour could break.
  bool pinned = false;
};

struct ApproximateParse {
  Segments segments;
  /// The sum of the pixels' errors, less their baselines.
  double error = 0;
  std::array<SymbolFit, max_symbols> fits{};
};

/// Writes the goals of one row. Rows are asked for in order, once each.
using GoalSource = std::function<void(std::size_t row, std::span<Goal> goals)>;

/// Fills `symbols`, which has whole rows of `width`, with what the phrases spell.
ApproximateParse parse_approximate(const GoalSource& source, std::size_t width,
                                   const Alphabet& alphabet, CodeSpace space,
                                   const ParseSettings& settings, std::span<std::uint8_t> symbols);

}  // namespace gifsnug::lzw

#include "lzw/phrase_search.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>

namespace gifsnug::lzw {

namespace {

/// Floats that are not negative sort as their bits do, so one integer minimum finds the place.
std::uint64_t ranked(float error, std::size_t place) {
  return std::uint64_t{std::bit_cast<std::uint32_t>(error)} << 32 | place;
}

}  // namespace

Alphabet::Alphabet(std::span<const Pixel> colors, std::optional<std::uint8_t> skip_symbol,
                   const ToneSpace& space)
    : skip(skip_symbol), table(tones_of(space, colors)) {
  for (std::size_t symbol = 0; symbol < colors.size(); ++symbol) {
    pixels[symbol] = colors[symbol];
    tones[symbol] = space.tone(colors[symbol]);
  }
  if (skip) table.offsets[*skip] = std::numeric_limits<float>::max();
}

PhraseSearch::PhraseSearch(const Trie& trie, const Alphabet& alphabet, const Worth& worth,
                           Tone carry_share)
    : trie_(trie),
      alphabet_(alphabet),
      worth_(worth),
      carry_share_(carry_share),
      skip_(alphabet.skip ? *alphabet.skip : max_symbols) {
  std::copy(alphabet.tones.begin(), alphabet.tones.end(), tones_.begin());
  std::copy(alphabet.pixels.begin(), alphabet.pixels.end(), pixels_.begin());
}

float PhraseSearch::true_baseline(const Goal& goal, Tone aim) const {
  const int nearest = nearest_color(alphabet_.table, aim);
  return std::min(goal.error(aim - tones_[nearest]), goal.error(aim - goal.shown));
}

inline std::size_t PhraseSearch::find_roots(const Goal& goal, Tone aim, const Beam& beam,
                                            Candidate* roots) const {
  std::size_t count = 0;
  // First, so that it wins ties: pixels that stay as they are make long runs.
  if (alphabet_.skip && !goal.starts_painted) roots[count++] = skip_;
  if (!goal.fixed) {
    // No tone space stretches RGB by more than this, so further colours are past the bound.
    constexpr float stretch = tones_per_level * tones_per_level;
    const float slack =
        std::min(beam.margin / goal.weights[0], stretch * static_cast<float>(goal.bound));
    count += find_near(alphabet_.table, aim, slack, beam.roots,
                       reinterpret_cast<std::int32_t*>(roots + count));
  }
  if (goal.fixed || goal.bound != Goal::no_bound) {
    if (std::find(roots, roots + count, goal.anchor) == roots + count) roots[count++] = goal.anchor;
  }
  for (std::size_t i = 0; i < count; ++i) roots[i] = Trie::link(roots[i], roots[i]);
  return count;
}

inline std::size_t PhraseSearch::drop_past_bound(const Goal& goal, Candidate* candidates,
                                                 std::size_t count) {
  const Pixel reference = pixels_[skip_] = goal.reference;
  const int bound = goal.bound;
  std::size_t allowed = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Candidate candidate = candidates[i];
    candidates[allowed] = candidate;
    allowed += squared_distance(pixels_[Trie::symbol_of(candidate)], reference) <= bound ? 1 : 0;
  }
  return allowed;
}

/// Keeps about `width` of the candidates: those whose parents have the least error.
inline std::size_t PhraseSearch::narrow(const Level& level, Candidate* candidates,
                                        std::size_t count, float least, unsigned width) {
  float sum = 0;
  for (std::size_t i = 0; i < count; ++i)
    sum += level.errors[candidates[i] >> parent_shift] - least;
  // Errors are spread evenly enough for one proportional cut to land near the width.
  const float limit =
      least + 2 * sum * static_cast<float>(width) / static_cast<float>(count * count);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Candidate candidate = candidates[i];
    candidates[kept] = candidate;
    kept += level.errors[candidate >> parent_shift] <= limit ? 1 : 0;
  }
  return std::min<std::size_t>(kept, std::size_t{2} * width);
}

/// Appends the children of `parent`, marked with `tag`, if they are `wanted`. It does not branch on
/// that.
inline PhraseSearch::Candidate* PhraseSearch::add_children(Candidate parent, Candidate tag,
                                                           bool wanted, Candidate* out) const {
  using Links = Trie::Link __attribute__((vector_size(sizeof(Trie::Link) * Trie::readable_links)));
  const std::span<const Trie::Link> children = trie_.children(Trie::code_of(parent));
  const std::size_t taken = children.size() & -static_cast<std::size_t>(wanted);
  std::size_t copied = 0;
  do {
    Links links;
    std::memcpy(&links, children.data() + copied, sizeof links);
    links |= tag;
    std::memcpy(out + copied, &links, sizeof links);
    copied += Trie::readable_links;
  } while (copied < taken);
  return out + taken;
}

/// Judges each candidate against `goal`, and takes the children of those with an error of at most
/// `limit`. It is one loop, because its end is hard to predict.
inline PhraseSearch::Advance PhraseSearch::advance(const Walk& walk, const Goal& goal,
                                                   Tone next_target, float limit) {
  const Level& level = *walk.level;
  Level& next = *walk.next;
  const Tone weights = goal.weights;
  const Tone share = carry_share_;
  tones_[skip_] = goal.shown;
  std::uint64_t least = ~std::uint64_t{0};
  Candidate* out = walk.children;
  for (std::size_t i = 0; i < walk.count; ++i) {
    const Candidate candidate = walk.candidates[i];
    const unsigned parent = candidate >> parent_shift;
    const Tone residual = level.aims[parent] - tones_[Trie::symbol_of(candidate)];
    const float error = level.errors[parent] + coordinate_sum(weights * residual * residual);
    least = std::min(least, ranked(error, i));
    next.aims[i] = next_target + residual * share;
    next.errors[i] = error;
    out = add_children(candidate, i << parent_shift, error <= limit, out);
  }
  return {static_cast<std::uint32_t>(least), static_cast<std::size_t>(out - walk.children)};
}

/// The same for a fixed pixel. Errors stay as they are, so the children keep their parents' places.
inline PhraseSearch::Advance PhraseSearch::advance_fixed(const Level& level,
                                                         const Candidate* candidates,
                                                         std::size_t count, const Goal& goal,
                                                         Candidate* children) const {
  const unsigned anchor = goal.anchor;
  const unsigned other = goal.may_skip ? skip_ : anchor;
  std::uint64_t least = ~std::uint64_t{0};
  Candidate* out = children;
  for (std::size_t i = 0; i < count; ++i) {
    const Candidate candidate = candidates[i];
    const unsigned symbol = Trie::symbol_of(candidate);
    const bool fits = (symbol == anchor) | (symbol == other);
    const std::uint64_t key = ranked(level.errors[candidate >> parent_shift], i);
    least = std::min(least, key | (static_cast<std::uint64_t>(fits) - 1));
    out = add_children(candidate, candidate >> parent_shift << parent_shift, fits, out);
  }
  return {static_cast<std::uint32_t>(least), static_cast<std::size_t>(out - children)};
}

inline void PhraseSearch::start(const Goal& goal, Tone carry, const Beam& beam,
                                std::span<const Trie::Link> wasteful, float waste, Walk& walk) {
  Level& level = *walk.level;
  const Tone aim = goal.target + carry;
  walk.count = find_roots(goal, aim, beam, walk.candidates);
  // Roots have one of two parents, which differ in the error that they start with.
  level.aims[0] = level.aims[1] = aim;
  level.errors[0] = 0;
  level.errors[1] = waste;
  if (wasteful.empty()) return;
  for (const Trie::Link link : wasteful) is_wasteful_[Trie::symbol_of(link)] = 1;
  for (std::size_t i = 0; i < walk.count; ++i) {
    walk.candidates[i] |= Candidate{is_wasteful_[Trie::symbol_of(walk.candidates[i])]}
                          << parent_shift;
  }
  for (const Trie::Link link : wasteful) is_wasteful_[Trie::symbol_of(link)] = 0;
}

/// Takes the walk through a run of fixed pixels, or until it ends.
inline void PhraseSearch::walk_fixed(std::span<const Goal> goals, const Beam& beam, Walk& walk) {
  const Level& level = *walk.level;
  do {
    const Advance found =
        advance_fixed(level, walk.candidates, walk.count, goals[walk.length], walk.children);
    if (found.best >= walk.count) {
      walk.count = 0;
      return;
    }
    const Candidate best = walk.candidates[found.best];
    record(best, level.errors[best >> parent_shift], Tone{}, found.children, beam, walk);
  } while (walk.count != 0 && walk.length != goals.size() && goals[walk.length].fixed);
  if (walk.length == goals.size()) return;
  for (std::size_t i = 0; i < walk.count; ++i)
    walk.level->aims[walk.candidates[i] >> parent_shift] = goals[walk.length].target;
}

inline void PhraseSearch::walk_free(std::span<const Goal> goals, const Beam& beam, Walk& walk) {
  const Goal& goal = goals[walk.length];
  if (goal.bound != Goal::no_bound) walk.count = drop_past_bound(goal, walk.candidates, walk.count);
  if (walk.count == 0) return;
  const Tone next_target = goals[std::min(walk.length + 1, goals.size() - 1)].target;
  walk.baseline += goal.baseline;
  const float worth = worth_(walk.length + 1);
  Advance found =
      advance(walk, goal, next_target, walk.last_cost + beam.margin + worth + walk.baseline);
  const Candidate best = walk.candidates[found.best];
  const float least = walk.next->errors[found.best];
  if (checks_baselines && least - walk.baseline - worth > walk.best_cost) {
    walk.baseline +=
        std::max(0.F, true_baseline(goal, walk.level->aims[best >> parent_shift]) - goal.baseline);
  }
  if (least - walk.baseline - worth > walk.best_cost + beam.patience) {
    walk.count = 0;
    return;
  }
  // One bad pixel need not end a string that goes on well, such as a long run of skips.
  if (found.children == 0) {
    found.children =
        add_children(best, found.best << parent_shift, true, walk.children) - walk.children;
  }
  std::swap(walk.level, walk.next);
  record(best, least, walk.level->aims[found.best] - next_target, found.children, beam, walk);
}

/// Notes the best string of this length, and makes the children the candidates.
inline void PhraseSearch::record(Candidate best, float error, Tone carry, std::size_t children,
                                 const Beam& beam, Walk& walk) {
  walk.last_cost = error - walk.baseline - worth_(walk.length + 1);
  phrases_[walk.length] = {carry, walk.last_cost, static_cast<Code>(Trie::code_of(best)),
                           static_cast<std::uint16_t>(walk.length + 1)};
  walk.best_place = walk.last_cost <= walk.best_cost ? walk.length : walk.best_place;
  walk.best_cost = std::min(walk.best_cost, walk.last_cost);
  ++walk.length;
  std::swap(walk.candidates, walk.children);
  walk.count = children > beam.width
                   ? narrow(*walk.level, walk.candidates, children, error, beam.width)
                   : children;
}

PhraseSearch::Found PhraseSearch::run(std::span<const Goal> goals, Tone carry, const Beam& beam,
                                      std::span<const Trie::Link> wasteful, float waste) {
  Walk walk{levels_.data(), &levels_[1], candidates_[0].data(), candidates_[1].data()};
  start(goals[0], carry, beam, wasteful, waste, walk);
  while (walk.count != 0 && walk.length != goals.size()) {
    if (goals[walk.length].fixed) {
      walk_fixed(goals, beam, walk);
    } else {
      walk_free(goals, beam, walk);
    }
  }
  return {std::span(phrases_).first(walk.length), walk.best_place};
}

}  // namespace gifsnug::lzw

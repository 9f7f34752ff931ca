#include "lzw/approximate_parser.hpp"

#include <algorithm>
#include <limits>
#include <memory>

#include "base/tune.hpp"
#include "lzw/goal_window.hpp"

namespace gifsnug::lzw {
namespace {

/// The cheapest few phrases at one position, cheapest first.
struct Choices {
  static constexpr std::size_t capacity = 8;

  std::array<Phrase, capacity> phrases;
  std::size_t count = 0;
  std::size_t position = std::numeric_limits<std::size_t>::max();

  /// Of phrases that cost the same, the longer comes first.
  void choose(std::span<const Phrase> found, std::size_t most, float doubt) {
    float least = found[0].cost;
    for (const Phrase& phrase : found) least = std::min(least, phrase.cost);
    count = 0;
    for (std::size_t i = found.size(); i-- > 0;) {
      const Phrase& phrase = found[i];
      if (phrase.cost > least + doubt) continue;
      if (count == most && phrase.cost >= phrases[count - 1].cost) continue;
      std::size_t place = count < most ? count++ : count - 1;
      for (; place > 0 && phrase.cost < phrases[place - 1].cost; --place) {
        phrases[place] = phrases[place - 1];
      }
      phrases[place] = phrase;
    }
  }
};

class Parser {
 public:
  Parser(const GoalSource& source, std::size_t width, const Alphabet& alphabet, CodeSpace space,
         const ParseSettings& settings, std::span<std::uint8_t> symbols)
      : width_(width),
        alphabet_(alphabet),
        space_(space),
        settings_(settings),
        symbols_(symbols),
        window_(source, width, symbols.size()),
        worth_(settings.pixel_worth, settings.half_worth_length),
        search_(trie_, alphabet, worth_, settings.diffusion.right) {}

  ApproximateParse run() {
    while (position_ < symbols_.size()) parse_segment();
    return std::move(result_);
  }

 private:
  void parse_segment() {
    trie_.clear();
    for (Choices& choices : seen_) choices.position = Choices{}.position;
    Segment& segment = result_.segments.emplace_back();
    segment_start_ = checkpoint_ = totals(0);
    do {
      goals_ = window_.from(position_);
      // The entry that the last phrase started ends in this phrase's first symbol. This phrase
      // can use it only by starting as the last one did, so that is what the search is offered.
      const unsigned entry = space_.end() + segment.size();
      const bool grows = !segment.empty() && entry < code_count;
      const unsigned parent = grows ? segment.back() : 0;
      const std::size_t known = grows ? trie_.children(parent).size() : 0;
      const bool offered = grows && trie_.add(entry, parent, trie_.first_symbol(parent));

      const Phrase phrase = choose(trie_.children(parent).first(known), entry + 1 < code_count);
      const auto spelled = symbols_.subspan(position_, phrase.length);
      trie_.spell(phrase.code, spelled);
      if (offered) trie_.undo(parent);
      if (grows) trie_.add(entry, parent, spelled[0]);
      segment.push_back(phrase.code);
      commit(spelled);
    } while (position_ < symbols_.size() && !should_clear(segment.size()));
  }

  Phrase choose(std::span<const Trie::Link> wasteful, bool grows) {
    Choices choices;
    choices.choose(search_.run(goals_, carry_, settings_.beam, wasteful, settings_.waste),
                   settings_.alternatives, settings_.doubt);
    if (choices.count == 1) return choices.phrases[0];
    std::size_t best = 0;
    float best_cost = std::numeric_limits<float>::max();
    for (std::size_t i = 0; i < choices.count; ++i) {
      const float cost = cost_ahead(choices.phrases[i], 0, 1, grows ? settings_.waste : 0) +
                         (i == 0 ? 0 : settings_.doubt * TUNE(shy, .22));
      if (cost < best_cost) {
        best = i;
        best_cost = cost;
      }
    }
    return choices.phrases[best];
  }

  /// The cost of `phrase`, which is the `place`th from here and starts `offset` pixels ahead, and
  /// of the best that can follow it, with the worth of the whole length.
  float cost_ahead(const Phrase& phrase, std::size_t offset, unsigned place, float waste) {
    const float error = phrase.cost + worth_(phrase.length);
    const std::size_t end = offset + phrase.length;
    // Reaching the end spares the codes that other paths still need.
    if (place > settings_.look_ahead || end == goals_.size()) {
      return error - worth_(end, settings_.look_ahead + 1) -
             settings_.doubt * static_cast<float>(settings_.look_ahead + 1 - place);
    }
    const Choices choices = choices_at(end, phrase.carry);
    float best = std::numeric_limits<float>::max();
    for (std::size_t i = 0; i < choices.count; ++i) {
      const Phrase& next = choices.phrases[i];
      const bool wastes = trie_.has_child(phrase.code, trie_.first_symbol(next.code));
      best = std::min(
          best, cost_ahead(next, end, place + 1, waste) + (wastes ? waste * TUNE(awaste, 1.6) : 0));
    }
    return error + best;
  }

  /// Each position ahead is searched once, with the dictionary and carry that reach it first.
  /// That is close enough to rank what comes before it.
  Choices choices_at(std::size_t offset, Tone carry) {
    Choices& choices = seen_[(position_ + offset) % seen_.size()];
    if (choices.position != position_ + offset) {
      choices.position = position_ + offset;
      choices.choose(search_.run(goals_.subspan(offset), carry, settings_.look_ahead_beam, {}, 0),
                     settings_.alternatives, settings_.doubt);
    }
    return choices;
  }

  void commit(std::span<const std::uint8_t> spelled) {
    float error = 0;
    for (std::size_t i = 0; i < spelled.size(); ++i) {
      const Goal& goal = goals_[i];
      const std::uint8_t symbol = spelled[i];
      const Tone shown = symbol == alphabet_.keep ? goal.kept_tone : alphabet_.tones[symbol];
      const Tone residual = (goal.diffuses ? goal.target + carry_ : goal.target) - shown;
      error += goal.weight * squared_length(residual) - goal.baseline;
      SymbolFit& fit = result_.fits[symbol];
      fit.pull += goal.weight * residual;
      fit.weight += goal.weight;
      fit.pinned |= goal.limit != Goal::no_limit;
      carry_ = goal.diffuses ? search_.carried(residual) : Tone{};
      if (goal.diffuses) spread_below(i, residual);
      if (++column_ == width_) column_ = 0;
    }
    position_ += spelled.size();
    result_.error += error;
  }

  void spread_below(std::size_t offset, Tone residual) {
    constexpr std::size_t reach = Diffusion::reach;
    const std::size_t first = column_ < reach ? reach - column_ : 0;
    const std::size_t last = std::min(2 * reach, width_ - 1 - column_ + reach);
    for (const auto& shares : settings_.diffusion.below) {
      offset += width_;
      if (offset >= goals_.size()) return;
      const auto spread = [&](std::size_t k) {
        Goal& goal = goals_[offset + k - reach];
        if (goal.diffuses) goal.target += residual * shares[k];
      };
      if (first == 0 && last == 2 * reach) {
        for (std::size_t k = 0; k <= 2 * reach; ++k) spread(k);
      } else {
        for (std::size_t k = first; k <= last; ++k) spread(k);
      }
    }
  }

  /// How far the parse has come, and at what cost in error and bits.
  struct Totals {
    double pixels;
    double cost;
  };

  [[nodiscard]] Totals totals(std::size_t phrases) const {
    return {
        static_cast<double>(position_),
        result_.error + settings_.bit_price * static_cast<double>(space_.segment_bits(phrases))};
  }

  bool should_clear(std::size_t phrases) {
    if (!settings_.keep_full_dictionary) {
      return phrases >= std::min(settings_.max_phrases, space_.phrases_to_fill());
    }
    // Long enough to average out a row or two of the picture.
    constexpr std::size_t phrases_per_check = 512;
    if (phrases % phrases_per_check != 0) return false;
    const Totals now = totals(phrases);
    const auto cost_per_pixel = [&](const Totals& since) {
      return (now.cost - since.cost) / (now.pixels - since.pixels);
    };
    const bool stale = cost_per_pixel(checkpoint_) > cost_per_pixel(segment_start_);
    checkpoint_ = now;
    return phrases >= code_count && stale;
  }

  std::size_t width_;
  const Alphabet& alphabet_;
  CodeSpace space_;
  ParseSettings settings_;
  std::span<std::uint8_t> symbols_;
  GoalWindow window_;
  Trie trie_;
  Worth worth_;
  PhraseSearch search_;
  /// By position. Look-ahead seldom spans more, and a clash only costs a second search.
  std::array<Choices, 128> seen_;
  /// From `position_` on.
  std::span<Goal> goals_;
  std::size_t position_ = 0;
  std::size_t column_ = 0;
  Tone carry_{};
  Totals segment_start_{};
  Totals checkpoint_{};
  ApproximateParse result_;
};

}  // namespace

ApproximateParse parse_approximate(const GoalSource& source, std::size_t width,
                                   const Alphabet& alphabet, CodeSpace space,
                                   const ParseSettings& settings, std::span<std::uint8_t> symbols) {
  return std::make_unique<Parser>(source, width, alphabet, space, settings, symbols)->run();
}

}  // namespace gifsnug::lzw

#include "lzw/approximate_parser.hpp"

#include <algorithm>
#include <limits>
#include <memory>

#include "lzw/goal_window.hpp"

namespace gifsnug::lzw {
namespace {

/// The cheapest few phrases at one position, cheapest first.
struct Choices {
  static constexpr std::size_t capacity = 6;
  static constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max();

  std::array<Phrase, capacity> phrases;
  std::size_t count = 0;
  std::size_t position = nowhere;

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
  Parser(const ParseInput& input, std::size_t start)
      : width_(input.width),
        alphabet_(input.alphabet),
        space_(input.space),
        settings_(input.settings),
        window_(input, start),
        worth_(settings_.pixel_worth, settings_.prices.half_worth_length,
               input.width * input.height),
        search_(trie_, alphabet_, worth_, settings_.diffusion.right),
        position_(start),
        column_(start % width_) {}

  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] float price(float pixels) const { return pixels * settings_.pixel_worth; }
  [[nodiscard]] double error() const { return error_; }
  [[nodiscard]] const std::array<SymbolFit, max_symbols>& fits() const { return fits_; }

  void clear() {
    trie_.clear();
    for (Choices& choices : seen_) choices.position = Choices::nowhere;
    phrases_ = 0;
  }

  /// Chooses the next phrase, cut to the size of `symbols` if it is longer, and spells it there.
  /// commit() must follow, for all of its symbols.
  Phrase next(std::span<std::uint8_t> symbols) {
    goals_ = window_.from(position_);
    // A slow average, over a few dozen phrases.
    constexpr float newest_share = 1.F / 32;
    constexpr float not_denormal = 1e-6F;
    typical_baseline_ +=
        ((goals_[0].fixed ? 0 : goals_[0].baseline) + not_denormal - typical_baseline_) *
        newest_share;
    // Smaller baselines end few phrases by being wrong, and the check takes time.
    constexpr float baseline_to_check = 0.5F;
    search_.checks_baselines = typical_baseline_ > baseline_to_check * settings_.pixel_worth;
    // The entry that the last phrase started ends in this phrase's first symbol. This phrase
    // can use it only by starting as the last one did, so that is what the search is offered.
    const std::size_t entry = space_.end() + phrases_;
    const bool grows = phrases_ != 0 && entry < code_count;
    const std::size_t known = grows ? trie_.children(last_).size() : 0;
    const bool offered = grows && trie_.add(entry, last_, trie_.first_symbol(last_));

    Phrase phrase = choose(trie_.children(last_).first(known), entry + 1 < code_count);
    for (; phrase.length > symbols.size(); --phrase.length) phrase.code = trie_.parent(phrase.code);
    trie_.spell(phrase.code, symbols.first(phrase.length));
    if (offered) trie_.undo(last_);
    if (grows) trie_.add(entry, last_, symbols[0]);
    last_ = phrase.code;
    ++phrases_;
    return phrase;
  }

  /// Moves past pixels that got these symbols, and passes their errors on.
  void commit(std::span<const std::uint8_t> symbols) {
    const unsigned skip = alphabet_.skip ? *alphabet_.skip : max_symbols;
    const Diffusion& shares = settings_.diffusion;
    Tone carry = carry_;
    Tone errors{};
    std::size_t column = column_;
    std::size_t fixed_run = 0;
    std::array<Tone, 2 * Diffusion::reach> pending = pending_;
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      const Goal& goal = goals_[i];
      const std::uint8_t symbol = symbols[i];
      Tone residual{};
      if (goal.fixed) {
        fits_[symbol].pinned = true;
        // Well into a run of fixed pixels, nothing is pending.
        if (++fixed_run > pending.size()) {
          column = column + 1 == width_ ? 0 : column + 1;
          continue;
        }
      } else {
        fixed_run = 0;
        residual = goal.target + carry - *(symbol == skip ? &goal.shown : &alphabet_.tones[symbol]);
        const Tone pull = goal.weights * residual;
        errors += pull * residual - Tone{goal.baseline};
        fits_[symbol].pull += pull;
        fits_[symbol].weights += goal.weights;
      }
      carry = PhraseSearch::carried(residual, shares.right);

      // The pixel below and furthest to the left has now had all its shares.
      if (column >= Diffusion::reach)
        add_below(i - Diffusion::reach, pending[0] + residual * shares.below[0]);
      for (std::size_t k = 1; k < pending.size(); ++k)
        pending[k - 1] = pending[k] + residual * shares.below[k];
      pending.back() = residual * shares.below.back();
      if (++column != width_) continue;
      for (std::size_t k = 0; k < Diffusion::reach; ++k) {
        if (width_ + k >= Diffusion::reach) add_below(i + 1 + k - Diffusion::reach, pending[k]);
      }
      pending = {};
      carry = Tone{};
      column = 0;
    }
    column_ = column;
    pending_ = pending;
    carry_ = carry;
    error_ += coordinate_sum(errors);
    position_ += symbols.size();
    goals_ = goals_.subspan(symbols.size());
  }

 private:
  Phrase choose(std::span<const Trie::Link> wasteful, bool grows) {
    const PhraseSearch::Found found =
        search_.run(goals_, carry_, beam_, wasteful, price(settings_.prices.waste));
    if (settings_.search.lazy_depth == 0) return found.phrases[found.best];
    Choices choices;
    choices.choose(found.phrases, settings_.search.alternatives, price(settings_.prices.doubt));
    if (choices.count == 1) return choices.phrases[0];
    std::size_t best = 0;
    float best_cost = std::numeric_limits<float>::max();
    for (std::size_t i = 0; i < choices.count; ++i) {
      const float cost =
          cost_ahead(choices.phrases[i], 0, 1, grows ? price(settings_.prices.detour_waste) : 0) +
          (i == 0 ? 0 : price(settings_.prices.detour));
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
    if (place > settings_.search.lazy_depth || end == goals_.size()) {
      return error - worth_(end, settings_.search.lazy_depth + 1) -
             price(settings_.prices.doubt) *
                 static_cast<float>(settings_.search.lazy_depth + 1 - place);
    }
    // A copy: a deeper search may take its place.
    const Choices choices = choices_at(end, phrase.carry);
    float best = std::numeric_limits<float>::max();
    for (std::size_t i = 0; i < choices.count; ++i) {
      const Phrase& next = choices.phrases[i];
      const bool wastes = trie_.has_child(phrase.code, trie_.first_symbol(next.code));
      best = std::min(best, cost_ahead(next, end, place + 1, waste) + (wastes ? waste : 0));
    }
    return error + best;
  }

  /// Each position ahead is searched once, with the dictionary and carry that reach it first.
  /// That is close enough to rank what comes before it.
  const Choices& choices_at(std::size_t offset, Tone carry) {
    Choices& choices = seen_[(position_ + offset) % seen_.size()];
    if (choices.position != position_ + offset) {
      choices.position = position_ + offset;
      choices.choose(search_.run(goals_.subspan(offset), carry, lazy_beam_, {}, 0).phrases,
                     settings_.search.alternatives, price(settings_.prices.doubt));
    }
    return choices;
  }

  /// `offset` may be just below 0.
  void add_below(std::size_t offset, Tone error) {
    if (offset + width_ < goals_.size()) goals_[offset + width_].target += error;
  }

  std::size_t width_;
  const Alphabet& alphabet_;
  CodeSpace space_;
  ParseSettings settings_;
  Beam beam_{settings_.search.roots, settings_.search.width, price(settings_.prices.margin),
             price(settings_.prices.patience)};
  Beam lazy_beam_{settings_.search.lazy_roots, 2 * settings_.search.lazy_roots, beam_.margin,
                  beam_.patience};
  GoalWindow window_;
  Trie trie_;
  Worth worth_;
  PhraseSearch search_;
  /// By position. Look-ahead seldom spans more, and a clash only costs a second search.
  std::array<Choices, 128> seen_;
  std::size_t position_;
  std::size_t column_;
  /// From `position_` on.
  std::span<Goal> goals_;
  Tone carry_{};
  /// For the pixels below that have not had all their shares yet.
  std::array<Tone, 2 * Diffusion::reach> pending_{};
  float typical_baseline_ = 0;
  /// Since the last clear.
  std::size_t phrases_ = 0;
  Code last_ = 0;
  double error_ = 0;
  std::array<SymbolFit, max_symbols> fits_{};
};

}  // namespace

ApproximateParse parse_approximate(const ParseInput& input, const Stretch& stretch,
                                   std::span<std::uint8_t> symbols) {
  const auto parser = std::make_unique<Parser>(input, stretch.start);
  ApproximateParse result;
  while (!symbols.empty()) {
    parser->clear();
    Segment& segment = result.segments.emplace_back();
    for (bool ended = false; !ended;) {
      const Phrase phrase = parser->next(symbols);
      parser->commit(symbols.first(phrase.length));
      symbols = symbols.subspan(phrase.length);
      segment.push_back(phrase.code);
      ended = symbols.empty() || segment.size() == stretch.max_phrases;
      if (ended || segment.size() % stretch.phrases_between_checkpoints == 0) {
        result.checkpoints.push_back(parser->position());
      }
    }
  }
  result.error = parser->error();
  result.fits = parser->fits();
  return result;
}

std::vector<double> price_approximate(const ParseInput& input,
                                      std::span<const std::size_t> checkpoints,
                                      std::size_t max_phrases) {
  const auto parser = std::make_unique<Parser>(input, checkpoints.front());
  std::array<std::uint8_t, code_count> symbols;
  std::vector<double> prices;
  auto checkpoint = checkpoints.begin() + 1;
  for (std::size_t phrases = 1; phrases <= max_phrases && checkpoint != checkpoints.end();
       ++phrases) {
    auto spelled = std::span(symbols).first(parser->next(symbols).length);
    // A checkpoint inside a phrase cuts it short; every prefix of a phrase is one too.
    for (; checkpoint != checkpoints.end() && *checkpoint <= parser->position() + spelled.size();
         ++checkpoint) {
      const std::size_t before = *checkpoint - parser->position();
      parser->commit(spelled.first(before));
      spelled = spelled.subspan(before);
      const auto bits = static_cast<double>(input.space.segment_bits(phrases));
      prices.push_back(parser->error() + parser->price(input.settings.prices.bit) * bits);
    }
    parser->commit(spelled);
  }
  return prices;
}

}  // namespace gifsnug::lzw

// The tokens of each method: on textbook examples, and beside slow, plain definitions.
#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "lz/texts.hpp"

namespace gifsnug::lz::test {
namespace {

constexpr std::nullopt_t end = std::nullopt;
using MaybeSymbol = std::optional<std::uint16_t>;

Token match(std::uint32_t distance, std::uint32_t length, MaybeSymbol symbol = end) {
  return {.distance = distance, .length = length, .symbol = symbol};
}
Token literal(std::uint16_t symbol) { return {.symbol = symbol}; }
Token phrase(std::uint32_t number, MaybeSymbol symbol = end) {
  return {.phrase = number, .symbol = symbol};
}

void check_example(std::string_view text, Method method, const Tokens& tokens) {
  CHECK(parse(text_of(text), {.method = method}) == tokens);
  CHECK(expand(tokens, {.method = method}) == text_of(text));
}

void check_lzw_example(std::string_view text, const std::vector<std::uint32_t>& codes) {
  Tokens tokens;
  tokens.reserve(codes.size());
  for (const std::uint32_t code : codes) tokens.push_back(phrase(code));
  check_example(text, Method::lzw, tokens);
}

Tokens copies_by_trying_every_distance(const Bytes& text, const Coder& coder) {
  const bool chains = coder.method == Method::lzss_huffman;
  const std::size_t shortest = chains ? 3 : coder.min_length;
  Tokens tokens;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t longest = std::min(text.size() - at, chains ? 258 : text.size());
    Token best;
    for (std::size_t distance = 1; distance <= at && distance <= coder.window; ++distance) {
      std::size_t length = 0;
      while (length < longest && text[at + length] == text[at + length - distance]) ++length;
      if (length > best.length && length >= shortest) best = match(distance, length);
    }
    at += best.length;
    if (at < text.size() && (coder.method == Method::lz77 || best.length == 0)) {
      best.symbol = text[at++];
    }
    tokens.push_back(best);
  }
  return tokens;
}

/// A dictionary of whole strings with time stamps, which looks at every leaf to evict one.
class PlainDictionary {
 public:
  explicit PlainDictionary(const Coder& coder) : coder_(coder) {
    if (coder.method != Method::lzw) entries_[""] = {0, 0};
    for (int i = 0; coder.method == Method::lzw && i < coder.alphabet; ++i) {
      entries_[std::string(1, static_cast<char>(i))] = {static_cast<std::uint32_t>(i), 0};
    }
    roots_ = entries_;
  }

  Token take(const Bytes& text, std::size_t& at) {
    std::string word;
    ++time_;
    while (at < text.size() && entries_.contains(word + static_cast<char>(text[at]))) {
      word += static_cast<char>(text[at++]);
      entries_[word].used = time_;
    }
    Token token = phrase(entries_[word].number);
    if (at == text.size()) return token;
    add(word, static_cast<char>(text[at]));
    if (coder_.method != Method::lzw) token.symbol = text[at++];
    return token;
  }

 private:
  struct Entry {
    std::uint32_t number;
    int used;
  };

  void add(const std::string& parent, char symbol) {
    std::uint32_t number = entries_.size();
    if (number == coder_.dictionary_size) {
      if (coder_.when_full == WhenFull::reset) entries_ = roots_;
      if (coder_.when_full != WhenFull::evict) return;
      auto oldest = entries_.end();
      for (auto entry = entries_.begin(); entry != entries_.end(); ++entry) {
        const auto next = std::next(entry);
        const bool leaf = next == entries_.end() || !next->first.starts_with(entry->first);
        if (!leaf || entry->first == parent || roots_.contains(entry->first)) continue;
        if (oldest == entries_.end() || entry->second.used < oldest->second.used) oldest = entry;
      }
      if (oldest == entries_.end()) return;
      number = oldest->second.number;
      entries_.erase(oldest);
    }
    entries_[parent + symbol] = {number, time_};
  }

  Coder coder_;
  std::map<std::string, Entry> entries_;
  std::map<std::string, Entry> roots_;
  int time_ = 0;
};

Tokens plain_parse(const Bytes& text, const Coder& coder) {
  if (coder.method != Method::lz78 && coder.method != Method::lzw) {
    return copies_by_trying_every_distance(text, coder);
  }
  PlainDictionary dictionary(coder);
  Tokens tokens;
  for (std::size_t at = 0; at < text.size();) tokens.push_back(dictionary.take(text, at));
  return tokens;
}

TEST_CASE("LZ77 takes the longest copy, and expands a parse that does not") {
  Tokens tokens{match(0, 0, 'A'), match(0, 0, 'B'), match(0, 0, 'R'),  match(3, 1, 'C'),
                match(2, 1, 'D'), match(7, 4, 'B'), match(10, 4, 'C'), match(2, 1, end)};
  check_example("ABRACADABRABRACACA", Method::lz77, tokens);
  tokens[6] = match(3, 2, 'C');
  tokens[7] = match(2, 3, end);
  CHECK(expand(tokens, {.method = Method::lz77}) == text_of("ABRACADABRABRACACA"));
}

TEST_CASE("LZSS gives a literal only where there is no copy") {
  check_example("aabbabab", Method::lzss,
                {literal('a'), match(1, 1), literal('b'), match(1, 1), match(3, 2), match(2, 2)});
}

TEST_CASE("LZ78 extends one phrase with each token") {
  check_example("ABRACADABRABRABARA", Method::lz78,
                {phrase(0, 'A'), phrase(0, 'B'), phrase(0, 'R'), phrase(1, 'C'), phrase(1, 'D'),
                 phrase(1, 'B'), phrase(3, 'A'), phrase(2, 'R'), phrase(6, 'A'), phrase(7, end)});
}

TEST_CASE("LZW may use a code that the decoder has not yet defined") {
  check_lzw_example("aabbababa", {97, 97, 98, 98, 257, 260});
  check_lzw_example("ABRACADABRABRABABA", {65, 66, 82, 65, 67, 65, 68, 256, 258, 257, 256, 266});
}

TEST_CASE("run lengths turn aaabbaccc into aab0acc before LZ78") {
  constexpr std::uint16_t zero = 256;
  check_example("aaabbaccc", Method::lz78_run_lengths,
                {phrase(0, 'a'), phrase(1, 'b'), phrase(0, zero), phrase(1, 'c'), phrase(0, 'c')});
}

TEST_CASE("hash chains are searched newest first, up to the limit") {
  const Bytes text = text_of("abcde1abc2abcde");
  CHECK(parse(text, {.method = Method::lzss_huffman, .search_limit = 2}).back() == match(10, 5));
  const Tokens hasty = parse(text, {.method = Method::lzss_huffman, .search_limit = 1});
  CHECK(Tokens(hasty.end() - 3, hasty.end()) == Tokens{match(4, 3), literal('d'), literal('e')});
}

TEST_CASE("each parse agrees with its plain definition") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    std::mt19937 random(seed);
    const int alphabet = std::array{2, 3, 17, 256}[seed % 4];
    // Past 4,096 symbols, the match finder's tree has four levels.
    const Bytes text = random_text(random, seed < 2 ? 4500 : 1 + random() % 600, alphabet);
    for (Coder coder : all_coders(alphabet)) {
      if (coder.method == Method::lz78_run_lengths) continue;
      coder.search_limit = unbounded;
      INFO("seed ", seed, ", method ", int(coder.method), ", policy ", int(coder.when_full));
      REQUIRE(parse(text, coder) == plain_parse(text, coder));
    }
  }
}

}  // namespace
}  // namespace gifsnug::lz::test

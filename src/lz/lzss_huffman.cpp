// LZSS as gzip does it: copies come from hash chains, one Huffman code serves literals and
// lengths, and another serves distances.
#include <utility>

#include "lz/huffman.hpp"
#include "lz/methods.hpp"

namespace gifsnug::lz {
namespace {

/// The range of Deflate (RFC 1951, section 3.2.5).
constexpr std::uint32_t min_copy = 3;
constexpr std::uint32_t max_copy = 258;

/// For each position, the last one before it whose next three symbols have the same hash.
class HashChains {
 public:
  HashChains(Text text, const Coder& coder)
      : text_(text), coder_(coder), previous_(text.size(), none) {
    std::vector<std::uint32_t> newest(std::size_t{1} << hash_bits, none);
    for (std::uint32_t position = 0; position + min_copy <= text.size(); ++position) {
      const std::uint32_t gram =
          text[position] << 16 | text[position + 1] << 8 | text[position + 2];
      previous_[position] = std::exchange(newest[scatter(gram, hash_bits)], position);
    }
  }

  /// The longest copy among the candidates, or zeros.
  [[nodiscard]] Token find(std::uint32_t position) const {
    const std::size_t limit = std::min<std::size_t>(max_copy, text_.size() - position);
    Token best;
    std::uint32_t source = previous_[position];
    for (std::uint32_t tried = 0; tried < coder_.search_limit; ++tried) {
      if (source == none || position - source > coder_.window || best.length == limit) break;
      // A longer copy must agree on this symbol, which rules most candidates out at once.
      if (text_[source + best.length] == text_[position + best.length]) {
        const std::uint32_t length = common_length(&text_[source], &text_[position], limit);
        if (length > best.length) best = {.distance = position - source, .length = length};
      }
      source = previous_[source];
    }
    return best.length >= min_copy ? best : Token{};
  }

 private:
  static constexpr std::uint32_t none = 0xFFFF'FFFF;
  /// Twice as many chains as gzip's window has positions, so few 3-grams share one.
  static constexpr int hash_bits = 16;

  Text text_;
  Coder coder_;
  std::vector<std::uint32_t> previous_;
};

/// Splits numbers into a group, which gets a Huffman code, and low bits, which stay as they are.
/// As in Deflate, each power of two has 2^precision groups.
struct Groups {
  int precision;

  [[nodiscard]] constexpr std::uint32_t of(std::uint32_t value) const {
    const int low = std::max<int>(std::bit_width(value), precision + 1) - (precision + 1);
    return (low << precision) + (value >> low);
  }
  [[nodiscard]] int low_bits(std::uint32_t group) const {
    return std::max<int>(group >> precision, 1) - 1;
  }
  [[nodiscard]] std::uint32_t first(std::uint32_t group) const {
    return (group - (low_bits(group) << precision)) << low_bits(group);
  }

  void write_low_bits(std::uint32_t value, CodeWriter& out) const {
    out.bits(value - first(of(value)), low_bits(of(value)));
  }
  std::uint32_t read_value(std::uint32_t group, CodeReader& in) const {
    return first(group) + in.bits(low_bits(group));
  }
};

constexpr Groups length_groups{2};
constexpr Groups distance_groups{1};

std::size_t head_symbols(const Coder& coder) {
  return coder.alphabet + length_groups.of(max_copy - min_copy) + 1;
}

std::size_t distance_symbols(const Coder& coder) {
  return distance_groups.of(coder.window - 1) + 1;
}

/// A token's first code: its literal, or the group of its length, numbered after the literals.
std::uint32_t head(const Token& token, const Coder& coder) {
  return token.symbol ? *token.symbol : coder.alphabet + length_groups.of(token.length - min_copy);
}

Tokens parse_chains(Text text, const Coder& coder) {
  return parse_copies_or_literals(text, [chains = HashChains(text, coder)](std::uint32_t position) {
    return chains.find(position);
  });
}

void write_codes(std::span<const Token> tokens, const Coder& coder, CodeWriter& out) {
  std::vector<std::uint32_t> head_counts(head_symbols(coder));
  std::vector<std::uint32_t> distance_counts(distance_symbols(coder));
  for (const Token& token : tokens) {
    ++head_counts[head(token, coder)];
    if (!token.symbol) ++distance_counts[distance_groups.of(token.distance - 1)];
  }
  const auto heads = HuffmanCode::for_counts(head_counts);
  const auto distances = HuffmanCode::for_counts(distance_counts);
  heads.write_table(out);
  distances.write_table(out);
  for (const Token& token : tokens) {
    heads.write(head(token, coder), out);
    if (token.symbol) continue;
    length_groups.write_low_bits(token.length - min_copy, out);
    distances.write(distance_groups.of(token.distance - 1), out);
    distance_groups.write_low_bits(token.distance - 1, out);
  }
}

Tokens read_codes(std::uint32_t count, const Coder& coder, CodeReader& in) {
  const auto heads = HuffmanCode::read_table(head_symbols(coder), in);
  const auto distances = HuffmanCode::read_table(distance_symbols(coder), in);
  Tokens tokens;
  while (tokens.size() < count) {
    Token& token = tokens.emplace_back();
    const int symbol = heads.read(in);
    if (symbol < coder.alphabet) {
      token.symbol = symbol;
    } else {
      token.length = length_groups.read_value(symbol - coder.alphabet, in) + min_copy;
      token.distance = distance_groups.read_value(distances.read(in), in) + 1;
    }
  }
  return tokens;
}

}  // namespace

Steps lzss_huffman_steps() { return {parse_chains, expand_copies, write_codes, read_codes}; }

}  // namespace gifsnug::lz

// LZ77 and plain LZSS. A length is in Elias gamma, and a distance takes as many bits as the part
// of the window that is filled needs.
#include "lz/match_finder.hpp"
#include "lz/methods.hpp"

namespace gifsnug::lz {
namespace {

/// Follows the tokens of a stream, to know how far back the next copy can reach.
class Window {
 public:
  explicit Window(const Coder& coder) : size_(coder.window) {}

  void write_distance(std::uint32_t distance, CodeWriter& out) const {
    out.bounded(distance - 1, reach());
  }

  std::uint32_t read_distance(CodeReader& in) const {
    if (reach() == 0) in.refuse("the text starts with a copy");
    return in.bounded(reach()) + 1;
  }

  void pass(const Token& token) {
    position_ += std::uint64_t{token.length} + token.symbol.has_value();
  }

 private:
  [[nodiscard]] std::uint32_t reach() const { return std::min(position_, size_); }

  std::uint64_t size_;
  std::uint64_t position_ = 0;
};

Tokens parse_lz77(Text text, const Coder& coder) {
  MatchFinder finder(text, coder.window);
  Tokens tokens;
  for (std::size_t position = 0; position < text.size();) {
    Token token = finder.find(position, 1);
    position += token.length;
    if (position < text.size()) token.symbol = text[position++];
    tokens.push_back(token);
  }
  return tokens;
}

void write_lz77(std::span<const Token> tokens, const Coder& coder, CodeWriter& out) {
  out.bits(tokens.back().symbol.has_value(), 1);
  Window window(coder);
  for (const Token& token : tokens) {
    out.gamma(token.length);
    if (token.length > 0) window.write_distance(token.distance, out);
    if (token.symbol) out.bounded(*token.symbol, coder.alphabet);
    window.pass(token);
  }
}

Tokens read_lz77(std::uint32_t count, const Coder& coder, CodeReader& in) {
  const bool ends_in_symbol = in.bits(1) != 0;
  Window window(coder);
  Tokens tokens;
  while (tokens.size() < count) {
    Token& token = tokens.emplace_back();
    token.length = in.gamma();
    if (token.length > 0) token.distance = window.read_distance(in);
    if (tokens.size() < count || ends_in_symbol) token.symbol = in.bounded(coder.alphabet);
    window.pass(token);
  }
  return tokens;
}

Tokens parse_lzss(Text text, const Coder& coder) {
  MatchFinder finder(text, coder.window);
  return parse_copies_or_literals(
      text, [&](std::uint32_t position) { return finder.find(position, coder.min_length); });
}

void write_lzss(std::span<const Token> tokens, const Coder& coder, CodeWriter& out) {
  Window window(coder);
  for (const Token& token : tokens) {
    out.bits(token.symbol.has_value(), 1);
    if (token.symbol) {
      out.bounded(*token.symbol, coder.alphabet);
    } else {
      window.write_distance(token.distance, out);
      out.gamma(token.length - coder.min_length);
    }
    window.pass(token);
  }
}

Tokens read_lzss(std::uint32_t count, const Coder& coder, CodeReader& in) {
  Window window(coder);
  Tokens tokens;
  while (tokens.size() < count) {
    Token& token = tokens.emplace_back();
    if (in.bits(1) != 0) {
      token.symbol = in.bounded(coder.alphabet);
    } else {
      token.distance = window.read_distance(in);
      token.length = in.gamma() + coder.min_length;
    }
    window.pass(token);
  }
  return tokens;
}

}  // namespace

Bytes expand_copies(std::span<const Token> tokens, const Coder& coder, std::size_t max_size) {
  Bytes text;
  for (const Token& token : tokens) {
    const std::size_t start = text.size();
    check_size(start + token.length + token.symbol.has_value(), max_size);
    if (token.length > 0) {
      check_token(
          token.distance > 0 && token.distance <= std::min<std::size_t>(start, coder.window),
          "a copy starts outside the window");
      text.resize(start + token.length);
      for (std::size_t i = start; i < text.size(); ++i) text[i] = text[i - token.distance];
    }
    if (token.symbol) {
      check_token(*token.symbol < coder.alphabet, "a symbol is outside the alphabet");
      text.push_back(*token.symbol);
    }
  }
  return text;
}

Steps lz77_steps() { return {parse_lz77, expand_copies, write_lz77, read_lz77}; }
Steps lzss_steps() { return {parse_lzss, expand_copies, write_lzss, read_lzss}; }

}  // namespace gifsnug::lz

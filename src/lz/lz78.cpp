// LZ78, over the text itself or over its run lengths.
#include "lz/dictionary.hpp"
#include "lz/methods.hpp"

namespace gifsnug::lz {
namespace {

using Symbols = std::vector<Symbol>;

constexpr Phrase empty_phrase = 0;

std::uint32_t symbol_count(const Coder& coder) {
  return coder.alphabet + (coder.method == Method::lz78_run_lengths ? 1 : 0);
}

template <class Input>
Tokens parse_pairs(Input text, const Coder& coder) {
  Dictionary dictionary(coder);
  Tokens tokens;
  for (std::size_t position = 0; position < text.size();) {
    Token& token = tokens.emplace_back();
    token.phrase = dictionary.follow(empty_phrase, text, position);
    if (position == text.size()) break;
    token.symbol = text[position++];
    dictionary.add(token.phrase, *token.symbol);
  }
  return tokens;
}

template <class Output>
Output expand_pairs(std::span<const Token> tokens, const Coder& coder, std::size_t max_size) {
  Dictionary dictionary(coder);
  Output text;
  for (const Token& token : tokens) {
    check_token(dictionary.has(token.phrase), "a phrase is not in the dictionary");
    check_size(text.size() + dictionary.length(token.phrase) + token.symbol.has_value(), max_size);
    dictionary.append(token.phrase, text);
    if (token.symbol) {
      check_token(*token.symbol < symbol_count(coder), "a symbol is outside the alphabet");
      text.push_back(*token.symbol);
      dictionary.add(token.phrase, *token.symbol);
    }
  }
  return text;
}

void write_pairs(std::span<const Token> tokens, const Coder& coder, CodeWriter& out) {
  out.bits(tokens.back().symbol.has_value(), 1);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    out.bits(tokens[i].phrase, phrase_bits(coder, i));
    if (tokens[i].symbol) out.bounded(*tokens[i].symbol, symbol_count(coder));
  }
}

Tokens read_pairs(std::uint32_t count, const Coder& coder, CodeReader& in) {
  const bool ends_in_symbol = in.bits(1) != 0;
  Tokens tokens;
  for (std::uint32_t i = 0; i < count; ++i) {
    Token& token = tokens.emplace_back();
    token.phrase = in.bits(phrase_bits(coder, i));
    if (i + 1 < count || ends_in_symbol) token.symbol = in.bounded(symbol_count(coder));
  }
  return tokens;
}

Tokens parse_runs(Text text, const Coder& coder) {
  Symbols digits;
  for (std::size_t position = 0; position < text.size();) {
    const std::uint8_t* run = text.data() + position;
    const std::uint32_t length = 1 + common_length(run, run + 1, text.size() - position - 1);
    for (std::uint32_t bit = std::bit_floor(length); bit != 0; bit /= 2) {
      digits.push_back((length & bit) != 0 ? *run : coder.alphabet);
    }
    position += length;
  }
  return parse_pairs(std::span<const Symbol>(digits), coder);
}

// Neighbouring runs differ in their symbol, so a number ends where another symbol starts. A
// number has no more digits than its run has symbols, so `max_size` holds for the digits too.
Bytes expand_runs(std::span<const Token> tokens, const Coder& coder, std::size_t max_size) {
  const auto digits = expand_pairs<Symbols>(tokens, coder, max_size);
  const Symbol zero = coder.alphabet;
  Bytes text;
  for (std::size_t i = 0; i < digits.size();) {
    const Symbol symbol = digits[i];
    check_token(symbol != zero, "a run length starts with a zero");
    std::uint64_t length = 0;
    for (; i < digits.size() && (digits[i] == symbol || digits[i] == zero); ++i) {
      length = length * 2 + (digits[i] == symbol ? 1 : 0);
      check_size(text.size() + length, max_size);
    }
    text.insert(text.end(), length, symbol);
  }
  return text;
}

}  // namespace

Steps lz78_steps() { return {parse_pairs<Text>, expand_pairs<Bytes>, write_pairs, read_pairs}; }
Steps lz78_run_lengths_steps() { return {parse_runs, expand_runs, write_pairs, read_pairs}; }

}  // namespace gifsnug::lz

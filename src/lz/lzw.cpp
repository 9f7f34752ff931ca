// LZW without GIF's clear and end codes, and with a dictionary of any size and policy.
#include "lz/dictionary.hpp"
#include "lz/methods.hpp"

namespace gifsnug::lz {
namespace {

Tokens parse_phrases(Text text, const Coder& coder) {
  Dictionary dictionary(coder);
  Tokens tokens;
  for (std::size_t position = 0; position < text.size();) {
    const Phrase root = text[position++];
    const Phrase phrase = dictionary.follow(root, text, position);
    tokens.push_back({.phrase = phrase});
    if (position < text.size()) dictionary.add(phrase, text[position]);
  }
  return tokens;
}

Bytes expand_phrases(std::span<const Token> tokens, const Coder& coder, std::size_t max_size) {
  Dictionary dictionary(coder);
  Bytes text;
  std::optional<Phrase> unfinished;
  for (const Token& token : tokens) {
    check_token(dictionary.has(token.phrase), "a phrase is not in the dictionary");
    // The token may be the unfinished phrase itself, but even then its first symbol is known.
    if (unfinished) dictionary.define(*unfinished, dictionary.root(token.phrase));
    check_size(text.size() + dictionary.length(token.phrase), max_size);
    dictionary.append(token.phrase, text);
    unfinished = dictionary.reserve(token.phrase);
  }
  return text;
}

void write_phrases(std::span<const Token> tokens, const Coder& coder, CodeWriter& out) {
  for (std::size_t i = 0; i < tokens.size(); ++i) out.bits(tokens[i].phrase, phrase_bits(coder, i));
}

Tokens read_phrases(std::uint32_t count, const Coder& coder, CodeReader& in) {
  Tokens tokens;
  for (std::uint32_t i = 0; i < count; ++i) {
    tokens.push_back({.phrase = in.bits(phrase_bits(coder, i))});
  }
  return tokens;
}

}  // namespace

Steps lzw_steps() { return {parse_phrases, expand_phrases, write_phrases, read_phrases}; }

}  // namespace gifsnug::lz

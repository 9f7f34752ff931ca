// The four steps that make up each coder, and what the coders share.
#pragma once

#include <algorithm>
#include <gifsnug/lz.hpp>
#include <string>

#include "lz/bit_codes.hpp"

namespace gifsnug::lz {

using Text = std::span<const std::uint8_t>;
using Tokens = std::vector<Token>;

/// The Coder and the text are checked before a step runs. write() gets only what parse() made;
/// read() and expand() may get anything.
struct Steps {
  Tokens (*parse)(Text text, const Coder& coder);
  Bytes (*expand)(std::span<const Token> tokens, const Coder& coder, std::size_t max_size);
  void (*write)(std::span<const Token> tokens, const Coder& coder, CodeWriter& out);
  Tokens (*read)(std::uint32_t count, const Coder& coder, CodeReader& in);
};

Steps lz77_steps();
Steps lzss_steps();
Steps lzss_huffman_steps();
Steps lz78_steps();
Steps lz78_run_lengths_steps();
Steps lzw_steps();

/// Expands the tokens of LZ77 and of both forms of LZSS.
Bytes expand_copies(std::span<const Token> tokens, const Coder& coder, std::size_t max_size);

/// The parse of both forms of LZSS. `find` gives the copy for a position, or one of length 0.
template <class Find>
Tokens parse_copies_or_literals(Text text, Find find) {
  Tokens tokens;
  for (std::size_t position = 0; position < text.size();) {
    Token token = find(position);
    position += token.length;
    if (token.length == 0) token.symbol = text[position++];
    tokens.push_back(token);
  }
  return tokens;
}

/// A hash of `bits` bits: the top of the product with 2^64 divided by the golden ratio.
inline std::size_t scatter(std::uint64_t key, int bits) {
  return key * 0x9E37'79B9'7F4A'7C15 >> (64 - bits);
}

/// How many symbols agree from `a` and from `b` on, up to `limit`.
inline std::uint32_t common_length(const std::uint8_t* a, const std::uint8_t* b,
                                   std::size_t limit) {
  return std::mismatch(a, a + limit, b).first - a;
}

inline void check_size(std::uint64_t size, std::size_t max_size) {
  if (size > max_size) {
    throw Error(ErrorCode::over_limit,
                "the text is past the limit of " + std::to_string(max_size) + " bytes");
  }
}

inline void check_token(bool valid, const char* message) {
  if (!valid) throw Error(ErrorCode::malformed, message);
}

}  // namespace gifsnug::lz

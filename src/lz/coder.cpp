// The public functions: they check their arguments and run the steps of the chosen method.
#include "lz/methods.hpp"

namespace gifsnug::lz {
namespace {

void check_option(bool valid, const char* message) {
  if (!valid) throw Error(ErrorCode::bad_option, message);
}

Steps checked_steps(const Coder& coder) {
  check_option(coder.alphabet >= 2 && coder.alphabet <= 256,
               "alphabet must be from 2 to 256 symbols");
  check_option(coder.window > 0, "window must be at least 1 symbol");
  check_option(coder.min_length > 0, "min_length must be at least 1 symbol");
  check_option(coder.search_limit > 0, "search_limit must be at least 1 candidate");
  const std::uint32_t first_phrases = coder.method == Method::lzw ? coder.alphabet : 1;
  check_option(coder.dictionary_size > first_phrases,
               "dictionary_size leaves no room for a new phrase");
  switch (coder.method) {
    case Method::lz77:
      return lz77_steps();
    case Method::lzss:
      return lzss_steps();
    case Method::lzss_huffman:
      return lzss_huffman_steps();
    case Method::lz78:
      return lz78_steps();
    case Method::lz78_run_lengths:
      return lz78_run_lengths_steps();
    case Method::lzw:
      return lzw_steps();
  }
  throw Error(ErrorCode::bad_option, "unknown method");
}

}  // namespace

Tokens parse(Text text, const Coder& coder) {
  const Steps steps = checked_steps(coder);
  check_size(text.size(), max_text_size);
  if (text.empty()) return {};
  check_option(*std::max_element(text.begin(), text.end()) < coder.alphabet,
               "the text has a byte outside the alphabet");
  return steps.parse(text, coder);
}

Bytes expand(std::span<const Token> tokens, const Coder& coder, std::size_t max_size) {
  return checked_steps(coder).expand(tokens, coder, std::min(max_size, max_text_size));
}

Compressed compress(Text text, const Coder& coder) {
  const Tokens tokens = parse(text, coder);
  CodeWriter out;
  out.gamma(tokens.size());
  if (!tokens.empty()) checked_steps(coder).write(tokens, coder, out);
  return {std::move(out).finish(), tokens.size()};
}

Bytes decompress(std::span<const std::uint8_t> bytes, const Coder& coder, std::size_t max_size) {
  const Steps steps = checked_steps(coder);
  CodeReader in(bytes);
  const std::uint32_t count = in.gamma();
  if (count == 0) return {};
  return expand(steps.read(count, coder, in), coder, max_size);
}

}  // namespace gifsnug::lz

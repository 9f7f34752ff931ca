// Lempel-Ziv coders and entropy over any bytes (gifsnug::lz), for judging how well something is
// compressed. Time and memory grow about linearly with the text. Calls may run at once.
#pragma once

#include <gifsnug/export.h>

#include <cstddef>
#include <cstdint>
#include <gifsnug/error.hpp>
#include <gifsnug/stream.hpp>
#include <optional>
#include <span>
#include <vector>

namespace gifsnug::lz {

/// A longer text is refused with ErrorCode::over_limit.
inline constexpr std::size_t max_text_size = 0x7FFF'FFFF;

/// As a window or a dictionary size.
inline constexpr std::uint32_t unbounded = 0xFFFF'FFFF;

/// Each method's comment names the fields of Token that it uses; the others keep their defaults.
enum class Method {
  /// (distance, length, symbol): the longest copy, the nearest of equals, then one more symbol.
  lz77,
  /// (distance, length), chosen in the same way, or (symbol).
  lzss,
  /// The same tokens as in gzip: copies of 3 to 258 symbols from hash chains, in Huffman codes.
  lzss_huffman,
  /// (phrase, symbol). Phrase 0 is empty, and new phrases are numbered from 1.
  lz78,
  /// LZ78 after each run of m symbols `a` is written as m in binary, with `a` for 1 and the extra
  /// symbol Coder::alphabet for 0 (Kosaraju and Manzini).
  lz78_run_lengths,
  /// (phrase). Each symbol is a phrase, and new phrases are numbered from Coder::alphabet.
  lzw,
};

/// What a full dictionary does with one more phrase.
enum class WhenFull {
  freeze,  ///< It stays as it is.
  reset,   ///< It starts again.
  evict,   ///< It gives up the least recently used phrase that no other extends.
};

/// A value out of range throws ErrorCode::bad_option.
struct Coder {
  Method method = Method::lz77;
  /// From 2 to 256. Every byte of the text must be less than this.
  int alphabet = 256;

  /// LZ77 and both LZSS: the greatest distance of a copy. A copy may overlap what it writes.
  std::uint32_t window = unbounded;
  /// Method::lzss: the shortest copy.
  std::uint32_t min_length = 1;
  /// Method::lzss_huffman: the most candidates to try for a copy, newest first.
  std::uint32_t search_limit = 128;

  /// LZ78 and LZW: the most phrases, which must be more than the dictionary starts with.
  std::uint32_t dictionary_size = unbounded;
  WhenFull when_full = WhenFull::reset;
};

struct Token {
  std::uint32_t distance = 0;
  std::uint32_t length = 0;
  std::uint32_t phrase = 0;
  /// In LZ77 and LZ78, only the last token may be without one.
  std::optional<std::uint16_t> symbol{};
  friend bool operator==(const Token&, const Token&) = default;
};

/// The greedy parse of `text`.
GIFSNUG_API std::vector<Token> parse(std::span<const std::uint8_t> text, const Coder& coder);

/// The text of any valid tokens, greedy or not. Throws ErrorCode::malformed for others, and
/// ErrorCode::over_limit if the text would be longer than `max_size`.
GIFSNUG_API Bytes expand(std::span<const Token> tokens, const Coder& coder,
                         std::size_t max_size = max_text_size);

struct Compressed {
  /// The number of tokens, any Huffman tables, and the tokens. The Coder is not in it.
  Bytes bytes{};
  std::uint64_t tokens = 0;
};

GIFSNUG_API Compressed compress(std::span<const std::uint8_t> text, const Coder& coder);

/// Reverses compress() with the same Coder. Fails as expand() does, or with ErrorCode::truncated.
GIFSNUG_API Bytes decompress(std::span<const std::uint8_t> bytes, const Coder& coder,
                             std::size_t max_size = max_text_size);

inline constexpr int max_entropy_order = 3;

struct Entropy {
  double bits_per_symbol = 0;
  /// The different contexts that occur before a symbol.
  std::uint64_t contexts = 0;
  /// The symbols that follow their context at no other place. If they are many, the text is too
  /// short for this order, and no coder gets near `bits_per_symbol`.
  std::uint64_t unique_symbols = 0;
};

/// The empirical entropy of each symbol, given the `order` before it (0 to max_entropy_order).
GIFSNUG_API Entropy entropy(std::span<const std::uint8_t> text, int order);

struct GifCodeCounts {
  std::uint64_t phrases = 0;
  /// With the one that starts the frame.
  std::uint64_t clears = 0;
};

/// Counts the codes in FrameInfo::lzw_data, up to the one that completes `pixels` pixels, or up
/// to the first damage.
GIFSNUG_API GifCodeCounts count_gif_codes(std::span<const std::uint8_t> lzw_data, int min_code_size,
                                          std::uint64_t pixels);

}  // namespace gifsnug::lz

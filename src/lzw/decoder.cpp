// A dictionary entry is a place in the output already written, so decoding a code is one wide copy.
#include "lzw/decoder.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>

#include "base/little_endian.hpp"
#include "lzw/code_width.hpp"

namespace gifsnug::lzw {
namespace {

/// Bytes moved by one vector load and store on every 64-bit target.
constexpr std::size_t lane = 16;
constexpr std::size_t widest_copy = 4 * lane;
/// From here on, the C library's copy outruns a loop of fixed-size copies.
constexpr std::size_t library_copy_length = 192;

/// Single symbols are copied from here, like any other string.
constexpr auto every_symbol = [] {
  std::array<std::uint8_t, max_symbols + widest_copy> symbols{};
  for (unsigned i = 0; i < max_symbols; ++i) symbols[i] = static_cast<std::uint8_t>(i);
  return symbols;
}();

/// May run into its own output, which only spoils bytes past the end of the string.
template <std::size_t size>
void copy_fixed(std::uint8_t* to, const std::uint8_t* from) {
  using Lane = std::uint8_t __attribute__((vector_size(lane)));
  Lane first;
  std::memcpy(&first, from, lane);
  if constexpr (size > lane) copy_fixed<size - lane>(to + lane, from + lane);
  std::memcpy(to, &first, lane);
}

class Decoding {
 public:
  Decoding(std::span<const std::uint8_t> input, CodeSpace space, std::span<std::uint8_t> output)
      : input_(input.data()),
        bit_count_(input.size() * 8),
        space_(space),
        begin_(output.data()),
        out_(begin_),
        end_(begin_ + output.size()),
        next_(space.first_entry()) {
    for (unsigned code = 0; code < space.first_entry(); ++code) {
      const bool is_symbol = code < std::min(space.clear(), max_symbols);
      starts_[code] = &every_symbol[code % max_symbols];
      lengths_[code] = is_symbol ? 1 : 0;
    }
  }

  /// `copy` is the size of the copy that most strings fit in.
  template <std::size_t copy>
  Decoded run() {
    for (;;) {
      const unsigned width = space_.width_after(next_ - space_.first_entry());
      const std::size_t available = (bit_count_ - bit_) / width;
      if (available == 0) return result(Stop::end_of_input);
      const bool full = next_ > code_count;
      const std::size_t at_this_width = full ? available : (1U << width) + 1 - next_;
      const std::size_t count = std::min(available, at_this_width);
      if (full ? run_plain<copy, 0>(width, count) : run_plain<copy, 1>(width, count)) continue;
      if (const std::optional<Stop> stop = step(peek(input_, bit_, width))) return result(*stop);
      bit_ += width;
    }
  }

 private:
  static unsigned peek(const std::uint8_t* input, std::size_t bit, unsigned width) {
    return load_little_endian<std::uint32_t>(input + bit / 8) >> bit % 8 & ((1U << width) - 1);
  }

  /// Decodes `count` codes, or returns false before one that needs step(). Works on locals,
  /// because stores of bytes could otherwise alias the members.
  template <std::size_t copy, unsigned growth>
  bool run_plain(unsigned width, std::size_t count) {
    if (static_cast<std::size_t>(end_ - out_) < widest_copy) return false;
    const std::uint8_t* const input = input_;
    const std::uint8_t* const last_safe = end_ - widest_copy;
    const std::size_t last_bit = bit_ + count * width;
    std::size_t bit = bit_;
    std::uint8_t* out = out_;
    std::size_t newest = next_ - 1;
    for (; bit != last_bit && out <= last_safe; bit += width) {
      const unsigned code = peek(input, bit, width);
      if (code > newest) [[unlikely]]
        break;
      const std::uint8_t* const start = starts_[code];
      const std::size_t length = lengths_[code];
      if (length - 1 < copy) [[likely]] {
        copy_fixed<copy>(out, start);
      } else if (length == 0 || length > static_cast<std::size_t>(last_safe - out)) {
        break;
      } else if (length >= library_copy_length) {
        std::memmove(out, start, length);
      } else {
        for (std::size_t i = 0; i < length; i += widest_copy) {
          copy_fixed<widest_copy>(out + i, start + i);
        }
      }
      // The newest entry ends in the first symbol of this very string, which is its own first.
      if (code == newest) [[unlikely]]
        out[length - 1] = *start;
      if constexpr (growth != 0) {
        ++newest;
        starts_[newest] = out;
        lengths_[newest] = static_cast<std::uint16_t>(length + 1);
      }
      out += length;
    }
    bit_ = bit;
    out_ = out;
    next_ = static_cast<unsigned>(newest + 1);
    return bit == last_bit;
  }

  /// Any one code, with every check.
  std::optional<Stop> step(unsigned code) {
    if (code == space_.end()) return Stop::end_code;
    if (code == space_.clear()) {
      next_ = space_.first_entry();
      return std::nullopt;
    }
    if (out_ == end_) return Stop::output_full;
    if (code >= next_ || lengths_[code] == 0) return Stop::bad_code;
    const std::size_t length = std::min<std::size_t>(lengths_[code], end_ - out_);
    std::memcpy(out_, starts_[code], length - 1);
    out_[length - 1] = starts_[code][length - 1];
    if (next_ <= code_count) {
      starts_[next_] = out_;
      lengths_[next_++] = static_cast<std::uint16_t>(length + 1);
    }
    out_ += length;
    if (length < lengths_[code]) return Stop::output_full;
    return std::nullopt;
  }

  [[nodiscard]] Decoded result(Stop stop) const {
    return {static_cast<std::size_t>(out_ - begin_), stop, bit_ / 8};
  }

  const std::uint8_t* input_;
  std::size_t bit_count_;
  std::size_t bit_ = 0;
  CodeSpace space_;
  std::uint8_t* begin_;
  std::uint8_t* out_;
  std::uint8_t* end_;
  /// The entry that the next string starts. An entry is recorded as soon as it is started, one
  /// symbol longer than that string. It runs one past the table, whose last entry is then whole.
  unsigned next_;
  std::array<const std::uint8_t*, code_count + 1> starts_;
  /// Zero marks a code that is no string.
  std::array<std::uint16_t, code_count + 1> lengths_;
};

}  // namespace

Decoded decode(std::span<const std::uint8_t> input, unsigned min_code_size,
               std::span<std::uint8_t> output) {
  // A wider copy costs little and a mispredicted length much, so the copy is several times the
  // mean string, which the compression ratio tells in advance.
  constexpr std::size_t ratio_for_two_lanes = 3;
  constexpr std::size_t ratio_for_four_lanes = 8;
  const std::size_t ratio = output.size() / (input.size() + 1);
  Decoding decoding(input, CodeSpace{min_code_size}, output);
  if (ratio >= ratio_for_four_lanes) return decoding.run<4 * lane>();
  if (ratio >= ratio_for_two_lanes) return decoding.run<2 * lane>();
  return decoding.run<lane>();
}

}  // namespace gifsnug::lzw

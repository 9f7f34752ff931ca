// Netpbm's PBM, PGM and PPM, as text (P1 to P3) or bytes (P4 to P6). stb_image cannot do this
// job: it ignores the maximum value, reads only P5 and P6, and overruns its buffer at 16 bits.
#include <algorithm>

#include "io/formats/picture.hpp"

namespace gifsnug::io {
namespace {

class PnmReader {
 public:
  explicit PnmReader(ReadContext& context) : context_(context), in_(context.in) {}

  void read(Image* image) {
    const int kind = in_.take(2)[1] - '1';
    text_ = kind < 3;
    bitmap_ = kind % 3 == 0;
    channels_ = kind % 3 == 2 ? 3 : 1;
    width_ = number();
    height_ = number();
    context_.expect_frames(1, width_, height_);
    if (!bitmap_) max_value_ = number();
    if (max_value_ == 0 || max_value_ > 65535) fail("its maximum value is not from 1 to 65535");
    context_.is_deep |= max_value_ > 255;
    if (!text_) end_header();
    image != nullptr ? read_pixels(*image) : skip_pixels();
    if (text_) skip_comments();
  }

 private:
  void read_pixels(Image& image) {
    image.width = width_;
    image.height = height_;
    for (std::uint32_t value = 0; value <= max_value_; ++value) {
      levels_.push_back(bitmap_ ? 255 * (1 - value) : (value * 255 + max_value_ / 2) / max_value_);
    }

    // The picture grows with the input, of which a byte holds at most 8 pixels.
    image.rgba.clear();
    const std::uint64_t pixels = std::uint64_t{image.width} * image.height;
    image.rgba.reserve(std::min(pixels, in_.file().size.value_or(0) * (bitmap_ ? 8 : 1)) * 4);
    for (std::uint32_t y = 0; y < image.height; ++y) read_row(image);
  }

  void skip_pixels() {
    const std::uint64_t row_samples = std::uint64_t{width_} * channels_;
    for (std::uint32_t y = 0; y < height_; ++y) {
      if (text_) {
        for (std::uint64_t i = 0; i < row_samples; ++i) sample();
      } else {
        in_.skip(bitmap_ ? (row_samples + 7) / 8 : row_samples * (max_value_ > 255 ? 2 : 1));
      }
    }
  }

  /// Those after the last number, which would hide the next picture.
  void skip_comments() {
    for (bool in_comment = false; !in_.at_end(); in_.byte()) {
      const std::uint8_t c = in_.peek(1)[0];
      in_comment = c == '#' || (in_comment && c != '\n' && c != '\r');
      if (!in_comment && !is_space(c)) return;
    }
  }

  [[noreturn]] void fail(const std::string& fault) const {
    context_.fail("the PNM is damaged: " + fault);
  }

  void read_row(Image& image) {
    bits_left_ = 0;
    for (std::uint32_t x = 0; x < image.width; ++x) {
      std::uint8_t level = 0;
      for (int c = 0; c < 3; ++c) {
        if (c < channels_) level = levels_[std::min(sample(), max_value_)];
        image.rgba.push_back(level);
      }
      image.rgba.push_back(255);
    }
  }

  std::uint32_t sample() {
    if (text_) return bitmap_ ? first_digit() : number();
    if (!bitmap_) return max_value_ > 255 ? be16(in_.take(2), 0) : in_.byte();
    if (bits_left_ == 0) {
      bits_ = in_.byte();
      bits_left_ = 8;
    }
    return bits_ >> --bits_left_ & 1;
  }

  /// The next byte, with a comment taken as the line end that closes it.
  std::uint8_t character() {
    std::uint8_t c = in_.byte();
    if (c != '#') return c;
    while (c != '\n' && c != '\r') c = in_.byte();
    return c;
  }

  std::uint32_t first_digit() {
    std::uint8_t c = character();
    while (is_space(c)) c = character();
    if (!is_digit(c)) fail("a number is missing");
    return c - '0';
  }

  std::uint32_t number() {
    std::uint64_t value = first_digit();
    while (!in_.at_end() && is_digit(in_.peek(1)[0])) {
      value = value * 10 + (in_.byte() - '0');
      if (value > UINT32_MAX) fail("a number is too large");
    }
    return value;
  }

  void end_header() {
    if (!is_space(character())) fail("its header does not end in white space");
  }

  ReadContext& context_;
  ByteReader& in_;
  std::uint32_t width_ = 0;
  std::uint32_t height_ = 0;
  bool text_ = false;
  bool bitmap_ = false;
  int channels_ = 1;
  std::uint32_t max_value_ = 1;
  /// The 8-bit level of each value.
  Bytes levels_;
  std::uint8_t bits_ = 0;
  int bits_left_ = 0;
};

}  // namespace

void read_pnm(ReadContext& context, Image* image) { PnmReader(context).read(image); }

}  // namespace gifsnug::io

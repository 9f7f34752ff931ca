// BMP has had six headers, and stb_image 2.27 misreads some of them: short palettes, the masks of
// 56-byte headers, a gap before the pixels. Nor does it know run lengths. So it is given each
// file in one form: version 4, uncompressed.
#include <algorithm>
#include <array>
#include <cstdlib>

#include "io/formats/look_ahead.hpp"
#include "io/formats/picture.hpp"
#include "io/formats/stb_decode.hpp"

namespace gifsnug::io {
namespace {

constexpr std::uint32_t bmp_header_size = 14;
constexpr std::uint32_t os2_header_size = 12;
constexpr std::uint32_t plain_header_size = 40;
constexpr std::uint32_t version_4_header_size = 108;
constexpr std::uint32_t uncompressed = 0;
constexpr std::uint32_t runs_of_8_bits = 1;
constexpr std::uint32_t runs_of_4_bits = 2;
constexpr std::uint32_t bit_fields = 3;
/// Holds any RGB profile.
constexpr std::uint64_t max_bmp_tail_size = 1 << 20;

struct BmpHeader {
  std::uint32_t width = 0;
  /// Negative if the top row comes first.
  std::int32_t height = 0;
  std::uint32_t bits = 0;
  std::uint32_t compression = uncompressed;
  std::array<std::uint32_t, 4> masks{};
  std::size_t palette_entry_size = 4;
};

BmpHeader read_header(ByteReader& in, std::uint32_t size) {
  const ByteSpan data = in.take(size - 4);
  if (size == os2_header_size) {
    return {le16(data, 0), std::int32_t(le16(data, 2)), le16(data, 6), uncompressed, {}, 3};
  }
  BmpHeader header{le32(data, 0), std::int32_t(le32(data, 4)), le16(data, 10), le32(data, 12)};
  if (header.compression == bit_fields) {
    const ByteSpan masks =
        size == plain_header_size ? in.take(12) : data.subspan(plain_header_size - 4);
    for (std::size_t i = 0; i < std::min(header.masks.size(), masks.size() / 4); ++i) {
      header.masks[i] = le32(masks, i * 4);
    }
  }
  return header;
}

bool has_runs(const BmpHeader& header) {
  return (header.compression == runs_of_8_bits && header.bits == 8) ||
         (header.compression == runs_of_4_bits && header.bits == 4);
}

std::uint64_t stride_of(const BmpHeader& header) {
  return (std::uint64_t{header.width} * header.bits + 31) / 32 * 4;
}

void check_kind(const ReadContext& context, const BmpHeader& header) {
  if (header.compression != uncompressed && header.compression != bit_fields && !has_runs(header)) {
    throw Error(ErrorCode::unsupported, {ErrorReason::needs_conversion},
                "a BMP with this compression cannot be read; convert it to PNG first");
  }
  constexpr std::array<std::uint32_t, 6> depths{1, 4, 8, 16, 24, 32};
  if (std::find(depths.begin(), depths.end(), header.bits) == depths.end()) {
    throw Error(ErrorCode::unsupported, {ErrorReason::needs_conversion},
                "a BMP with " + std::to_string(header.bits) +
                    " bits per pixel cannot be read; convert it to PNG first");
  }
  if (header.width > INT32_MAX) context.fail("the BMP is damaged: its width is negative");
}

/// Always 256 entries, so that no index is outside it.
Bytes read_palette(ByteReader& in, const BmpHeader& header, std::uint64_t pixels_start) {
  Bytes palette(256 * 4);
  for (std::size_t at = 0; at < palette.size(); at += 4) {
    if (in.position() + header.palette_entry_size > pixels_start) break;
    std::copy_n(in.take(header.palette_entry_size).begin(), 3, &palette[at]);
  }
  return palette;
}

Bytes version_4_start(const BmpHeader& header, ByteSpan palette) {
  constexpr std::size_t palette_start = bmp_header_size + version_4_header_size;
  Bytes file(palette_start + palette.size());
  const auto put = [&](std::size_t at, std::uint32_t value) {
    for (int i = 0; i < 4; ++i) file[at + i] = value >> (8 * i);
  };
  put(0, 'B' | 'M' << 8);
  put(10, file.size());
  put(14, version_4_header_size);
  put(18, header.width);
  put(22, header.height);
  put(26, 1 | header.bits << 16);
  put(30, header.compression);
  for (std::size_t i = 0; i < header.masks.size(); ++i) put(54 + i * 4, header.masks[i]);
  std::copy(palette.begin(), palette.end(), file.begin() + palette_start);
  return file;
}

/// Expands run lengths to a byte for each pixel. Pixels that they skip stay as they are.
void expand_runs(ByteReader& in, std::uint32_t bits, std::size_t stride,
                 std::span<std::uint8_t> out) {
  enum Escape { end_of_row, end_of_picture, move };
  std::size_t x = 0;
  std::size_t y = 0;
  const auto put = [&](std::uint8_t byte, std::size_t place) {
    if (x < stride)
      out[y * stride + x++] = bits == 8 ? byte : place % 2 == 0 ? byte >> 4 : byte & 15;
  };
  while (y < out.size() / stride) {
    const std::size_t run = in.byte();
    const std::uint8_t value = in.byte();
    if (run > 0) {
      for (std::size_t i = 0; i < run; ++i) put(value, i);
    } else if (value == end_of_picture) {
      return;
    } else if (value == end_of_row) {
      x = 0;
      ++y;
    } else if (value == move) {
      x += in.byte();
      y += in.byte();
    } else {
      const ByteSpan literals = in.take((value * bits + 15) / 16 * 2);
      for (std::size_t i = 0; i < value; ++i) put(literals[i * bits / 8], i);
    }
  }
}

/// A profile, or the mark that ends the runs, may follow the pixels. Writers often get the file's
/// size wrong, so it is believed only if nothing speaks against it.
void skip_to_end(ByteReader& in, std::uint64_t declared_end) {
  if (declared_end <= in.position() || at_picture(in)) return;
  const std::uint64_t rest = declared_end - in.position();
  if (rest <= max_bmp_tail_size && in.peek(rest).size() == rest) in.skip(rest);
}

}  // namespace

void read_bmp(ReadContext& context, Image* image) {
  ByteReader& in = context.in;
  const std::uint64_t origin = in.position();
  const ByteSpan start = in.take(bmp_header_size + 4);
  const std::uint64_t declared_end = origin + le32(start, 2);
  const std::uint64_t pixels_start = origin + le32(start, 10);
  const BmpHeader header = read_header(in, le32(start, bmp_header_size));
  check_kind(context, header);
  const std::uint32_t rows = std::abs(std::int64_t{header.height});
  context.expect_frames(1, header.width, rows);

  const Bytes palette = header.bits <= 8 ? read_palette(in, header, pixels_start) : Bytes{};
  if (pixels_start < in.position())
    context.fail("the BMP is damaged: its pixels overlap its header");
  in.skip(pixels_start - in.position());

  const BmpHeader plain = has_runs(header) ? BmpHeader{header.width, header.height, 8} : header;
  const std::uint64_t size = stride_of(plain) * rows;
  Bytes file = version_4_start(plain, palette);
  if (has_runs(header)) {
    Bytes indices(size);
    expand_runs(in, header.bits, stride_of(plain), indices);
    append(file, indices);
  } else {
    in.append_to(file, size);
  }
  skip_to_end(in, declared_end);
  if (image != nullptr) decode_with_stb(file, "BMP", *image);
}

}  // namespace gifsnug::io

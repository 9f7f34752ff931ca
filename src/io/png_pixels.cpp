#include "io/png_pixels.hpp"

#include <algorithm>
#include <cstring>

#include "io/libpng.hpp"
#include "io/reading.hpp"

namespace gifsnug::io {
namespace {

/// Deflate cannot do better: 258 bytes for two bits.
constexpr std::uint64_t max_deflate_ratio = 1032;
constexpr const char* damaged = "the PNG's pixel data is damaged";

void append_be32(Bytes& bytes, std::uint32_t value) {
  for (int shift = 24; shift >= 0; shift -= 8) bytes.push_back(value >> shift);
}

void append_chunk(Bytes& bytes, std::string_view type, ByteSpan data) {
  append_be32(bytes, data.size());
  append(bytes, as_bytes(type));
  append(bytes, data);
  append_be32(bytes, 0);
}

/// libpng knows nothing of APNG, so each frame is shown to it as a PNG of its own. This is that
/// file up to the compressed data. Its checksums are blank: the real ones have been checked.
Bytes plain_png_start(const PngFormat& format, std::uint32_t width, std::uint32_t height,
                      std::size_t compressed_size) {
  Bytes header;
  append_be32(header, width);
  append_be32(header, height);
  append(header,
         std::array<std::uint8_t, 5>{format.bit_depth, format.color_type, 0, 0, format.interlace});
  Bytes start;
  append(start, as_bytes(png_signature));
  append_chunk(start, "IHDR", header);
  if (format.is_indexed()) append_chunk(start, "PLTE", format.palette);
  if (!format.transparency.empty()) append_chunk(start, "tRNS", format.transparency);
  append_be32(start, compressed_size);
  append(start, as_bytes("IDAT"));
  return start;
}

using Pieces = std::array<ByteSpan, 3>;

void read_pieces(png_structp png, png_bytep out, std::size_t count) {
  for (ByteSpan& piece : *static_cast<Pieces*>(png_get_io_ptr(png))) {
    const std::size_t step = std::min(count, piece.size());
    out = std::copy_n(piece.begin(), step, out);
    piece = piece.subspan(step);
    count -= step;
  }
  if (count > 0) png_error(png, "Not enough image data");
}

void read_rgba(Pieces pieces, bool keep_sixteen_bits, std::span<std::uint8_t> rgba) {
  Libpng(Libpng::Mode::read).run(ErrorCode::malformed, damaged, [&](auto png, auto info) {
    png_set_read_fn(png, &pieces, read_pieces);
    png_set_crc_action(png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
    // The chunks' checksums cover the same bytes.
    png_set_option(png, PNG_IGNORE_ADLER32, PNG_OPTION_ON);
    png_read_info(png, info);
    png_set_expand(png);
    if (!keep_sixteen_bits) png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    const std::size_t stride = png_get_rowbytes(png, info);
    if (stride * png_get_image_height(png, info) != rgba.size()) png_error(png, "Wrong row size");
    for (int pass = 0; pass < passes; ++pass) {
      for (std::size_t at = 0; at < rgba.size(); at += stride)
        png_read_row(png, &rgba[at], nullptr);
    }
  });
}

}  // namespace

int PngFormat::channels() const {
  constexpr std::array by_type{1, 0, 3, 1, 2, 0, 4};
  return color_type < by_type.size() ? by_type[color_type] : 0;
}

void decode_png_pixels(const PngFormat& format, std::uint32_t width, std::uint32_t height,
                       ByteSpan compressed, const SrgbConverter* converter, Image& image) {
  const std::uint64_t samples = std::uint64_t{width} * height * format.channels();
  if (samples / 8 / max_deflate_ratio * format.bit_depth > compressed.size()) {
    throw Error(ErrorCode::malformed, std::string(damaged) + " (far too little for its size)");
  }
  if (compressed.size() > PNG_UINT_31_MAX) {
    throw Error(ErrorCode::unsupported, "a PNG frame of more than 2 GiB cannot be read");
  }
  const Bytes start = plain_png_start(format, width, height, compressed.size());
  Bytes end;
  append_be32(end, 0);
  append_chunk(end, "IEND", {});
  const Pieces pieces{start, compressed, end};

  set_size(image, width, height);
  if (converter != nullptr && format.bit_depth == 16) {
    // Rounding to 8 bits first would lose the shadows of a linear picture.
    Bytes wide(image.rgba.size() * 2);
    read_rgba(pieces, true, wide);
    converter->convert_sixteen(wide, image.rgba);
  } else {
    read_rgba(pieces, false, image.rgba);
    if (converter != nullptr) converter->convert(image.rgba);
  }
}

}  // namespace gifsnug::io

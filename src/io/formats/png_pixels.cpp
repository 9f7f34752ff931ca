#include "io/formats/png_pixels.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <deque>

#include "io/formats/libpng.hpp"
#include "io/formats/read_context.hpp"

namespace gifsnug::io {
namespace {

/// Deflate cannot do better: 258 bytes for two bits.
constexpr std::uint64_t max_deflate_ratio = 1032;
constexpr std::size_t zlib_header_size = 2;
constexpr std::size_t zlib_checksum_size = 4;
constexpr const char* damaged = "the PNG's pixel data is damaged";

/// A byte string in parts, so that it need not be copied together.
using Pieces = std::deque<ByteSpan>;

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
                      const Pieces& compressed) {
  std::size_t compressed_size = 0;
  for (const ByteSpan piece : compressed) compressed_size += piece.size();
  if (compressed_size > PNG_UINT_31_MAX) {
    throw Error(ErrorCode::unsupported, "a PNG frame of more than 2 GiB cannot be read");
  }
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

/// libpng inflates with zlib, which takes most of the time of reading a photograph. So libdeflate
/// inflates the rows first, and libpng gets them as deflate's stored blocks (RFC 1951, 3.2.4).
class StoredRows {
 public:
  /// The rows go at the end of the image's memory, which may grow a little. libpng takes in each
  /// row before it writes that row's pixels, so those never overtake the rows that are still to
  /// come. Gives `compressed` itself for rare kinds of PNG, and for libpng to judge any damage.
  Pieces inflate(const PngFormat& format, ByteSpan compressed, Image& image) {
    const std::uint64_t row_bits =
        std::uint64_t{image.width} * format.channels() * format.bit_depth;
    const std::uint64_t size = (1 + (row_bits + 7) / 8) * image.height;
    if (format.interlace != 0 || format.bit_depth == 16 || size > INT32_MAX / 2)
      return {compressed};
    const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    image.rgba.resize(std::max<std::size_t>(image.rgba.size(), size));
    const auto rows = std::span(image.rgba).last(size);
    std::size_t used = 0;
    if (libdeflate_zlib_decompress_ex(inflater.get(), compressed.data(), compressed.size(),
                                      rows.data(), size, &used, nullptr) != LIBDEFLATE_SUCCESS) {
      return {compressed};
    }
    Pieces pieces = blocks(rows);
    pieces.push_front(compressed.first(zlib_header_size));
    pieces.push_back(compressed.first(used).last(zlib_checksum_size));
    return pieces;
  }

 private:
  static constexpr std::size_t full_length = 0xFFFF;
  static constexpr std::array<std::uint8_t, 5> full_header{0, 0xFF, 0xFF, 0, 0};

  Pieces blocks(ByteSpan rows) {
    Pieces pieces;
    for (; rows.size() > full_length; rows = rows.subspan(full_length)) {
      pieces.insert(pieces.end(), {full_header, rows.first(full_length)});
    }
    const std::uint8_t low = rows.size();
    const std::uint8_t high = rows.size() >> 8;
    last_header_ = {1, low, high, std::uint8_t(~low), std::uint8_t(~high)};
    pieces.insert(pieces.end(), {last_header_, rows});
    return pieces;
  }

  std::array<std::uint8_t, 5> last_header_{};
};

void read_pieces(png_structp png, png_bytep out, std::size_t count) {
  Pieces& pieces = *static_cast<Pieces*>(png_get_io_ptr(png));
  while (count > 0) {
    if (pieces.empty()) png_error(png, "Not enough image data");
    ByteSpan& piece = pieces.front();
    const std::size_t step = std::min(count, piece.size());
    out = std::copy_n(piece.begin(), step, out);
    piece = piece.subspan(step);
    count -= step;
    if (piece.empty()) pieces.pop_front();
  }
}

void read_rgba(Pieces& pieces, bool keep_sixteen_bits, std::span<std::uint8_t> rgba) {
  Libpng(Libpng::Mode::read).run(ErrorCode::malformed, damaged, [&](auto png, auto info) {
    png_set_read_fn(png, &pieces, read_pieces);
    png_set_crc_action(png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
#ifdef PNG_IGNORE_ADLER32
    // This only saves time, and not every build of libpng has it.
    png_set_option(png, PNG_IGNORE_ADLER32, PNG_OPTION_ON);
#endif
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
  const std::size_t size = std::size_t{width} * height * 4;
  // Stored rows have a byte more than RGBA, for their filter.
  system::resize_large(image.rgba, size + height);
  set_size(image, width, height);
  StoredRows rows;
  Pieces pieces = rows.inflate(format, compressed, image);
  // The chunks' checksums cover the same bytes as zlib's, so browsers pass over a wrong one. So
  // does libpng, if it comes in a chunk after the one that ends the last row.
  const ByteSpan checksum = pieces.back().last(std::min(pieces.back().size(), zlib_checksum_size));
  pieces.back() = pieces.back().first(pieces.back().size() - checksum.size());
  const Bytes start = plain_png_start(format, width, height, pieces);
  Bytes end;
  append_be32(end, 0);
  append_chunk(end, "IDAT", checksum);
  append_chunk(end, "IEND", {});
  pieces.emplace_front(start);
  pieces.emplace_back(end);

  if (converter != nullptr && format.bit_depth == 16) {
    // Rounding to 8 bits first would lose the shadows of a linear picture.
    Bytes wide(image.rgba.size() * 2);
    read_rgba(pieces, true, wide);
    converter->convert_sixteen(wide, image.rgba);
  } else {
    read_rgba(pieces, false, std::span(image.rgba).first(size));
    image.rgba.resize(size);
    if (converter != nullptr) converter->convert(image.rgba);
  }
}

}  // namespace gifsnug::io

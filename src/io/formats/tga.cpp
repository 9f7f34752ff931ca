// Checks that a TGA file holds all of its pixels, and hands it to stb_image.
#include <algorithm>

#include "io/formats/exif.hpp"
#include "io/formats/look_ahead.hpp"
#include "io/formats/picture.hpp"
#include "io/formats/stb_decode.hpp"

namespace gifsnug::io {
namespace {

constexpr std::size_t header_size = 18;
/// Holds the extension area with its thumbnail and its tables.
constexpr std::size_t max_tail_size = 1 << 19;

struct TgaHeader {
  enum Kind { indexed = 1, true_color = 2, grey = 3 };

  explicit TgaHeader(ByteSpan data)
      : id_length(data[0]),
        has_palette(data[1]),
        kind(data[2] & ~8),
        run_lengths((data[2] & 8) != 0),
        first_index(le16(data, 3)),
        palette_length(le16(data, 5)),
        palette_bits(data[7]),
        width(le16(data, 12)),
        height(le16(data, 14)),
        bits(data[16]),
        alpha_bits(data[17] & 0x0F),
        right_to_left((data[17] & 0x10) != 0),
        reserved(data[17] & 0xC0) {}

  std::uint32_t id_length, has_palette, kind;
  bool run_lengths;
  std::uint32_t first_index, palette_length, palette_bits, width, height, bits, alpha_bits;
  bool right_to_left;
  std::uint32_t reserved;
};

bool is_color_depth(std::uint32_t bits) {
  return bits == 15 || bits == 16 || bits == 24 || bits == 32;
}

std::uint32_t whole_bytes(std::uint32_t bits) { return (bits + 7) / 8; }

void append_packets(ByteReader& in, Bytes& file, std::uint64_t pixels, std::uint32_t pixel_bytes) {
  while (pixels > 0) {
    const std::uint8_t packet = in.byte();
    const std::uint32_t count = std::min<std::uint64_t>((packet & 0x7F) + 1, pixels);
    const bool repeats = (packet & 0x80) != 0;
    file.push_back(packet);
    append(file, in.take(repeats ? pixel_bytes : pixel_bytes * count));
    pixels -= count;
  }
}

/// Some programs leave a fourth byte at zero and declare no alpha; others store alpha there and
/// forget to declare it.
void drop_unused_alpha(Image& image) {
  for (std::size_t at = 3; at < image.rgba.size(); at += 4) {
    if (image.rgba[at] != 0) return;
  }
  for (std::size_t at = 3; at < image.rgba.size(); at += 4) image.rgba[at] = 255;
}

/// Version 2 ends in a footer: the offsets of two optional areas before it, and a signature.
void skip_footer(ByteReader& in) {
  constexpr std::string_view signature = "TRUEVISION-XFILE.";
  constexpr std::size_t offsets_size = 8;
  constexpr std::size_t footer_size = offsets_size + signature.size() + 1;
  const ByteSpan next = in.peek(footer_size);
  if (has_text(next, offsets_size, signature)) return in.skip(next.size());
  if (at_picture(in)) return;
  const ByteSpan tail = in.peek(max_tail_size);
  const std::size_t at = as_text(tail).find(signature, offsets_size);
  if (at == std::string_view::npos) return;
  const bool has_areas = le32(tail, at - offsets_size) != 0 || le32(tail, at - 4) != 0;
  if (has_areas) in.skip(std::min(at - offsets_size + footer_size, tail.size()));
}

}  // namespace

bool looks_like_tga(ByteSpan start) {
  if (start.size() < header_size) return false;
  const TgaHeader header(start);
  if (header.width == 0 || header.height == 0 || header.reserved != 0) return false;
  const bool narrow = header.bits == 8 || header.bits == 16;
  if (header.kind == TgaHeader::indexed) {
    return header.has_palette == 1 && narrow && is_color_depth(header.palette_bits);
  }
  return header.has_palette == 0 &&
         ((header.kind == TgaHeader::grey && narrow) ||
          (header.kind == TgaHeader::true_color && is_color_depth(header.bits)));
}

void read_tga(ReadContext& context, Image* image) {
  ByteReader& in = context.in;
  Bytes file;
  in.append_to(file, header_size);
  const TgaHeader header(file);
  context.expect_frames(1, header.width, header.height);
  in.append_to(file, header.id_length);
  if (header.kind == TgaHeader::indexed) {
    if (header.first_index != 0) {
      throw Error(
          ErrorCode::unsupported, {ErrorReason::needs_conversion},
          "a TGA whose palette does not start at 0 cannot be read; convert it to PNG first");
    }
    in.append_to(file, header.palette_length * whole_bytes(header.palette_bits));
  }
  const std::uint64_t pixels = std::uint64_t{header.width} * header.height;
  if (header.run_lengths) {
    append_packets(in, file, pixels, whole_bytes(header.bits));
  } else {
    in.append_to(file, pixels * whole_bytes(header.bits));
  }
  skip_footer(in);
  if (image == nullptr) return;
  decode_with_stb(file, "TGA", *image);
  if (header.alpha_bits == 0) drop_unused_alpha(*image);
  make_upright(*image, {.mirror_x = header.right_to_left});
}

}  // namespace gifsnug::io

#include <algorithm>
#include <gifsnug/io.hpp>

#include "io/file/file_error.hpp"
#include "io/formats/file_kind.hpp"
#include "io/palette/palette_text.hpp"
#include "io/palette/plain_text.hpp"
#include "io/picture_file.hpp"

namespace gifsnug::io {
namespace {

/// In the order in which they appear. Fully transparent pixels have no colour.
Palette colors_of(PictureFile& picture) {
  Palette palette;
  std::vector<bool> seen(1 << 24);
  for (Frame frame; picture.next(frame);) {
    const Bytes& rgba = frame.image.rgba;
    for (std::size_t at = 0; at < rgba.size(); at += 4) {
      const std::size_t key = be32(rgba, at) >> 8;
      if (rgba[at + 3] == 0 || seen[key]) continue;
      seen[key] = true;
      with_name(picture.path(), [&] {
        add_color(palette, {rgba[at], rgba[at + 1], rgba[at + 2]});
      });
    }
  }
  return palette;
}

/// Photoshop's colour table has no signature: it is 256 colours, and perhaps four bytes more.
bool is_color_table(ByteSpan start) {
  constexpr std::size_t table_bytes = 768;
  // UTF-32 has a letter for four bytes, and half of them may be lost as line ends or accents.
  constexpr std::size_t most_bytes_per_letter = 8;
  if (start.size() != table_bytes && start.size() != table_bytes + 4) return false;
  const std::string text = plain_text(start);
  const auto is_control = [](unsigned char c) { return c < ' ' && !is_space(c) && c != '\x1A'; };
  const auto is_ascii = [](unsigned char c) { return c < 0x80 && c != '?'; };
  const std::size_t letters = std::count_if(text.begin(), text.end(), is_ascii);
  return std::any_of(text.begin(), text.end(), is_control) ||
         letters * most_bytes_per_letter < start.size();
}

/// Photoshop's swatches start with their version, 1 or 2, as no text does.
bool is_swatch_file(ByteSpan start) {
  return start.size() >= 4 && (be16(start, 0) == 1 || be16(start, 0) == 2);
}

bool is_binary_palette(ByteReader& in, const FileKind& kind) {
  // More than a colour table, so that one is told by its length.
  constexpr std::size_t sample_length = 1024;
  const ByteSpan start = in.peek(sample_length);
  // Microsoft's .pal files share their extension with JASC's.
  if ((has_text(start, 0, "RIFF") && has_text(start, 8, "PAL ")) || has_text(start, 0, "ASEF"))
    return true;
  // A table's first colours may spell the short signature of a video.
  return !kind.is_picture() && (is_color_table(start) || is_swatch_file(start));
}

/// Nothing if the file is a picture.
std::optional<Palette> read_as_text(const std::filesystem::path& path, const InputFile& file,
                                    const DecodeOptions& options) {
  ByteReader in(file);
  const FileKind kind = identify(in);
  if (is_binary_palette(in, kind)) {
    throw Error(ErrorCode::unsupported,
                "this is a binary palette; export it as a GIMP or JASC palette, or as a picture");
  }
  if (kind.format != Format::unknown && kind.format != Format::empty) return std::nullopt;
  Budget budget(options.limits);
  Bytes text;
  while (const std::size_t count = in.peek_some().size()) {
    budget.add_metadata(count);
    append(text, in.take(count));
  }
  return parse_palette_text(text, [&](const Error& warning) {
    if (options.on_warning) options.on_warning(named(path, warning));
  });
}

}  // namespace

Palette read_palette(const std::filesystem::path& path, const DecodeOptions& options) {
  const InputFile file = with_name(path, [&] {
    InputFile opened = open_input(path);
    return opened.size ? opened : recorded(opened);
  });
  std::optional<Palette> palette =
      with_name(path, [&] { return read_as_text(path, file, options); });
  const bool is_text = palette.has_value();
  if (!palette) {
    SrgbConverter converter;
    PictureFile picture(path, file, options, converter);
    palette = colors_of(picture);
  }
  if (palette->empty()) {
    const std::string advice = is_text ? "transparent ones do not count, and a list has them like "
                                         "#ff8800, with no space after the #"
                                       : "those of transparent pixels do not count";
    throw named(path, Error(ErrorCode::malformed, {ErrorReason::bad_palette},
                            "the palette has no colours; " + advice));
  }
  return *palette;
}

}  // namespace gifsnug::io

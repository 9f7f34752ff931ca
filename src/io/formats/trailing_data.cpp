#include "io/formats/trailing_data.hpp"

#include <algorithm>

#include "io/formats/motion_photo.hpp"
#include "io/formats/png_pixels.hpp"

namespace gifsnug::io {
namespace {

using namespace std::string_view_literals;

/// Past the video of a motion photo, and past one damaged frame of any usual size.
constexpr std::uint64_t max_search = std::uint64_t{64} << 20;
constexpr std::size_t search_step = 16384;
/// Holds the longest of the signatures below.
constexpr std::size_t signature_room = 20;

bool starts_photo(ByteSpan bytes) {
  return has_text(bytes, 0, "\xFF\xD8\xFF\xE1") && has_text(bytes, 6, "Exif\0"sv);
}

/// "P6", a width and a height, laid out as programs write them.
bool starts_pnm(ByteSpan bytes) {
  if (bytes.size() < 3 || bytes[1] < '1' || bytes[1] > '6' || bytes[2] != '\n') return false;
  std::string_view rest = as_text(bytes).substr(3, signature_room - 3);
  for (const char separator : {' ', '\n'}) {
    const std::size_t digits = rest.find_first_not_of("0123456789");
    if (digits == 0 || digits == rest.npos || rest[digits] != separator) return false;
    rest.remove_prefix(digits + 1);
  }
  return true;
}

/// Only signatures that are too long to turn up by chance.
bool starts_picture(ByteSpan bytes) {
  switch (bytes[0]) {
    case 0x89:
      return has_text(bytes, 0, png_signature);
    case 'G':
      return has_text(bytes, 0, "GIF87a") || has_text(bytes, 0, "GIF89a");
    case 'B':
      return looks_like_bmp(bytes);
    case 'P':
      return starts_pnm(bytes);
    case 'W':
      return has_text(bytes, 0, "WEBPVP8");
    case 'T':
      return has_text(bytes, 0, "TRUEVISION-XFILE");
    case 0xFF:
      // A first segment of less than 256 bytes, as JFIF, a comment or a table is.
      return starts_photo(bytes) ||
             (has_text(bytes, 0, "\xFF\xD8\xFF") && has_text(bytes, 4, "\0"sv) && bytes[3] >= 0xC0);
    default:
      return false;
  }
}

/// Whether the rest of the input holds what `starts` looks for. A video before that gets its note.
bool holds(ReadContext& context, bool (*starts)(ByteSpan)) {
  ByteReader& in = context.in;
  bool video_noted = false;
  // Samsung may store a short preview before the video itself, straight after this name.
  constexpr std::string_view preview_name = "MotionPhoto_AutoPlay";
  static_assert(preview_name.size() <= signature_room);
  bool preview_follows = false;
  for (std::uint64_t searched = 0; searched < max_search && !in.at_end(); searched += search_step) {
    const ByteSpan bytes = in.peek(search_step + signature_room);
    const std::size_t count = std::min(bytes.size(), search_step);
    for (std::size_t at = 0; at < count; ++at) {
      const ByteSpan rest = bytes.subspan(at);
      if (starts(rest)) return true;
      if (rest[0] == 'M' && has_text(rest, 0, preview_name)) preview_follows = true;
      if (rest[0] != 'f' || !starts_video_type(rest) || std::exchange(preview_follows, false))
        continue;
      if (!std::exchange(video_noted, true)) note_motion_photo(context, in.position() + at);
    }
    in.skip(count);
  }
  return false;
}

}  // namespace

void report_trailing_data(ReadContext& context, const LastPicture& last) {
  ByteReader& in = context.in;
  const std::string place = "after picture " + std::to_string(last.number);
  const auto tolerate = [&](const std::string& damage, const std::string& remedy) {
    if (context.options.strict) throw Error(ErrorCode::malformed, damage, last.end);
    context.warn(Error(ErrorCode::malformed, damage + remedy, last.end));
  };
  const std::string rest_ignored = "; the rest of the input is ignored";

  if (last.format == Format::gif && in.position() + in.peek(1).size() > last.end) {
    // As Decoder says of the same file.
    return tolerate("there is junk after the end of the GIF", "");
  }
  if (in.at_end()) return;
  const FileKind kind = identify(in);
  if (last.is_photo) {
    // Cameras also embed an unedited copy, so this is no sign of damage.
    if (holds(context, starts_photo)) {
      context.warn(Error(ErrorCode::unsupported,
                         "the data " + place + " holds another photo" + rest_ignored, last.end));
    }
  } else if (kind.is_picture() && !kind.is_readable_picture()) {
    const std::string_view what = kind.format == Format::y4m ? "a Y4M stream" : kind.description;
    tolerate(place + " comes " + std::string(what) + ", which cannot be read there", rest_ignored);
  } else if (last.number > 1 || holds(context, starts_picture)) {
    tolerate("what comes " + place + " is not the start of a picture", rest_ignored);
  }
}

}  // namespace gifsnug::io

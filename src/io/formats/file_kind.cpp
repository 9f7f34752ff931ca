#include "io/formats/file_kind.hpp"

#include <algorithm>
#include <array>

#include "io/formats/read_context.hpp"

namespace gifsnug::io {
namespace {

using namespace std::string_view_literals;

/// Enough for the comments and declarations that come before an <svg> or <html> tag.
constexpr std::size_t markup_length = 2048;
/// Enough for every signature. A pipe is not kept waiting for more than is needed.
constexpr std::size_t signature_length = 32;

struct Signature {
  std::size_t offset;
  std::string_view bytes;
  FileKind kind;
};

constexpr FileKind picture(std::string_view description) {
  return {Format::other_picture, description};
}
constexpr FileKind avif{Format::heif, "an AVIF picture"};
constexpr FileKind heic{Format::heif, "a HEIC picture"};
constexpr FileKind tiff{Format::tiff, "a TIFF picture"};
constexpr FileKind big_tiff = picture("a BigTIFF picture");
constexpr FileKind jpeg_xl = picture("a JPEG XL picture");

/// The first match counts.
constexpr auto signatures = std::to_array<Signature>({
    {0, "\x89PNG", {Format::png}},
    {0, "GIF8", {Format::gif}},
    {0, "\xFF\xD8\xFF", {Format::jpeg}},
    {0, "YUV4MPEG2", {Format::y4m}},
    {12, "IHDR", {Format::png}},  // With a damaged signature.
    {8, "WEBP", {Format::webp}},
    {4, "ftypavi", avif},
    {4, "ftyphei", heic},
    {4, "ftyphev", heic},
    {4, "ftypmif1", heic},
    {4, "ftypmsf1", heic},
    {0, "II*\0"sv, tiff},
    {0, "MM\0*"sv, tiff},
    {0, "II+\0"sv, big_tiff},
    {0, "MM\0+"sv, big_tiff},
    {0, "\xFF\x0A", jpeg_xl},
    {4, "JXL ", jpeg_xl},
    {4, "jP  ", picture("a JPEG 2000 picture")},
    {0, "8BPS", picture("a Photoshop document")},
    {0, "gimp xcf", picture("a GIMP document")},
    {0, "qoif", picture("a QOI picture")},
    {0, "P7\n", picture("a PAM picture")},
    {4, "ftypqt", {Format::video, "a QuickTime video"}},
    {4, "ftyp", {Format::video, "an MP4 video"}},
    {4, "moov", {Format::video, "a QuickTime video"}},
    {4, "mdat", {Format::video, "a QuickTime video"}},
    {4, "wide", {Format::video, "a QuickTime video"}},
    {0, "\x1A\x45\xDF\xA3", {Format::video, "a WebM or Matroska video"}},
    {8, "AVI ", {Format::video, "an AVI video"}},
    {0, "FLV\x01", {Format::video, "a Flash video"}},
    {0, "OggS", {Format::video, "an Ogg video"}},
    {0, "\x30\x26\xB2\x75", {Format::video, "a Windows Media video"}},
    {0, "\0\0\1\xBA"sv, {Format::video, "an MPEG video"}},
    {0, "\0\0\1\xB3"sv, {Format::video, "an MPEG video"}},
    {0, "\0\0\0\1"sv, {Format::video, "a raw video stream"}},
    {0, "\0\0\1\xB0"sv, {Format::video, "a raw MPEG-4 video"}},
    {0, "\x12\0\x0A"sv, {Format::video, "a raw AV1 video"}},
    {0, "\xB7\xD8\x00\x20\x37\x49"sv, {Format::video, "a Windows TV recording"}},
    {0, "\x06\x0E\x2B\x34", {Format::video, "an MXF video"}},
    {0, "nut/multimedia", {Format::video, "a NUT video"}},
    {0, "DKIF", {Format::video, "an IVF video"}},
    {0, ".RMF", {Format::video, "a RealMedia video"}},
    {0, "\x1F\x07\x00"sv, {Format::video, "a DV video"}},
    {0, "SDPX", {Format::video, "a DPX picture"}},
    {0, "XPDS", {Format::video, "a DPX picture"}},
    {0, "v/1\x01", {Format::video, "an OpenEXR picture"}},
    {0, "%PDF-", {Format::other, "a PDF document"}},
    {0, "PK\3\4", {Format::other, "a ZIP archive"}},
    {0, "\x1F\x8B", {Format::other, "a gzip archive"}},
    {0, "version https://git-lfs", {Format::other, "a Git LFS pointer"}},
});

bool contains(std::string_view text, std::string_view part) { return text.find(part) != text.npos; }

bool looks_like_pnm(ByteSpan start) {
  return start.size() >= 3 && start[0] == 'P' && start[1] >= '1' && start[1] <= '6' &&
         (is_space(start[2]) || start[2] == '#');
}

/// Packets that each have a "G" at one place. Camcorders put a time before it, broadcasts add error
/// correction, and a piece of a recording may start anywhere.
bool looks_like_transport_stream(ByteSpan start) {
  // Three bytes match by chance in one of 30,000 short files, and longer ones must match
  // throughout.
  constexpr std::size_t least_packets = 3;
  if (!contains(as_text(start), "\0"sv)) return false;
  for (const std::size_t packet : {188, 192, 204}) {
    for (std::size_t first = 0; first < packet; ++first) {
      std::size_t at = first;
      while (at < start.size() && start[at] == 'G') at += packet;
      if (at >= start.size() && at >= least_packets * packet) return true;
    }
  }
  return false;
}

FileKind identify_markup(ByteSpan start) {
  std::string text(as_text(start));
  std::transform(text.begin(), text.end(), text.begin(), to_lower);
  const std::size_t first = text.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  if (first == text.npos || text[first] != '<') return {};
  for (const auto tag : {"<!doctype html", "<html", "<head", "<body", "<title", "<script"}) {
    if (text.find(tag) < text.find("<svg")) return {Format::html, "an HTML page"};
  }
  return contains(text, "<svg") ? picture("an SVG drawing")
                                : FileKind{Format::other, "an XML file"};
}

}  // namespace

bool looks_like_bmp(ByteSpan start) {
  constexpr std::array<std::uint32_t, 7> header_sizes{12, 40, 52, 56, 64, 108, 124};
  return has_text(start, 0, "BM") && start.size() >= 18 &&
         std::count(header_sizes.begin(), header_sizes.end(), le32(start, 14)) != 0;
}

FileKind identify(ByteReader& in) {
  const ByteSpan start = in.peek(signature_length);
  if (start.empty()) return {Format::empty};
  // The general HEIF brands name AVIF only in the list of compatible ones.
  if (has_text(start, 4, "ftypm") && contains(as_text(start), "avif")) return avif;
  for (const Signature& signature : signatures) {
    if (has_text(start, signature.offset, signature.bytes)) return signature.kind;
  }
  if (looks_like_bmp(start)) return {Format::bmp};
  if (looks_like_pnm(start)) return {Format::pnm};
  if (looks_like_tga(start)) return {Format::tga};
  const ByteSpan more = in.peek(markup_length);
  if (looks_like_transport_stream(more)) return {Format::video, "an MPEG video"};
  return identify_markup(more);
}

std::string shell_word(const std::string& path) {
  if (path == "-") return "INPUT";
  const auto is_plain = [](char c) {
    return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'z') || contains("./_-", {&c, 1});
  };
  if (std::all_of(path.begin(), path.end(), is_plain)) return path;
  if (system::is_windows) return '"' + path + '"';
  std::string word = "'";
  for (const char c : path) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

Error conversion_advice(const FileKind& kind, const std::string& why, const std::string& path) {
  // On Windows, convert is the system's program for changing a disk's file system.
  const std::string program = system::is_windows ? "magick" : "convert";
  return {ErrorCode::unsupported,
          {ErrorReason::needs_conversion},
          "this is " + std::string(kind.description) + why +
              "; convert it to PNG first, a file for each page or layer, for example with " +
              "ImageMagick: " + program + " " + shell_word(path) + " picture-%d.png"};
}

Error refusal(const FileKind& kind, const std::string& path) {
  const std::string what = "this is " + std::string(kind.description);
  const std::string readable =
      "gifsnug reads PNG, APNG, JPEG, WebP, GIF, BMP, TGA, PNM and Y4M, and with ffmpeg AVIF, "
      "HEIC, TIFF and video";
  switch (kind.format) {
    case Format::other_picture:
      return conversion_advice(kind, ", which gifsnug does not read", path);
    case Format::html:
      return {ErrorCode::unsupported,
              what + ", not a picture; open it in a browser and save the picture itself"};
    case Format::other:
      return {ErrorCode::unsupported, what + ", not a picture; " + readable};
    case Format::empty:
      return {ErrorCode::truncated, {ErrorReason::empty_file}, "the file is empty"};
    default:
      return {ErrorCode::unsupported, "this is not a picture in a known format; " + readable};
  }
}

}  // namespace gifsnug::io

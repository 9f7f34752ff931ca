// Tells what a file is from its first bytes.
#pragma once

#include <gifsnug/error.hpp>
#include <string>

#include "io/file/input_file.hpp"

namespace gifsnug::io {

enum class Format {
  png,
  gif,
  jpeg,
  webp,
  bmp,
  tga,
  pnm,
  y4m,
  /// AVIF and HEIC. ffmpeg reads these and TIFF for us.
  heif,
  tiff,
  other_picture,
  /// What else ffmpeg reads for us, a few picture formats included.
  video,
  html,
  other,
  empty,
  unknown
};

struct FileKind {
  Format format = Format::unknown;
  /// For the formats that gifsnug does not read by itself: "a TIFF picture".
  std::string_view description{};

  [[nodiscard]] bool is_picture() const { return format <= Format::other_picture; }
  [[nodiscard]] bool is_readable_picture() const { return format <= Format::pnm; }
};

bool looks_like_bmp(ByteSpan start);

/// Consumes nothing.
FileKind identify(ByteReader& in);

/// As one word of a command that a message suggests. Standard input becomes "INPUT".
std::string shell_word(const std::string& path);

/// Says what a file that cannot be read is, and what to do with it. `path` is for the commands
/// that the message suggests.
Error refusal(const FileKind& kind, const std::string& path);

/// Says how to convert a picture that cannot be read. `why` continues "this is a TIFF picture".
Error conversion_advice(const FileKind& kind, const std::string& why, const std::string& path);

}  // namespace gifsnug::io

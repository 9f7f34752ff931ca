// Decodes one PNG picture, or one frame of an APNG, with libpng.
#pragma once

#include <gifsnug/image.hpp>

#include "io/formats/bytes.hpp"
#include "io/formats/color_profile.hpp"

namespace gifsnug::io {

inline constexpr std::string_view png_signature = "\x89PNG\r\n\x1a\n";

/// How the pixels of all frames are stored: IHDR, PLTE and tRNS.
struct PngFormat {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint8_t bit_depth = 0;
  std::uint8_t color_type = 0;
  std::uint8_t interlace = 0;
  Bytes palette{};
  Bytes transparency{};

  /// 0 for a colour type that does not exist.
  [[nodiscard]] int channels() const;
  [[nodiscard]] bool is_grey() const { return color_type == 0 || color_type == 4; }
  [[nodiscard]] bool has_alpha() const { return color_type == 4 || color_type == 6; }
  [[nodiscard]] bool is_indexed() const { return color_type == 3; }
};

/// `compressed` is the contents of the frame's data chunks, joined. `converter` may be null.
void decode_png_pixels(const PngFormat& format, std::uint32_t width, std::uint32_t height,
                       ByteSpan compressed, const SrgbConverter* converter, Image& image);

}  // namespace gifsnug::io

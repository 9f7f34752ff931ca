// GIMP palettes and lists of hex colours.
#include <cstdio>

#include "io/palette/palette_text.hpp"
#include "read_picture.hpp"

using namespace gifsnug;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Palette palette;
  try {
    palette = io::parse_palette_text({data, size}, [](const Error&) {});
  } catch (const Error& error) {
    fuzz::require(std::string_view(error.what()).starts_with("line "));
  }
  fuzz::require(palette.size() <= 256);
  std::string written;
  for (const Color& color : palette) {
    char line[9];
    std::snprintf(line, sizeof line, "#%02x%02x%02x\n", color.r, color.g, color.b);
    written += line;
  }
  fuzz::require(io::parse_palette_text(io::as_bytes(written),
                                       [](const Error&) { fuzz::require(false); }) == palette);
  return 0;
}

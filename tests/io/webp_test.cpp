// The WebP container. tests/cli/test_pictures.py has the files that real encoders write.
#include <webp/encode.h>

#include "files.hpp"

namespace gifsnug::test {
namespace {

std::string animation_chunk(int plays) { return riff_chunk("ANIM", le(0, 4) + le(plays, 2)); }

std::string dot_frame(const Pixel& pixel) {
  return riff_chunk("ANMF", le(0, 12) + le(50, 4) + webp_dot(pixel));
}

/// Lossy, so that its alpha has a chunk of its own. It has a VP8X chunk, whose flags are replaced.
std::string translucent_pair(int flags) {
  const Image image = image_of(2, {{9, 9, 9, 77}, grey(9)});
  std::uint8_t* data = nullptr;
  const std::size_t size = WebPEncodeRGBA(image.rgba.data(), 2, 1, 8, 90, &data);
  const std::string file(data, data + size);
  WebPFree(data);
  return webp_file(webp_header(flags, 2, 1) + file.substr(file.find("ALPH")) +
                   riff_chunk("EXIF", exif(6)) + riff_chunk("EXIF", exif(1)));
}

TEST_CASE("WebP: alpha and orientation count only if the header announces them") {
  for (const bool alpha : {false, true}) {
    for (const bool turned : {false, true}) {
      const Result result = read(translucent_pair((alpha ? 0x10 : 0) | (turned ? 0x08 : 0)));
      CHECK(result.pixels()[0][3] == (alpha ? 77 : 255));
      CHECK(result.frames[0].image.width == (turned ? 1 : 2));
      CHECK(result.warnings.size() == (alpha ? 0 : 1) + (turned ? 0 : 1));
    }
  }
}

TEST_CASE("WebP: an ANIM chunk that is unannounced, or not the first, is ignored") {
  const Result still = read(webp_file(webp_header(0, 1, 1) + animation_chunk(3) + webp_dot(red)));
  CHECK(still.pixels() == Pixels{red});
  CHECK(!still.plays);
  const Result twice = read(webp_file(webp_header(2, 1, 1) + animation_chunk(3) + dot_frame(red) +
                                      animation_chunk(5) + dot_frame(blue)));
  CHECK(twice.pixels(1) == Pixels{blue});
  CHECK(twice.plays == 3);
}

TEST_CASE("WebP: a blank length, as ffmpeg leaves on a pipe, is not damage") {
  std::string file =
      webp_file(webp_header(2, 1, 1) + animation_chunk(0) + dot_frame(red) + dot_frame(blue));
  const std::string length = file.substr(4, 4);
  file.replace(4, 4, le(0, 4));
  for (const std::string& piped : {file, file + length}) {
    CHECK(read(piped, {.strict = true}).durations() == std::vector{50000us, 50000us});
    CHECK(read(piped + piped, {.strict = true}).frames.size() == 4);
  }
  check_prefixes(file, file.rfind("ANMF") + 4, file.size() - 1);
  check_tolerated(file.replace(file.rfind("ANMF"), 4, "????"), {red}, "does not say how long");
}

}  // namespace
}  // namespace gifsnug::test

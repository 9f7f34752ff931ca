
#include "files.hpp"

namespace gifsnug::test {
namespace {

std::string adobe(int transform) {
  return segment(0xEE, "Adobe" + bytes({0, 100, 0, 0, 0, 0, transform}));
}

Pixels corners(const std::string& file) {
  const Pixels pixels = read(file).pixels();
  return {pixels.front(), pixels.back()};
}

TEST_CASE("JPEG: grey, colour and CMYK, baseline and progressive") {
  for (const bool progressive : {false, true}) {
    CAPTURE(progressive);
    CHECK(corners(jpeg({{10}, {240}}, "", progressive)) == Pixels{grey(10), grey(240)});
    CHECK(distance(corners(jpeg({{76, 85, 255}, {29, 255, 107}}, "", progressive)), {red, blue}) <=
          1);
    // In these files 255 is no ink.
    const std::vector<std::vector<int>> cmyk{{255, 0, 0, 255}, {255, 255, 255, 100}};
    CHECK(corners(jpeg(cmyk, adobe(0), progressive)) == Pixels{red, grey(100)});
    CHECK(corners(jpeg(cmyk, "", progressive)) == Pixels{red, grey(100)});
    CHECK(corners(jpeg({{0, 128, 128, 255}, {0, 128, 128, 0}}, adobe(2), progressive)) ==
          Pixels{grey(255), grey(0)});
  }
}

TEST_CASE("JPEG: the orientation is found past XMP, and a thumbnail is not the picture") {
  const std::string segments = segment(0xE1, "http://ns.adobe.com/xap/1.0/") +
                               segment(0xE1, "Exif\0\0"s + exif(8) + jpeg({{99}}));
  const Result result = read(jpeg({{10}, {240}}, segments));
  CHECK(result.frames[0].image.height == 16);
  CHECK(result.pixels().front() == grey(240));
}

TEST_CASE("JPEG: padding between segments and data after the end are passed over") {
  CHECK(corners(jpeg({{10}, {240}}, segment(0xFE, "note") + "\0\0\xFF\xFF"s) + "a motion photo") ==
        Pixels{grey(10), grey(240)});
}

TEST_CASE("JPEG: every prefix is called truncated") {
  const std::string file = jpeg({{76, 85, 255}}, "", true);
  check_prefixes(file, 3, file.size());
}

TEST_CASE("JPEG: what stb_image must not see is refused") {
  const auto frame = [](int marker, int bits, int side) {
    return "\xFF\xD8" + segment(marker, bytes({bits}) + be(side, 2) + be(side, 2) + "\1\1\x11\0"s);
  };
  CHECK(refused(frame(0xC0, 8, 65535), ErrorCode::over_limit, "65535 x 65535"));
  CHECK(refused(frame(0xC0, 12, 8), ErrorCode::unsupported, "12 bits"));
  CHECK(refused(frame(0xC9, 8, 8), ErrorCode::unsupported, "arithmetic"));
  CHECK(refused(frame(0xC0, 8, 8) + segment(0xDA, ""), ErrorCode::unsupported, "Huffman"));
  const std::string long_table = segment(0xC4, '\0' + std::string(16 + 16 * 32, 32));
  CHECK(refused(jpeg({{0}}, long_table), ErrorCode::malformed, "Huffman table is too long"));

  std::string hollow = jpeg({{0}});
  hollow.replace(hollow.find("\xFF\xC0") + 5, 4, be(15000, 2) + be(15000, 2));
  CHECK(refused(hollow, ErrorCode::malformed, "far too little"));

  std::string endless = jpeg({{0}}, "", true);
  for (int i = 0; i < 100; ++i)
    endless.insert(endless.size() - 2, segment(0xDA, bytes({1, 1, 0, 1, 63, 0})));
  CHECK(refused(endless, ErrorCode::unsupported, "scans"));
}

}  // namespace
}  // namespace gifsnug::test

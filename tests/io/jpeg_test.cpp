#include <jconfig.h>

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

TEST_CASE("JPEG: missing data is a warning once there are pixels, and an error if strict") {
  const std::string file = jpeg({{10}, {240}}, "", true);
  const std::size_t pixels_start = file.find("\xFF\xDA") + 10;
  check_prefixes(file, 3, pixels_start + 1);
  for (std::size_t length = pixels_start + 1; length < file.size(); ++length) {
    CAPTURE(length);
    CHECK(read(file.substr(0, length)).warnings.size() == 1);
    CHECK(refused(file.substr(0, length), ErrorCode::truncated, "truncated", {.strict = true}));
  }
  const std::string ended_early = file.substr(0, pixels_start + 1) + "\xFF\xD9";
  CHECK(read(ended_early).warnings.size() == 1);
  CHECK(refused(ended_early, ErrorCode::malformed, "missing", {.strict = true}));
}

TEST_CASE("JPEG: arithmetic coding is read") {
  std::string file = jpeg({{10}});
  file[file.find("\xFF\xC0") + 1] = '\xC9';
  CHECK(read(file).frames.size() == 1);
}

/// Checks a kind of JPEG that libjpeg-turbo reads from some version on.
void check_read_since(int version, const std::string& file, const Pixels& expected) {
  if (LIBJPEG_TURBO_VERSION_NUMBER < version) {
    CHECK(refused(file, ErrorCode::unsupported, "convert it"));
    return;
  }
  const Pixels pixels = read(file, {.strict = true}).pixels();
  CHECK(distance({pixels.front(), pixels.back()}, expected) == 0);
}

TEST_CASE("JPEG: lossless files are read if libjpeg-turbo can, and are never called damaged") {
  check_read_since(3'000'000, lossless_jpeg(8, "\1", {10, 240}), {grey(10), grey(240)});
  check_read_since(3'000'000, lossless_jpeg(8, "RGB", {255, 0, 0, 0, 0, 255}), {red, blue});
  check_read_since(3'000'000, lossless_jpeg(12, "RGB", {4095, 0, 0, 0, 0, 4095}), {red, blue});
  check_read_since(3'000'000, lossless_jpeg(16, "\1", {0xFF00, 0x8080}), {grey(254), grey(128)});
  check_read_since(3'000'000, lossless_jpeg(8, "CMYK", {255, 0, 0, 255, 255, 255, 255, 100}),
                   {red, grey(100)});
  check_read_since(3'001'000, lossless_jpeg(4, "\1", {5, 15}), {grey(85), grey(255)});
  check_read_since(3'001'000, lossless_jpeg(10, "\1", {512, 1023}), {grey(128), grey(255)});
  for (const std::string unlabelled : {"\1\2\3", "\1\2\3\4"}) {
    const std::string file = lossless_jpeg(8, unlabelled, std::vector<int>(unlabelled.size(), 76));
    CHECK(refused(file, ErrorCode::unsupported, "convert it"));
  }
}

TEST_CASE("JPEG: 12-bit files are read if libjpeg-turbo can") {
  const auto deepened = [](std::string file) {
    // Steps 16 times as large, in an extended sequential frame of 12 bits.
    file.replace(file.find("\xFF\xDB") + 5, 64, 64, '\x80');
    return file.replace(file.find("\xFF\xC0") + 1, 4,
                        "\xC1" + file.substr(file.find("\xFF\xC0") + 2, 2) + "\x0C");
  };
  check_read_since(3'000'000, deepened(jpeg({{10}, {240}})), {grey(10), grey(239)});
  check_read_since(3'000'000, deepened(jpeg({{76, 85, 255}, {100, 128, 128}})),
                   {{253, 0, 0, 255}, grey(100)});
}

TEST_CASE("JPEG: what is too large, too slow or of another kind is refused") {
  const auto changed = [](std::size_t at, const std::string& text) {
    std::string file = jpeg({{0}});
    return file.replace(file.find("\xFF\xC0") + at, text.size(), text);
  };
  const auto square = [&](int side) { return changed(5, be(side, 2) + be(side, 2)); };
  CHECK(refused(square(65535), ErrorCode::over_limit, "65535 x 65535"));
  CHECK(refused(square(15000), ErrorCode::malformed, "far too little"));
  // 10 bits, no height, hierarchical in two ways, lossless arithmetic, JPEG-LS, two components.
  for (const std::string& sound :
       {changed(4, bytes({10})), changed(5, be(0, 2)), changed(1, "\xC5"), changed(1, "\xDE"),
        changed(1, "\xCB"), changed(1, "\xF7"), jpeg({{0, 0}})}) {
    CHECK(refused(sound, ErrorCode::unsupported, "convert it"));
  }
  const std::string long_table = segment(0xC4, '\0' + std::string(16 + 16 * 32, 32));
  CHECK(refused(jpeg({{0}}, long_table), ErrorCode::malformed, "Huffman"));

  std::string endless = square(4000);
  for (int i = 0; i < 100; ++i)
    endless.insert(endless.size() - 2, segment(0xDA, bytes({1, 1, 0, 1, 63, 0})));
  CHECK(refused(endless, ErrorCode::unsupported, "scans"));
}

}  // namespace
}  // namespace gifsnug::test

// BMP, TGA and PNM.
#include "files.hpp"

namespace gifsnug::test {
namespace {

/// `extra` is the rest of a longer header; `table` comes between the header and the pixels.
std::string bmp(int width, int height, int bits, int compression, const std::string& extra,
                const std::string& table, const std::string& pixels) {
  return "BM" + le(0, 8) + le(54 + extra.size() + table.size(), 4) + le(40 + extra.size(), 4) +
         le(width, 4) + le(height, 4) + le(1, 2) + le(bits, 2) + le(compression, 4) + le(0, 20) +
         extra + table + pixels;
}

std::string red_and_blue() { return le(0xFF0000, 4) + le(0x0000FF, 4); }

std::string tga(int kind, int width, int height, int bits, int flags, const std::string& data) {
  return bytes({0, 0, kind}) + le(0, 9) + le(width, 2) + le(height, 2) + bytes({bits, flags}) +
         data;
}

TEST_CASE("BMP: rows in both orders, and a gap before them" * doctest::skip(!has_stb)) {
  CHECK(read(bmp(1, 2, 24, 0, "", "", red_and_blue())).pixels() == Pixels{blue, red});
  const std::string file = bmp(1, -2, 24, 0, "", "gap", red_and_blue());
  CHECK(read(file).pixels() == Pixels{red, blue});
  check_prefixes(file, 18, file.size());
}

TEST_CASE("BMP: palettes, with black for an index outside" * doctest::skip(!has_stb)) {
  CHECK(read(bmp(3, 1, 8, 0, "", red_and_blue(), bytes({1, 0, 200, 0}))).pixels() ==
        Pixels{blue, red, grey(0)});
  const std::string os2 = "BM" + le(0, 8) + le(32, 4) + le(12, 4) + le(2, 2) + le(1, 2) + le(1, 2) +
                          le(1, 2) + le(0xFF0000, 3) + le(0xFF, 3) + le(0x40, 4);
  CHECK(read(os2).pixels() == Pixels{red, blue});
}

TEST_CASE("BMP: bit masks in and after the header, and an unused fourth byte" *
          doctest::skip(!has_stb)) {
  const std::string masks = le(0xF800, 4) + le(0x07E0, 4) + le(0x001F, 4);
  const std::string pixels = le(0x07E0, 2) + le(0xF800, 2);
  CHECK(read(bmp(2, 1, 16, 3, "", masks, pixels)).pixels() == Pixels{green, red});
  CHECK(read(bmp(2, 1, 16, 3, masks + le(0, 4), "", pixels)).pixels() == Pixels{green, red});
  const std::string rgba = le(0xFF, 4) + le(0xFF00, 4) + le(0xFF0000, 4) + le(0xFF000000, 4);
  CHECK(read(bmp(1, 1, 32, 3, rgba + le(0, 68), "", "\1\2\3\4")).pixels() == Pixels{{1, 2, 3, 4}});
  CHECK(read(bmp(2, 1, 32, 0, "", "", red_and_blue())).pixels() == Pixels{red, blue});
}

TEST_CASE("BMP: run lengths, with literals, moves and a run that is too long" *
          doctest::skip(!has_stb)) {
  const std::string runs = bytes({0, 3, 1, 0, 1, 0, 0, 0, 0, 2, 1, 0, 200, 1, 0, 1});
  const std::string file = bmp(3, 2, 8, 1, "", red_and_blue(), runs);
  CHECK(read(file).pixels() == Pixels{red, blue, blue, blue, red, blue});
  check_prefixes(file, 18, file.size());
  CHECK(read(bmp(6, 1, 4, 2, "", red_and_blue(), bytes({3, 0x10, 0, 3, 0x01, 0x10, 0, 1})))
            .pixels() == Pixels{blue, red, blue, red, blue, blue});
}

TEST_CASE("TGA: origins, run lengths and alpha" * doctest::skip(!has_stb)) {
  const std::string pixels = le(0xFF0000, 3) + le(0xFF, 3);
  CHECK(read(tga(2, 1, 2, 24, 0, pixels)).pixels() == Pixels{blue, red});
  CHECK(read(tga(2, 1, 2, 24, 0x20, pixels)).pixels() == Pixels{red, blue});
  CHECK(read(tga(2, 2, 1, 24, 0x10, pixels)).pixels() == Pixels{blue, red});
  CHECK(read(tga(2, 2, 1, 32, 0, red_and_blue())).pixels() == Pixels{red, blue});
  CHECK(read(tga(2, 1, 1, 32, 8, le(0, 4))).pixels() == Pixels{clear});
  const std::string runs = tga(11, 4, 1, 8, 0, bytes({0x81, 5, 1, 6, 7}));
  CHECK(read(runs).pixels() == Pixels{grey(5), grey(5), grey(6), grey(7)});
  check_prefixes(runs, 18, runs.size());
  check_prefixes(tga(2, 1, 2, 24, 0, pixels), 18, 24);
}

TEST_CASE("BMP and TGA: a build without stb_image says what it lacks" * doctest::skip(has_stb)) {
  MESSAGE("built without stb_image: the tests that read BMP and TGA are skipped");
  for (const std::string& file :
       {bmp(1, 2, 24, 0, "", "", red_and_blue()), tga(2, 2, 1, 32, 0, red_and_blue())}) {
    CHECK(refused(file, ErrorCode::unsupported, "built without stb_image"));
  }
}

TEST_CASE("PNM: all six kinds") {
  const Pixels bits{grey(0), grey(255), grey(255), grey(0)};
  CHECK(read("P1 2 2\n10\n0 1").pixels() == bits);
  CHECK(read("P4 2 2\n\x80\x40").pixels() == bits);
  CHECK(read("P2\r\n# by hand\r\n2 1\r\n255\r\n7 200").pixels() == Pixels{grey(7), grey(200)});
  CHECK(read("P5 2 1 255\n\n#").pixels() == Pixels{grey('\n'), grey('#')});
  CHECK(read("P3 1 1 255 0 255 0\n").pixels() == Pixels{green});
  const std::string file = "P6 1 1 255\n\xFF\0\0"s;
  CHECK(read(file).pixels() == Pixels{red});
  check_prefixes(file, 3, file.size());
}

TEST_CASE("PNM: samples are scaled from any maximum") {
  CHECK(read("P5 2 1 15\n\x05\x0F").pixels() == Pixels{grey(85), grey(255)});
  CHECK(read("P5 2 1 1023\n" + be(512, 2) + be(2000, 2)).pixels() == Pixels{grey(128), grey(255)});
  CHECK(read("P6 1 1 65535\n" + be(0xFF00, 2) + be(0x00FF, 2) + be(0, 2)).pixels() ==
        Pixels{{254, 1, 0, 255}});
  CHECK(refused("P5 1 1 0\nx", ErrorCode::malformed, "maximum value"));
  CHECK(refused("P5 99999999999 1 255\nx", ErrorCode::malformed, "too large"));
}

TEST_CASE("BMP, TGA and PNM: the size is checked from the header") {
  for (const auto& header : {bmp(60000, -60000, 24, 0, "", "", ""),
                             tga(10, 60000, 60000, 24, 0, ""), "P6 60000 60000 255\n"s}) {
    CHECK(refused(header, ErrorCode::over_limit, "60000 x 60000"));
  }
  CHECK(refused(bmp(-1, 1, 24, 0, "", "", ""), ErrorCode::malformed, "negative"));
  CHECK(refused(bmp(1, 1, 24, 4, "", "", ""), ErrorCode::unsupported, "compression"));
}

}  // namespace
}  // namespace gifsnug::test

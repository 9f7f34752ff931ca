
#include "files.hpp"

namespace gifsnug::test {
namespace {

Palette palette_in(const std::string& content) {
  return io::read_palette(Folder().add("colours", content));
}

Palette orange_and_teal() { return {{255, 136, 0}, {0, 170, 187}}; }

TEST_CASE("parse_color takes three or six hex digits") {
  for (const auto* text : {"#ff8800", "FF8800", "#F80", "f80"}) {
    CHECK(io::parse_color(text) == Color{255, 136, 0});
  }
  for (const auto* text :
       {"", "#", "ff88", "#ff880g", "ff880000", "-f8", "+f8800", " f80", "0xf"}) {
    CHECK(!io::parse_color(text));
  }
}

TEST_CASE("palette: hex lists as people type them") {
  for (const auto* text :
       {"#ff8800\n#00aabb\n", "FF8800\r\n\r\n  00AABB  ", "#f80\r#0ab\r", "\xEF\xBB\xBF#f80, #0ab,",
        "[\"#ff8800\", '#00aabb']", "0xFF8800;0x00AABB", "#f80\xC2\xA0#0ab\t#F80",
        "# ff8800\n# 00aabb", "# bad ideas\n; old\n#f80 // warm\n#0ab # cold\n\x1A"}) {
    const std::string content = text;
    CAPTURE(content);
    CHECK(palette_in(content) == orange_and_teal());
  }
  CHECK(io::read_palette(FilledPipe("f80 0ab").path()) == orange_and_teal());
}

TEST_CASE("palette: UTF-16 in both byte orders, with and without a mark") {
  for (const auto unit : {le, be}) {
    std::string text;
    for (const char c : "#ff8800\r\n#00aabb\r\n"s) text += unit(c, 2);
    CHECK(palette_in(text) == orange_and_teal());
    CHECK(palette_in(unit(0xFEFF, 2) + text) == orange_and_teal());
  }
}

TEST_CASE("palette: GIMP's format") {
  CHECK(palette_in("GIMP Palette\r\nName: Café 2\r\nColumns: 4\r\n#\r\n255 136   0\tOrange 1\r\n"
                   "\r\n  0 170 187") == orange_and_teal());
  CHECK(fails([] { palette_in("GIMP Palette\r\n\r\n1 2 256"); }, ErrorCode::malformed,
              "colours: line 3"));
}

TEST_CASE("palette: a picture gives its visible colours in order") {
  const Pixel orange{255, 136, 0, 255};
  CHECK(palette_in(png(4, {{9, 9, 9, 0}, orange, {0, 170, 187, 255}, orange})) ==
        orange_and_teal());
}

TEST_CASE("palette: what is ambiguous, empty or too large is refused") {
  CHECK(fails([] { palette_in("#fff\n255 128 100"); }, ErrorCode::malformed,
              "line 2: \"255\" could be"));
  CHECK(fails([] { palette_in("ff8800ff"); }, ErrorCode::malformed, "not a hex colour"));
  CHECK(fails([] { palette_in(""); }, ErrorCode::malformed, "no colours"));
  Pixels many;
  for (int i = 0; i < 256; ++i) many.push_back(grey(i));
  CHECK(palette_in(png(256, many)).size() == 256);
  many.push_back(red);
  CHECK(fails([&] { palette_in(png(257, many)); }, ErrorCode::unsupported,
              "colours: there are more than"));
}

}  // namespace
}  // namespace gifsnug::test

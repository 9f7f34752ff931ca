#include <random>

#include "files.hpp"

namespace gifsnug::test {
namespace {

std::string png_of_rows(const std::string& start, const std::string& rows) {
  return start + chunk("IDAT", deflated(rows)) + chunk("IEND", "");
}

TEST_CASE("PNG: a still keeps its pixels and has no timing") {
  const Pixels pixels{red, green, {1, 2, 3, 4}, clear};
  const Result result = read(png(2, pixels));
  CHECK(result.pixels() == pixels);
  CHECK(result.durations() == std::vector{0us});
  CHECK(result.frame_count == 1);
  CHECK(!result.plays);
  CHECK(result.warnings.empty());
}

TEST_CASE("PNG: 16-bit samples are scaled, not cut") {
  const std::string rows = '\0' + be(0x00FF, 2) + be(0xFF00, 2) + be(0xFFFF, 2);
  CHECK(read(png_of_rows(png_start(3, 1, 16, 0), rows)).pixels() ==
        Pixels{grey(1), grey(254), grey(255)});
}

TEST_CASE("PNG: a wrong zlib checksum is passed over, as in browsers") {
  for (const int depth : {8, 16}) {
    CAPTURE(depth);
    // The row's filter and a black pixel, then a white one.
    std::string data = deflated(std::string(1 + depth / 8, '\0').append(depth / 8, '\xFF'));
    data.back() ^= 1;
    CHECK(read(png_start(2, 1, depth, 0) + chunk("IDAT", data) + chunk("IEND", "")).pixels() ==
          Pixels{grey(0), grey(255)});
  }
}

TEST_CASE("PNG: palettes, low depths and colour keys") {
  const std::string palette = chunk("PLTE", bytes({255, 0, 0, 0, 0, 255})) + chunk("tRNS", "\x80");
  CHECK(read(png_of_rows(png_start(2, 1, 1, 3) + palette, bytes({0, 0x40}))).pixels() ==
        Pixels{{255, 0, 0, 128}, blue});
  CHECK(read(png_of_rows(png_start(2, 1, 2, 0) + chunk("tRNS", be(0, 2)), bytes({0, 0x10})))
            .pixels() == Pixels{clear, grey(85)});
}

std::string indexed_pair(const std::string& chunks, int depth = 8) {
  return png_of_rows(png_start(2, 1, depth, 3) + chunks,
                     depth == 8 ? bytes({0, 0, 1}) : bytes({0, 0x40}));
}

std::string red_blue_palette(std::size_t spare_colors = 0) {
  return chunk("PLTE", bytes({255, 0, 0, 0, 0, 255}) + std::string(3 * spare_colors, 0));
}

TEST_CASE("PNG: a faulty tRNS chunk is a warning, and keeps what transparency it can") {
  const Pixels translucent{{255, 0, 0, 7}, {0, 0, 255, 7}};
  for (const int length : {3, 256, 300}) {
    check_tolerated(indexed_pair(red_blue_palette() + chunk("tRNS", std::string(length, 7))),
                    translucent, "tRNS chunk has the wrong length");
  }
  // The palette is longer than one bit can index.
  CHECK(read(indexed_pair(red_blue_palette(2) + chunk("tRNS", "\7\7\7\7"), 1)).pixels() ==
        translucent);
  check_tolerated(png_of_rows(png_start(1, 1, 8, 0) + chunk("tRNS", le(0, 6)), le(0, 2)), {grey(0)},
                  "tRNS chunk has the wrong length");
  std::string flipped = chunk("tRNS", "\7");
  flipped.back() ^= 1;
  check_tolerated(indexed_pair(red_blue_palette() + flipped), {red, blue}, "wrong checksum");
}

TEST_CASE("PNG: a colour key's unused bits do not count, and an index past the palette is black") {
  CHECK(read(png_of_rows(png_start(1, 1, 8, 0) + chunk("tRNS", be(0xFF09, 2)), bytes({0, 9})))
            .pixels() == Pixels{{9, 9, 9, 0}});
  CHECK(read(indexed_pair(chunk("PLTE", bytes({255, 0, 0})))).pixels() == Pixels{red, grey(0)});
}

TEST_CASE("PNG: chunks that the pixels do not need may hold anything") {
  for (const std::string& unused :
       {chunk("PLTE", ""), chunk("PLTE", "ab"), chunk("PLTE", std::string(900, 0)),
        chunk("tRNS", std::string(300, 0)), chunk("abCd", "x"), chunk("s\1IT", "x"),
        chunk("fcTL", "x")}) {
    CHECK(read(png(1, {red}, unused), {.strict = true}).pixels() == Pixels{red});
  }
  CHECK(refused(indexed_pair(chunk("PLTE", "")), ErrorCode::malformed, "PLTE"));
}

TEST_CASE("PNG: of two chunks that may come only once, the first counts") {
  const std::string twice = red_blue_palette() + chunk("PLTE", le(0, 6)) + chunk("tRNS", "\7") +
                            chunk("tRNS", "\11") + chunk("eXIf", exif(2)) + chunk("eXIf", exif(1)) +
                            chunk("gAMA", be(45455, 4)) + chunk("gAMA", be(0, 4));
  CHECK(read(indexed_pair(twice), {.strict = true}).pixels() == Pixels{blue, {255, 0, 0, 7}});
}

TEST_CASE("PNG: an unknown critical chunk is refused before the pixels, and a warning after them") {
  CHECK(refused(png(1, {red}, chunk("ABCD", "x")), ErrorCode::unsupported, "unknown ABCD chunk"));
  std::string late = png(1, {red});
  late.insert(late.size() - 12, chunk("ABCD", "x"));
  check_tolerated(late, {red}, "ABCD chunk is unknown");
}

TEST_CASE("PNG: all eight orientations come out upright") {
  const std::vector<std::vector<int>> upright{
      {1, 2, 3, 4, 5, 6}, {3, 2, 1, 6, 5, 4}, {6, 5, 4, 3, 2, 1}, {4, 5, 6, 1, 2, 3},
      {1, 4, 2, 5, 3, 6}, {4, 1, 5, 2, 6, 3}, {6, 3, 5, 2, 4, 1}, {3, 6, 2, 5, 1, 4}};
  const auto greys = [](const std::vector<int>& levels) {
    Pixels pixels;
    for (const int level : levels) pixels.push_back(grey(level));
    return pixels;
  };
  for (int value = 1; value <= 8; ++value) {
    CAPTURE(value);
    const Result result =
        read(png(3, greys(upright[0]), chunk("eXIf", exif(value, value % 2 == 0))));
    CHECK(result.pixels() == greys(upright[value - 1]));
    CHECK(result.frames[0].image.width == (value <= 4 ? 3 : 2));
  }
}

TEST_CASE("PNG: the orientation may follow the pixels, and a damaged one changes nothing") {
  std::string late = png(2, {red, blue});
  late.insert(late.size() - 12, chunk("eXIf", exif(2)));
  CHECK(read(late).pixels() == Pixels{blue, red});
  for (const auto& block : {exif(9), exif(0), exif(2).substr(0, 30), "MM\0*"s + be(~0U, 4), ""s}) {
    CHECK(read(png(2, {red, blue}, chunk("eXIf", block))).pixels() == Pixels{red, blue});
  }
}

TEST_CASE("PNG: a file cut short fails, unless all its pixels are there") {
  const std::string file = png(2, {red, blue}, chunk("tEXt", "a\0b"s));
  check_prefixes(file, 4, file.size() - 12);
  const std::string no_end = file.substr(0, file.size() - 12);
  CHECK(read(no_end).pixels() == Pixels{red, blue});
  CHECK(read(no_end).warnings.size() == 1);
  CHECK(refused(no_end, ErrorCode::truncated, "truncated", {.strict = true}));

  const std::string data = png_data(2, {red, blue});
  const std::string half = png_start(2, 1) + chunk("IDAT", data.substr(0, 5));
  CHECK(refused(half, ErrorCode::truncated, "truncated"));
  CHECK(read(half + chunk("IDAT", "") + chunk("IDAT", data.substr(5))).pixels() ==
        Pixels{red, blue});
}

TEST_CASE("PNG: damage is named") {
  std::string flipped = png(1, {red});
  flipped[43] ^= 1;
  CHECK(refused(flipped, ErrorCode::malformed, "IDAT chunk has a wrong checksum"));
  CHECK(refused(png_of_rows(png_start(1, 2, 8, 0), bytes({0, 0})), ErrorCode::malformed,
                "pixel data"));
  CHECK(refused(png_of_rows(png_start(1, 1, 8, 0), bytes({7, 0})), ErrorCode::malformed, "filter"));
  CHECK(refused(png_of_rows(png_start(1, 1, 8, 3), bytes({0, 0})), ErrorCode::malformed,
                "no palette"));
  CHECK(refused(png_start(0, 1), ErrorCode::malformed, "0 x 1"));
  CHECK(refused(png_of_rows(png_start(15000, 15000), "x"), ErrorCode::malformed, "far too little"));
}

TEST_CASE("PNG: surplus pixel data is ignored") {
  CHECK(read(png_of_rows(png_start(1, 1, 8, 0), bytes({0, 9, 0, 7}))).pixels() == Pixels{grey(9)});
}

TEST_CASE("PNG: limits apply to the header and to inflated profiles") {
  CHECK(refused(png_start(100000, 100000), ErrorCode::over_limit, "pixels per frame"));
  const DecodeOptions options{{.max_metadata_bytes = 10000}};
  const std::string bomb = chunk("iCCP", "x\0\0"s + deflated(std::string(1000000, 0)));
  CHECK(refused(png(1, {red}, bomb), ErrorCode::over_limit, "metadata", options));
  CHECK(
      refused(png_start(1, 1) + be(20000, 4) + "tEXt", ErrorCode::over_limit, "metadata", options));
}

TEST_CASE("PNG: what is written reads back, in each pixel format and at a stride") {
  std::mt19937 random(1);
  for (const auto& [width, height] : {std::pair{1U, 1U}, {1U, 300U}, {201U, 150U}, {70000U, 2U}}) {
    Image image{width, height, Bytes(width * height * 4)};
    for (auto& sample : image.rgba) sample = random();
    CHECK(read(text_of(io::encode_png(image))).frames[0].image.rgba == image.rgba);

    const ImageView rgb{image.rgba.data(), width, height, PixelFormat::rgb, width * 4};
    Pixels expected;
    for (std::size_t i = 0; i < width * height; ++i) {
      const std::uint8_t* at = &image.rgba[i / width * rgb.stride + i % width * 3];
      expected.push_back({at[0], at[1], at[2], 255});
    }
    CHECK(read(text_of(io::encode_png(rgb))).pixels() == expected);
  }
}

TEST_CASE("PNG: an indexed view gives a palette file of the smallest depth") {
  const Palette palette{{255, 0, 0}, {0, 0, 0}, {0, 0, 255}};
  const Bytes indices{0, 1, 2, 3};
  ImageView view{indices.data(), 3, 1, PixelFormat::indexed, 0, palette, 1};
  const std::string file = text_of(io::encode_png(view));
  CHECK(file.starts_with(png_start(3, 1, 2, 3)));
  CHECK(read(file).pixels() == Pixels{red, clear, blue});
  view.width = 4;
  CHECK(fails([&] { io::encode_png(view); }, ErrorCode::bad_option, "outside the palette"));
  CHECK(fails([&] { io::encode_png(Image{}); }, ErrorCode::bad_option, "no pixels"));
}

}  // namespace
}  // namespace gifsnug::test

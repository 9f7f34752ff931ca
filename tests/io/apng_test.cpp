#include <algorithm>

#include "files.hpp"

namespace gifsnug::test {
namespace {

enum Dispose { none, background, previous };
enum Blend { source, over };

/// An animation on a canvas of 2 × 1.
class Apng {
 public:
  explicit Apng(std::uint32_t frames, int plays = 0)
      : file_(png_start(2, 1) + chunk("acTL", be(frames, 4) + be(plays, 4))) {}

  Apng& control(int x, int width, Dispose dispose, Blend blend, int ticks = 1, int rate = 10) {
    file_ += chunk("fcTL", be(sequence++, 4) + be(width, 4) + be(1, 4) + be(x, 4) + be(0, 4) +
                               be(ticks, 2) + be(rate, 2) + bytes({dispose, blend}));
    return *this;
  }

  Apng& data(const Pixels& pixels) {
    const std::string compressed = png_data(pixels.size(), pixels);
    if (file_.find("IDAT") == std::string::npos) {
      file_ += chunk("IDAT", compressed);
    } else {
      file_ += chunk("fdAT", be(sequence++, 4) + compressed.substr(0, 3));
      file_ += chunk("fdAT", be(sequence++, 4) + compressed.substr(3));
    }
    return *this;
  }

  [[nodiscard]] std::string file() const { return file_ + chunk("IEND", ""); }

  int sequence = 0;

 private:
  std::string file_;
};

TEST_CASE("APNG: each dispose operation") {
  Apng apng(4, 3);
  apng.control(0, 2, none, source).data({red, red});
  apng.control(0, 1, previous, source).data({green});
  apng.control(1, 1, background, source).data({blue});
  apng.control(0, 1, none, over).data({clear});
  const Result result = read(apng.file());
  CHECK(result.pixels(0) == Pixels{red, red});
  CHECK(result.pixels(1) == Pixels{green, red});
  CHECK(result.pixels(2) == Pixels{red, blue});
  CHECK(result.pixels(3) == Pixels{red, clear});
  CHECK(result.plays == 3);
  CHECK(result.frame_count == 4);
  check_prefixes(apng.file(), 4, apng.file().size() - 12);
}

TEST_CASE("APNG: blending is by alpha, and replacing erases") {
  const Pixel half_blue{0, 0, 255, 128};
  Apng apng(3);
  apng.control(0, 2, none, source).data({red, {255, 0, 0, 128}});
  apng.control(0, 2, none, over).data({half_blue, half_blue});
  apng.control(0, 2, none, source).data({clear, half_blue});
  const Result result = read(apng.file());
  CHECK(result.pixels(1) == Pixels{{127, 0, 128, 255}, {85, 0, 170, 192}});
  CHECK(result.pixels(2) == Pixels{clear, half_blue});
  CHECK(result.plays == play_forever);
}

TEST_CASE("APNG: a default image without a frame control is not shown") {
  const Result result =
      read(Apng(1).data({red, red}).control(1, 1, none, over).data({blue}).file());
  REQUIRE(result.frames.size() == 1);
  CHECK(result.pixels() == Pixels{clear, blue});
}

TEST_CASE("APNG: durations keep their total, and short ones play as in browsers") {
  Apng apng(7);
  for (int i = 0; i < 3; ++i) apng.control(0, 2, none, source, 1, 30).data({red, red});
  apng.control(0, 2, none, source, 7, 0).data({red, red});
  apng.control(0, 2, none, source, 0, 50).data({red, red});
  apng.control(0, 2, none, source, 10, 1000).data({red, red});
  apng.control(0, 2, none, source, 11, 1000).data({red, red});
  CHECK(read(apng.file()).durations() ==
        std::vector{33333us, 33334us, 33333us, 70000us, 100000us, 100000us, 11000us});
}

TEST_CASE("APNG: all frames are shown, whatever count the header has") {
  constexpr std::uint32_t unknown = 0xFFFF'FFFF;
  for (const std::uint32_t declared : {0U, 1U, 3U, unknown}) {
    Apng apng(declared);
    apng.control(0, 2, none, source).data({red, red}).control(0, 1, none, source).data({blue});
    const Result result = read(apng.file());
    CHECK(result.pixels(1) == Pixels{blue, red});
    CHECK(result.frame_count == 2);
    CHECK(result.warnings.size() == (declared == unknown ? 0 : 1));
    if (declared == unknown) continue;
    CHECK(refused(apng.file(), ErrorCode::malformed, "than its header", {.strict = true}));
  }
}

TEST_CASE("APNG: without frames, or with a broken acTL chunk, the default image is a still") {
  for (const std::uint32_t declared : {0U, 1U, 0xFFFF'FFFFU}) {
    const std::string file = Apng(declared).data({red, blue}).file();
    check_tolerated(file, {red, blue}, "has no frames");
    const Result twice = read(file + file);
    CHECK(twice.durations() == std::vector{0us, 0us});
    CHECK(twice.frame_count == 2);
    CHECK(!twice.plays);
  }
  check_tolerated(png(1, {red}, chunk("acTL", be(1, 4))), {red}, "acTL chunk has the wrong length");
}

TEST_CASE("APNG: the first frame's control may come before the animation's") {
  Apng apng(2);
  apng.control(0, 2, none, source).data({red, red}).control(0, 1, none, source).data({blue});
  std::string file = apng.file();
  const auto chunk_start = [&](const char* type) { return file.begin() + file.find(type) - 4; };
  std::rotate(chunk_start("acTL"), chunk_start("fcTL"), chunk_start("IDAT"));
  const Result result = read(file, {.strict = true});
  CHECK(result.pixels(0) == Pixels{red, red});
  CHECK(result.pixels(1) == Pixels{blue, red});
}

TEST_CASE("APNG: damage and limits") {
  Apng apng(2);
  apng.control(0, 2, none, source).data({red, red});
  std::string words;
  SUBCASE("a frame outside") {
    apng.control(-1, 2, none, source).data({red, red});
    words = "outside the canvas";
  }
  SUBCASE("a gap in the sequence") {
    ++apng.sequence;
    apng.control(0, 2, none, source).data({red, red});
    words = "out of order";
  }
  SUBCASE("no data") {
    apng.control(0, 2, none, source);
    words = "no pixel data";
  }
  CHECK(refused(apng.file(), ErrorCode::malformed, words));
}

TEST_CASE("APNG: too many frames are refused from the header") {
  CHECK(refused(Apng(2'000'000).file(), ErrorCode::over_limit, "frames"));
  const std::string tiny = png_start(10000, 10000) + chunk("acTL", be(1000, 4) + be(0, 4));
  CHECK(fails([&] { read(tiny); }, ErrorCode::over_limit, "pixels per byte"));
}

}  // namespace
}  // namespace gifsnug::test

// difference().
#include <cmath>

#include "samples.hpp"

namespace released {
namespace {

TEST_CASE("the difference of two pictures") {
  const Image a = picture(2, "rrrr");
  Image b = a;
  b.rgba[13] = 3;
  b.rgba[14] = 4;
  const Difference found = difference(a, b);
  CHECK((found.worst_distance == 5 && found.worst_x == 1 && found.worst_y == 1));
  CHECK((found.frames_compared == 1 && found.pixels_past == 1));
  CHECK(found.psnr == doctest::Approx(10 * std::log10(255.0 * 255 * 12 / 25)));
  CHECK(difference(a, b, {.threshold = 5}).pixels_past == 0);
  CHECK(std::isinf(difference(a, a).psnr));
  CHECK(throws(ErrorCode::bad_option, [&] { difference(a, picture(1, "r")); }));
}

TEST_CASE("transparency on one side is as far as can be") {
  const Difference found = difference(picture(1, "w"), picture(1, "."), {max_distance});
  CHECK(found.worst_distance == max_distance);
  CHECK((found.transparency_mismatches == 1 && found.pixels_past == 1));
  CHECK(difference(picture(1, "w"), picture(1, "."), {.alpha = {.matte = white}}).pixels_past == 0);
}

TEST_CASE("animations are paired by time") {
  const std::vector<Frame> changing{{picture(1, "r"), 50ms}, {picture(1, "g"), 100ms}};
  const std::vector<Frame> steady{{picture(1, "r"), 100ms}};
  OwnSource a(changing);
  OwnSource b(steady);
  const Difference found = difference(a, b);
  CHECK((found.frames_compared == 2 && found.pixels_past == 1 && found.worst_time == 50ms));
  CHECK((found.duration_a == 150ms && found.duration_b == 100ms));
  OwnSource c(changing);
  OwnSource d(steady);
  CHECK(difference(c, d, {.threshold = 400}).pixels_past == 0);
}

TEST_CASE("the first side can be timed as a GIF would be") {
  const std::vector<Frame> flash{
      {picture(1, "r"), 100ms}, {picture(1, "b"), 8ms}, {picture(1, "g"), 92ms}};
  Bytes gif;
  OwnSource source(flash);
  encode(source, sink_into(gif));
  for (const bool as_gif : {false, true}) {
    OwnSource a(flash);
    Decoder b(gif);
    CHECK((difference(a, b, {.times_a_as_gif = as_gif}).pixels_past == 0) == as_gif);
  }
}

TEST_CASE("ssimulacra2 scores pictures and animations") {
  const Image coarse = frames_of(encode(photo(), {.colors = 4}).bytes).at(0).image;
  CHECK(ssimulacra2(photo(), photo()).value() == doctest::Approx(100));
  const double score = ssimulacra2(photo(), coarse, {}).value();
  CHECK(score < 90);
  CHECK(!ssimulacra2(picture(1, "r"), picture(1, "r")));
  OwnSource original(std::vector<Frame>{{photo()}});
  OwnSource distorted(std::vector<Frame>{{coarse}});
  CHECK(ssimulacra2(original, distorted).value() == doctest::Approx(score));
}

}  // namespace
}  // namespace released

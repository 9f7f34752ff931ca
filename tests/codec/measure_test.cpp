#include <cmath>

#include "codec/support.hpp"

namespace gifsnug::test {

TEST_CASE("difference gives the worst pixel, its place, the count past a threshold and PSNR") {
  const Image a = filled(4, 3, {10, 10, 10, 255});
  Image b = a;
  CHECK(std::isinf(difference(a, b).psnr));
  fill(b, {2, 1, 1, 1}, {13, 14, 10, 255});
  fill(b, {0, 2, 1, 1}, {10, 10, 12, 255});
  const Difference found = difference(a, b, {.threshold = 2});
  CHECK(found.worst_distance == 5);
  CHECK(found.worst_x == 2);
  CHECK(found.worst_y == 1);
  CHECK(found.pixels_past == 1);
  CHECK(found.psnr == doctest::Approx(10 * std::log10(255.0 * 255 / (29.0 / 36))));

  fill(b, {3, 2, 1, 1}, clear);
  CHECK(difference(a, b, {.threshold = 442}).pixels_past == 1);
  CHECK(difference(a, b).worst_distance == max_distance);
  CHECK(error_of([&] { difference(a, filled(3, 4, white)); }) == ErrorCode::bad_option);
}

TEST_CASE("difference aligns frames by time") {
  const Image red = filled(1, 1, scarlet);
  const Image blank = filled(1, 1, white);
  const auto against = [&](std::vector<Frame> frames) {
    FrameList a({{red, 33ms}, {red, 33ms}, {blank, 34ms}});
    FrameList b(std::move(frames));
    return difference(a, b);
  };
  CHECK(against({{red, 70ms}, {blank, 30ms}}).worst_distance == 0);
  CHECK(against({{red, 70ms}, {blank, 30ms}}).frames_compared == 3);
  CHECK(against({{red, 90ms}, {blank, 10ms}}).worst_time == 66ms);
  CHECK(against({{red, 50ms}}).pixels_past == 1);
  CHECK(against({{red, 70ms}, {blank, 100ms}, {red, 20ms}}).worst_time == 170ms);
}

}  // namespace gifsnug::test

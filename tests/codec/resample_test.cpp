// Smooth resizing, against a direct sum over both axes at once in double precision.
#include "filter/resample.hpp"

#include <algorithm>
#include <cmath>

#include "support.hpp"

namespace gifsnug::test {
namespace {

/// Mitchell and Netravali's family of cubics, with the parameters that make it Catmull-Rom.
double cubic(double x) {
  constexpr double b = 0;
  constexpr double c = 0.5;
  x = std::abs(x);
  if (x >= 2) return 0;
  if (x < 1)
    return ((12 - 9 * b - 6 * c) * x * x * x + (-18 + 12 * b + 6 * c) * x * x + 6 - 2 * b) / 6;
  return ((-b - 6 * c) * x * x * x + (6 * b + 30 * c) * x * x + (-12 * b - 48 * c) * x + 8 * b +
          24 * c) /
         6;
}

/// The source pixels around the result's `pixel` along one axis, with their weights.
std::vector<std::pair<unsigned, double>> taps_around(unsigned pixel, unsigned from, unsigned to) {
  const double centre = (pixel + 0.5) * from / to;
  const double stretch = std::max(1.0, 1.0 * from / to);
  std::vector<std::pair<unsigned, double>> taps;
  for (int i = static_cast<int>(centre - 2 * stretch) - 1; i < centre + 2 * stretch; ++i) {
    taps.emplace_back(std::clamp(i, 0, static_cast<int>(from) - 1),
                      cubic((i + 0.5 - centre) / stretch));
  }
  return taps;
}

/// The largest difference of a level in `result` from its unrounded value.
double worst_resize_error(const Image& source, const Image& result) {
  double worst = 0;
  for (unsigned y = 0; y < result.height; ++y) {
    const auto rows = taps_around(y, source.height, result.height);
    for (unsigned x = 0; x < result.width; ++x) {
      std::array<double, 4> sums{};
      double total = 0;
      for (const auto& [column, across] : taps_around(x, source.width, result.width)) {
        for (const auto& [row, down] : rows) {
          const Rgba pixel = pixel_at(source, column, row);
          for (int c = 0; c < 4; ++c) sums[c] += across * down * pixel[3] * (c < 3 ? pixel[c] : 1);
          total += across * down;
        }
      }
      const Rgba found = pixel_at(result, x, y);
      for (int c = 0; c < 4; ++c) {
        const double color = found[3] == 0 ? 0 : sums[c] / sums[3];
        const double expected = std::clamp(c < 3 ? color : sums[3] / total, 0.0, 255.0);
        worst = std::max(worst, std::abs(found[c] - expected));
      }
    }
  }
  return worst;
}

Image image_of(const RgbaCanvas& canvas) {
  const ImageView view = canvas.view();
  Image image = filled(view.width, view.height, clear);
  std::copy_n(view.pixels, image.rgba.size(), image.rgba.begin());
  return image;
}

Image smoothly_resized(const Image& source, unsigned width, unsigned height) {
  RgbaCanvas result(width, height, {});
  CHECK(filter::resample(source, bounds(source), result) == Rect{0, 0, width, height});
  return image_of(result);
}

/// Noise in every channel, with an opaque and a transparent patch.
Image translucent_noise(Random& random, unsigned width, unsigned height) {
  Image image = filled(width, height, clear);
  for (std::uint8_t& level : image.rgba) level = random.byte();
  fill(image, {0, 0, width / 3, height / 2}, scarlet);
  fill(image, {width / 3, 0, width / 3, height / 2}, {0, 255, 0, 0});
  return image;
}

/// Short sides and ones that span several tiles are equally likely.
unsigned random_side(Random& random) { return random.between(1, random.one_in(2) ? 9 : 280); }

TEST_CASE("smooth resizing is Catmull-Rom, weighted by alpha, and correctly rounded") {
  for (unsigned seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::array sides{random_side(random), random_side(random), random_side(random),
                           random_side(random)};
    const Image source = translucent_noise(random, sides[0], sides[1]);
    CHECK(worst_resize_error(source, smoothly_resized(source, sides[2], sides[3])) < 0.55);
  }
}

TEST_CASE("a side that shrinks in several steps stays within a level of one step") {
  Random random(1);
  // The edge pixel stands in for all beyond it, and steps blend it with its neighbours first. So
  // the ends are flat here.
  Image wide = translucent_noise(random, 9000, 4);
  for (const unsigned x : {0, 8900}) fill(wide, {x, 0, 100, 4}, white);
  CHECK(worst_resize_error(wide, smoothly_resized(wide, 7, 5)) <= 1);
  Image tall = translucent_noise(random, 3, 300'000);
  for (const unsigned y : {0, 280'000}) fill(tall, {0, y, 3, 20'000}, white);
  CHECK(worst_resize_error(tall, smoothly_resized(tall, 2, 1)) <= 1);
}

TEST_CASE("a straight edge is the same all along, even where its level lies halfway") {
  Image stripes = filled(120, 90, white);
  for (unsigned x = 1; x < 118; x += 7) fill(stripes, {x, 0, 2, 90}, x % 2 == 0 ? scarlet : clear);
  for (const unsigned width : {40, 60, 108, 180}) {
    CAPTURE(width);
    const Bytes rgba = smoothly_resized(stripes, width, 81).rgba;
    CHECK(std::equal(rgba.begin() + 4 * width, rgba.end(), rgba.begin()));
  }
}

TEST_CASE("a flat picture stays exactly flat at any ratio") {
  for (const Rgba color : {white, Rgba{254, 1, 127, 255}, Rgba{255, 77, 200, 1}}) {
    for (const auto& lengths :
         {std::pair{1U, 5000U}, {7U, 3U}, {512U, 1U}, {1533U, 3U}, {513U, 1U}, {6'000'000U, 2U}}) {
      CAPTURE(lengths.first);
      const auto [from, to] = lengths;
      CHECK(smoothly_resized(filled(from, 1, color), to, 3).rgba == filled(to, 3, color).rgba);
      if (from > 10'000) continue;
      CHECK(smoothly_resized(filled(3, from, color), 2, to).rgba == filled(2, to, color).rgba);
    }
  }
}

TEST_CASE("resizing only what changed gives the pixels of resizing everything") {
  for (unsigned seed = 1; seed <= 100; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::array sides{seed % 20 == 0 ? 6000 : random_side(random), random_side(random),
                           random_side(random), random_side(random)};
    Image source = translucent_noise(random, sides[0], sides[1]);
    RgbaCanvas result(sides[2], sides[3], {});
    filter::resample(source, bounds(source), result);
    CHECK(area(filter::resample(source, {}, result)) == 0);
    Image expected = image_of(result);

    Rect changed{random.between(0, sides[0] - 1), random.between(0, sides[1] - 1), 0, 0};
    changed.width = random.between(1, sides[0] - changed.x);
    changed.height = random.between(1, sides[1] - changed.y);
    fill(source, changed, white);
    const Rect written = filter::resample(source, changed, result);
    Image found = image_of(result);
    CHECK(found.rgba == smoothly_resized(source, sides[2], sides[3]).rgba);
    fill(found, written, clear);
    fill(expected, written, clear);
    CHECK(found.rgba == expected.rgba);
  }
}

TEST_CASE("a changed pixel rewrites only those within the filter's reach") {
  RgbaCanvas half(200, 200, {});
  CHECK(filter::resample(filled(400, 400, white), {100, 300, 1, 1}, half) == Rect{48, 148, 4, 4});
}

}  // namespace
}  // namespace gifsnug::test

// What the default resampling makes of sprites, emoji and line art.
#include <algorithm>
#include <cmath>
#include <set>

#include "support.hpp"

namespace gifsnug::test {
namespace {

constexpr Rgba pen_black{20, 20, 20, 255};
constexpr Rgba pen_orange{250, 160, 40, 255};
constexpr Rgba pen_blue{40, 110, 220, 255};

std::vector<Frame> scaled(const std::vector<Frame>& frames, unsigned width,
                          std::optional<Transform::Resample> resample = {}) {
  return drained(
      *transform(std::make_unique<FrameList>(frames), {.width = width, .resample = resample}));
}

Image scaled(const Image& image, unsigned width, std::optional<Transform::Resample> resample = {}) {
  return scaled(std::vector<Frame>{{image}}, width, resample)[0].image;
}

/// Paints all that is between two distances from (`x`, `y`).
void draw_ring(Image& image, double x, double y, double inner, double outer, Rgba color) {
  for (unsigned v = 0; v < image.height; ++v) {
    for (unsigned u = 0; u < image.width; ++u) {
      const double distance = std::hypot(u - x, v - y);
      if (distance >= inner && distance < outer) fill(image, {u, v, 1, 1}, color);
    }
  }
}

/// Outlined pixel art of 48 x 48, in which only the lower right quarter moves.
std::vector<Frame> walking_sprite() {
  std::vector<Frame> frames;
  for (unsigned i = 0; i < 6; ++i) {
    Image image = filled(48, 48, clear);
    const auto ball = [&](double x, double y, double radius, Rgba color) {
      draw_ring(image, x, y, 0, radius, pen_black);
      draw_ring(image, x, y, 0, radius - 1.2, color);
    };
    ball(22, 26, 19, pen_orange);
    ball(12, 11, 9, white);
    ball(35 + i, 40 - i, 6, i % 2 == 0 ? pen_blue : scarlet);
    frames.push_back({image, 100ms});
  }
  return frames;
}

std::set<Rgba> shown_colors(const Image& soft) {
  const Image image = apply_alpha(soft, {});
  std::set<Rgba> colors;
  for (unsigned y = 0; y < image.height; ++y) {
    for (unsigned x = 0; x < image.width; ++x) colors.insert(pixel_at(image, x, y));
  }
  return colors;
}

/// Pixels that differ, in whether they show, from three or four of their neighbours.
int teeth_of(const Image& image) {
  const auto shows = [&](unsigned x, unsigned y) { return pixel_at(image, x, y)[3] >= 128; };
  int teeth = 0;
  for (unsigned y = 1; y + 1 < image.height; ++y) {
    for (unsigned x = 1; x + 1 < image.width; ++x) {
      const int around = shows(x - 1, y) + shows(x + 1, y) + shows(x, y - 1) + shows(x, y + 1);
      teeth += shows(x, y) ? around <= 1 : around >= 3;
    }
  }
  return teeth;
}

/// Whether `ground` reaches from a corner to the middle, in steps along rows and columns.
bool leaks(Image image, Rgba ground) {
  std::vector<std::pair<unsigned, unsigned>> open{{0, 0}};
  while (!open.empty()) {
    const auto [x, y] = open.back();
    open.pop_back();
    if (x >= image.width || y >= image.height || pixel_at(image, x, y) != ground) continue;
    if (x == image.width / 2 && y == image.height / 2) return true;
    fill(image, {x, y, 1, 1}, scarlet);
    open.insert(open.end(), {{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}});
  }
  return false;
}

TEST_CASE("the outline of a round shape stays even at any size") {
  int teeth = 0;
  int smooth_teeth = 0;
  for (const unsigned width : {32, 64, 96, 109}) {
    for (unsigned i = 0; i < 6; ++i) {
      Image disc = filled(128, 128, clear);
      draw_ring(disc, 60.5 + i, 62.5 + i / 2.0, 0, 50 + 0.7 * i, pen_orange);
      teeth += teeth_of(scaled(disc, width));
      smooth_teeth += teeth_of(scaled(disc, width, Transform::Resample::smooth));
    }
  }
  // The very top of a disc can be a single pixel.
  CHECK(teeth <= 2);
  CHECK(smooth_teeth > 10);
}

TEST_CASE("a thin ring stays closed and thin, on transparency and on paper") {
  for (const Rgba ground : {clear, white}) {
    Image ring = filled(256, 256, ground);
    draw_ring(ring, 127.3, 128.6, 100, 101.2, pen_black);
    for (const unsigned width : {40, 64, 85, 128, 171, 218}) {
      CAPTURE(width);
      const Image result = apply_alpha(scaled(ring, width), {});
      CHECK(!leaks(result, ground));
      // Three quarters of the way from the middle to the ring, and beyond it, all is ground.
      CHECK(pixel_at(result, width / 2, width / 5) == ground);
      CHECK(pixel_at(result, width / 2, width / 20) == ground);
      for (const Rgba color : shown_colors(result)) CHECK(color[0] == color[2]);
    }
  }
}

TEST_CASE("a shadow and the fringe of a shape keep their soft alpha") {
  Image image = filled(64, 64, clear);
  draw_ring(image, 32, 32, 24, 26, {0, 0, 0, 120});
  draw_ring(image, 32, 32, 0, 14, pen_orange);
  const Image result = scaled(image, 27);
  const Image smooth = scaled(image, 27, Transform::Resample::smooth);
  std::set<int> fringe;
  for (unsigned y = 0; y < 27; ++y) {
    for (unsigned x = 0; x < 27; ++x) {
      const int alpha = pixel_at(result, x, y)[3];
      const bool is_shadow = std::hypot(x - 13.0, y - 13.0) > 8;
      CHECK(alpha <= (is_shadow ? 120 : 255));
      if (!is_shadow) fringe.insert(alpha);
      // The filter's ripple and blur, which a drawing is spared, are within a tenth.
      CHECK(std::abs(alpha - pixel_at(smooth, x, y)[3]) < 26);
    }
  }
  CHECK(fringe.size() > 10);
}

TEST_CASE("a sprite keeps its flat areas and gets few new colours") {
  const Image sprite = walking_sprite()[0].image;
  for (const unsigned width : {24, 32, 41, 72, 128}) {
    CAPTURE(width);
    const Image result = scaled(sprite, width);
    CHECK(shown_colors(result).size() <= 2 * shown_colors(sprite).size());
    // Up to the outline, where a smooth filter leaves a halo.
    for (unsigned x = (7 * width + 47) / 48; x < 37 * width / 48; ++x)
      CHECK(pixel_at(result, x, 26 * width / 48) == pen_orange);
  }
}

TEST_CASE("a resized sprite takes bytes in step with its size") {
  const Bytes gif = encode_frames(walking_sprite()).bytes;
  const auto size_at = [&](unsigned width) {
    return static_cast<double>(optimize(gif, {.edits = {.width = width}}).bytes.size());
  };
  CHECK(size_at(24) < 0.65 * size_at(48));
  CHECK(size_at(41) < size_at(48));
  CHECK(size_at(128) < 1.1 * size_at(144));
}

TEST_CASE("a limit that a sprite meets with nearest does not soil it") {
  const Bytes gif =
      encode_frames(scaled(walking_sprite(), 174, Transform::Resample::nearest)).bytes;
  for (const unsigned width : {30, 70, 128}) {
    CAPTURE(width);
    const Transform sharp{.width = width, .resample = Transform::Resample::nearest};
    const std::size_t limit = optimize(gif, {.edits = sharp}).bytes.size();
    const OptimizedGif result = optimize(gif, {.max_bytes = limit, .edits = {.width = width}});
    CHECK(result.bytes.size() <= limit);
    CHECK(result.report.quality.value_or(100) >= 90);
  }
}

TEST_CASE("the quality that optimize chose for a resized GIF gives the same bytes again") {
  std::vector<Frame> frames;
  for (unsigned seed = 1; seed <= 12; ++seed) frames.push_back({photo_like(32, 32, seed), 50ms});
  const Bytes gif = encode_frames(frames).bytes;
  const OptimizedGif first = optimize(gif, {.edits = {.width = 16}});
  REQUIRE(first.report.quality);
  CHECK(optimize(gif, {.encode = {.quality = first.report.quality}, .edits = first.edits}).bytes ==
        first.bytes);
}

TEST_CASE("what stands still in a drawing stands still when it is resized") {
  std::vector<Frame> frames = walking_sprite();
  // New colours, which would suit the still part's edges better than those it has.
  for (std::size_t i = 1; i < frames.size(); ++i) {
    for (std::uint8_t x = 0; x < 4; ++x) {
      const auto grey = static_cast<std::uint8_t>(10 * i + 50 * x);
      fill(frames[i].image, {32U + 4 * x, 44, 4, 4}, {grey, grey, grey, 255});
    }
  }
  const std::vector<Frame> result = scaled(frames, 30);
  for (const Frame& frame : result) {
    for (unsigned y = 0; y < 15; ++y) {
      for (unsigned x = 0; x < 30; ++x)
        REQUIRE(pixel_at(frame.image, x, y) == pixel_at(result[0].image, x, y));
    }
  }
}

TEST_CASE("a drawing comes out the same from a GIF's changed rectangles as from whole frames") {
  const std::vector<Frame> frames = walking_sprite();
  const Bytes gif = encode_frames(frames).bytes;
  for (const unsigned width : {13, 24, 41, 100}) {
    const std::vector<Frame> whole = scaled(frames, width);
    const auto parts = drained(*transform(std::make_unique<Decoder>(gif), {.width = width}));
    REQUIRE(parts.size() == whole.size());
    for (std::size_t i = 0; i < parts.size(); ++i)
      CHECK(parts[i].image.rgba == whole[i].image.rgba);
  }
}

TEST_CASE("enlarged pixel art is copied while its blocks stay whole, however busy it is") {
  Random random(2);
  const Image art = few_colors(random, 20, 20, 200, false);
  const auto enlarged = [&](unsigned width) {
    return scaled(art, width, Transform::Resample::nearest);
  };
  for (const unsigned width : {20, 40, 80})
    CHECK(scaled(enlarged(60), width).rgba == enlarged(width).rgba);
}

TEST_CASE("photographs are resized smoothly, also when dithered or after a blank frame") {
  const Image photo = photo_like(96, 96);
  const auto is_smooth = [](const std::vector<Frame>& frames) {
    return scaled(frames, 50).back().image.rgba ==
           scaled(frames, 50, Transform::Resample::smooth).back().image.rgba;
  };
  CHECK(is_smooth({{photo}}));
  CHECK(is_smooth({{filled(96, 96, pen_black)}, {photo}}));
  CHECK(is_smooth(decode_frames(encode_frames({{photo}}).bytes)));
  CHECK(is_smooth(decode_frames(encode_frames({{photo}}, {.colors = 16}).bytes)));
  CHECK(!is_smooth(walking_sprite()));
}

}  // namespace
}  // namespace gifsnug::test

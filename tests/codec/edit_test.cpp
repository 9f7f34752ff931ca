// Chains of edits, against the same edits on plain arrays.
#include <algorithm>
#include <set>

#include "support.hpp"

namespace gifsnug::test {
namespace {

using Frames = std::vector<Frame>;
using Flip = Transform::Flip;

/// `from` gives the place in `image` of each pixel of the result.
template <class From>
Image remapped(const Image& image, unsigned width, unsigned height, const From& from) {
  Image result = filled(width, height, clear);
  for (unsigned y = 0; y < height; ++y) {
    for (unsigned x = 0; x < width; ++x) {
      const auto [from_x, from_y] = from(x, y);
      fill(result, {x, y, 1, 1}, pixel_at(image, from_x, from_y));
    }
  }
  return result;
}

Image plainly_shaped(Image image, const Transform& edits) {
  if (const auto crop = edits.crop) {
    image = remapped(image, crop->width, crop->height,
                     [&](unsigned x, unsigned y) { return std::pair(crop->x + x, crop->y + y); });
  }
  for (int turned = 0; turned < edits.rotate; turned += 90) {
    image = remapped(image, image.height, image.width,
                     [&](unsigned x, unsigned y) { return std::pair(y, image.height - 1 - x); });
  }
  image = remapped(image, image.width, image.height, [&](unsigned x, unsigned y) {
    return std::pair(edits.flip == Flip::horizontal ? image.width - 1 - x : x,
                     edits.flip == Flip::vertical ? image.height - 1 - y : y);
  });
  const unsigned width = edits.width.value_or(image.width);
  const unsigned height = edits.height.value_or(image.height);
  image = remapped(image, width, height, [&](unsigned x, unsigned y) {
    return std::pair(unsigned((x + 0.5) * image.width / width),
                     unsigned((y + 0.5) * image.height / height));
  });
  if (!edits.pad) return image;
  Image padded = filled(edits.pad->width, edits.pad->height, clear);
  for (unsigned y = 0; y < height; ++y) {
    for (unsigned x = 0; x < width; ++x) {
      fill(padded, {(padded.width - width) / 2 + x, (padded.height - height) / 2 + y, 1, 1},
           pixel_at(image, x, y));
    }
  }
  return padded;
}

Frames plainly_edited(const Frames& source, const Transform& edits) {
  Frames frames;
  Duration now{};
  unsigned in_cut = 0;
  for (const Frame& frame : source) {
    const Duration from = std::max(now, edits.start.value_or(0ms));
    now += frame.duration;
    const Duration shown = std::min(now, edits.end.value_or(now)) - from;
    if (shown <= 0ms) continue;
    if (in_cut++ % edits.every == 0) frames.push_back({plainly_shaped(frame.image, edits)});
    frames.back().duration += std::chrono::duration_cast<Duration>(shown / edits.speed);
  }
  if (edits.reverse) std::reverse(frames.begin(), frames.end());
  for (std::size_t i = frames.size() - 1; edits.bounce && i > 1; --i)
    frames.push_back(Frame(frames[i - 1]));
  frames.front().duration += edits.hold_first;
  frames.back().duration += edits.hold_last;
  return frames;
}

/// Times stay on whole multiples of the shortest delay, so the encoder has nothing to round.
Transform random_edits(Random& random, const Frames& source, bool keeps_placements) {
  Transform edits{.resample = Transform::Resample::nearest};
  const Image& image = source[0].image;
  if (random.one_in(2)) {
    const unsigned x = random.between(0, image.width - 1);
    const unsigned y = random.between(0, image.height - 1);
    edits.crop = {x, y, random.between(1, image.width - x), random.between(1, image.height - y)};
  }
  edits.rotate = 90 * static_cast<int>(random.between(0, 3));
  edits.flip = static_cast<Flip>(random.between(0, 2));
  if (random.one_in(2)) {
    edits.width = random.between(1, 50);
    edits.height = random.between(1, 50);
    if (random.one_in(2)) edits.pad = {random.between(50, 53), random.between(50, 53)};
  }
  if (random.one_in(2)) edits.speed = random.one_in(2) ? 0.5 : 0.25;
  Duration length{};
  for (const Frame& frame : source) length += frame.duration;
  const auto ticks = static_cast<unsigned>(length / 10ms);
  const unsigned start = keeps_placements || random.one_in(2) ? 0 : random.between(0, ticks - 1);
  if (start != 0) edits.start = start * 10ms;
  if (random.one_in(2)) edits.end = random.between(start + 1, ticks + 5) * 10ms;
  if (edits.start || edits.end) edits.speed = 0.5;
  edits.reverse = !keeps_placements && random.one_in(2);
  edits.bounce = !keeps_placements && random.one_in(2);
  if (!keeps_placements) edits.every = random.between(1, 3);
  if (random.one_in(3)) edits.hold_first = random.between(1, 9) * 20ms;
  if (random.one_in(3)) edits.hold_last = random.between(1, 9) * 20ms;
  return edits;
}

bool each_fits_a_palette(const Frames& frames) {
  return std::all_of(frames.begin(), frames.end(), [](const Frame& frame) {
    std::set<Rgba> colors{clear};
    for (unsigned i = 0; i < frame.image.width * frame.image.height; ++i) {
      colors.insert(pixel_at(frame.image, i % frame.image.width, i / frame.image.width));
    }
    return colors.size() <= 256;
  });
}

TEST_CASE("random chains of edits on a GIF equal the same edits on arrays, and are coded exactly") {
  int coded = 0;
  for (unsigned seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Bytes gif = random_gif(random);
    Frames expected = play(gif).frames;
    std::vector<Transform> chain;
    const bool keeps_placements = seed % 2 == 0;
    const auto apply = [&](std::unique_ptr<FrameSource> source) {
      for (const Transform& edits : chain) source = transform(std::move(source), edits);
      return source;
    };
    for (unsigned links = random.between(1, 3); links > 0; --links) {
      chain.push_back(random_edits(random, expected, keeps_placements));
      expected = plainly_edited(expected, chain.back());
    }
    const Frames found = drained(*apply(std::make_unique<Decoder>(gif)));
    REQUIRE(found.size() == expected.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
      CHECK(found[i].duration == expected[i].duration);
      REQUIRE(found[i].image.width == expected[i].image.width);
      CHECK(worst_distance(found[i].image, expected[i].image) == 0);
    }
    // This also checks the changed rectangles, outside which the encoder does not look.
    if (!keeps_placements && !each_fits_a_palette(expected)) continue;
    CHECK(worst_at_any_tick(
              expected, play(optimize(gif, {.encode = {.effort = 1}, .transform = apply}).bytes)) ==
          0);
    ++coded;
  }
  CHECK(coded > 200);
}

Frames edited(const Frames& frames, const Transform& edits, const Limits& limits = {}) {
  return drained(*transform(std::make_unique<FrameList>(frames), edits, limits));
}

TEST_CASE("a box keeps the aspect ratio, comes after turning, and never enlarges") {
  const auto size = [](const Transform& edits) {
    const Image image = edited({{filled(40, 20, white)}}, edits)[0].image;
    return std::pair(image.width, image.height);
  };
  CHECK(size({.fit = {{10, 10}}}) == std::pair(10U, 5U));
  CHECK(size({.fit = {{100, 4}}}) == std::pair(8U, 4U));
  CHECK(size({.fit = {{100, 100}}}) == std::pair(40U, 20U));
  CHECK(size({.rotate = 90, .fit = {{10, 10}}}) == std::pair(5U, 10U));
}

TEST_CASE("a scale gives the size of the pixels that it rounds to") {
  const auto size = [](const Transform& edits) {
    const Image image = edited({{filled(41, 20, white)}}, edits)[0].image;
    return std::pair(image.width, image.height);
  };
  CHECK(size({.width_scale = 0.5}) == std::pair(21U, 10U));
  CHECK(size({.height_scale = 3}) == std::pair(123U, 60U));
  CHECK(size({.height = 7, .width_scale = 2}) == std::pair(82U, 7U));
  CHECK(size({.rotate = 90, .width_scale = 0.5}) == std::pair(10U, 21U));
  CHECK(size({.width_scale = 1e-9}) == std::pair(1U, 1U));
  CHECK_THROWS_AS(size({.width = 5, .width_scale = 2}), Error);
}

TEST_CASE("padding joins pictures of several sizes, and crops none") {
  const Frames frames{{filled(8, 2, white), 50ms}, {filled(1, 4, white), 50ms}};
  const Transform edits{.fit = {{4, 4}}, .pad = {{4, 4}}};
  Frames expected(2, {filled(4, 4, clear), 50ms});
  fill(expected[0].image, {0, 1, 4, 1}, white);
  fill(expected[1].image, {1, 0, 1, 4}, white);
  const Bytes gif =
      optimize(encode_frames(expected, {}).bytes,
               {.transform =
                    [&](auto) { return transform(std::make_unique<FrameList>(frames), edits); }})
          .bytes;
  CHECK(worst_at_any_tick(expected, play(gif)) == 0);
  CHECK_THROWS_WITH_AS(edited(frames, {.pad = {{4, 4}}}),
                       "a picture of 8 x 2 cannot be padded to 4 x 4, which is smaller", Error);
  CHECK_THROWS_WITH_AS(edited(frames, {.pad = {{10, 10}}}, {.max_frame_pixels = 99}),
                       "10 x 10 pixels is past the limit of 99 pixels per frame", Error);
}

TEST_CASE("only few colours are enlarged sharply, and only by a whole factor") {
  Random random(1);
  const auto is_sharp = [](const Image& image, const Transform& edits) {
    return worst_distance(edited({{image}}, edits)[0].image, plainly_shaped(image, edits)) == 0;
  };
  const Image drawing = few_colors(random, 20, 20, 256, false);
  CHECK(is_sharp(drawing, {.width = 60, .height = 60}));
  CHECK(!is_sharp(drawing, {.width = 50, .height = 50}));
  CHECK(!is_sharp(drawing, {.width = 60, .height = 60, .resample = Transform::Resample::smooth}));
  CHECK(!is_sharp(photo_like(20, 20), {.width = 60, .height = 60}));
}

TEST_CASE("reversing goes on in a file once memory is full, up to its limit") {
  Frames frames;
  for (std::uint8_t i = 0; i < 12; ++i)
    frames.push_back({filled(1000, 1000, {i, 0, 0, 255}), 50ms});
  const Frames back = edited(frames, {.reverse = true});
  REQUIRE(back.size() == frames.size());
  for (std::size_t i = 0; i < back.size(); ++i)
    CHECK(back[i].image.rgba == frames[11 - i].image.rgba);
  CHECK_THROWS_WITH_AS(edited(frames, {.reverse = true}, {.max_held_bytes = 9'000'000}),
                       "the frames to reverse are past the limit of 9000000 held bytes", Error);
}

TEST_CASE("dithered alpha covers its share, in a pattern that holds still") {
  for (const std::uint8_t alpha : {0, 40, 128, 220, 255}) {
    Frames frames(2, {filled(32, 32, {9, 9, 9, alpha}), 50ms});
    fill(frames[1].image, {3, 5, 1, 1}, white);
    Played played = play(encode_frames(frames, {.alpha = {.dither = true}}).bytes);
    Image& first = played.frames[0].image;
    const auto covered = std::count(first.rgba.begin(), first.rgba.end(), 255);
    CHECK(std::abs(static_cast<double>(covered) / 1024 - alpha / 255.0) < 0.01);
    fill(first, {3, 5, 1, 1}, white);
    CHECK(worst_distance(first, played.frames[1].image) == 0);
  }
}

}  // namespace
}  // namespace gifsnug::test

#include <algorithm>

#include "codec/support.hpp"

namespace gifsnug::test {
namespace {

const std::vector<EncodeOptions> all_modes{
    {}, {.lossy = 20}, {.quality = 50}, {.lossy = 20, .quality = 20}};

/// Each differs from the one before.
std::vector<Frame> timed(const std::vector<Duration>& durations) {
  std::vector<Frame> frames;
  frames.reserve(durations.size());
  for (const Duration duration : durations) {
    frames.push_back(
        {filled(2, 2, {static_cast<std::uint8_t>(frames.size() * 50), 0, 0, 255}), duration});
  }
  return frames;
}

std::vector<int> delays_of(const EncodedGif& gif) {
  const Played played = play(gif.bytes);
  std::vector<int> delays(played.raw.size());
  std::transform(played.raw.begin(), played.raw.end(), delays.begin(),
                 [](const RawFrame& f) { return f.delay; });
  return delays;
}

/// A square whose rim fades into white, as anti-aliasing does.
void draw_soft_square(Image& image, unsigned x, unsigned y) {
  fill(image, {x, y, 12, 12}, {250, 247, 247, 255});
  fill(image, {x + 1, y + 1, 10, 10}, {250, 140, 140, 255});
  fill(image, {x + 2, y + 2, 8, 8}, scarlet);
}

}  // namespace

TEST_CASE("random frames of up to 256 colours keep the bound at all times") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    INFO(seed);
    Random random(seed);
    const unsigned width = random.between(1, 40);
    const unsigned height = random.between(1, 30);
    std::vector<Frame> frames(random.between(2, 13));
    Image image;
    for (Frame& frame : frames) {
      if (image.rgba.empty() || random.one_in(3)) {
        image = few_colors(random, width, height, random.one_in(3) ? 256 : random.between(1, 256),
                           random.one_in(2));
      } else {
        const Rect rect{random.between(0, width), random.between(0, height), random.between(0, 9),
                        7};
        fill(image, rect, pixel_at(image, random.between(0, width - 1), 0));
      }
      frame = {image, random.between(2, 9) * 10ms};
    }
    EncodeOptions options{.effort = static_cast<int>(random.between(1, 7)),
                          .interlace = random.one_in(5)};
    if (random.one_in(2)) options.lossy = random.between(0, 60);
    if (options.lossy && random.one_in(2)) options.quality = random.between(1, 100);
    const EncodedGif gif = encode_frames(frames, options);
    const Played played = play(gif.bytes);
    CHECK(worst_over_time(frames, played) <= options.lossy.value_or(0));
    CHECK(worst_over_time(frames, played) == gif.report.worst_distance);
    CHECK(played.total() == Played{frames, {}}.total());
  }
}

TEST_CASE("restricted palettes keep transparency and report the true error") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    INFO(seed);
    Random random(seed);
    const std::vector<Frame> frames = play(random_gif(random)).frames;
    EncodeOptions options = all_modes[seed % all_modes.size()];
    if (random.one_in(2)) options.colors = static_cast<int>(random.between(2, 9));
    if (random.one_in(2))
      options.palette = random.palette(random.one_in(2) ? 256 : random.between(1, 9));
    const EncodedGif gif = encode_frames(frames, options);
    const Played played = play(gif.bytes);
    CHECK(worst_over_time(frames, played) == gif.report.worst_distance);
    CHECK(gif.report.colors <= options.colors);
    for (const RawFrame& raw : played.raw) {
      CHECK(std::all_of(raw.indices.begin(), raw.indices.end(), [&](int index) {
        return options.palette.empty() || index == raw.transparent ||
               std::count(options.palette.begin(), options.palette.end(), raw.palette[index]) > 0;
      }));
    }
  }
}

TEST_CASE("a slow fade stays within the bound on every frame") {
  std::vector<Frame> frames;
  Image image = photo_like(48, 32);
  for (int step = 0; step < 40; ++step) {
    frames.push_back({image, 50ms});
    for (std::size_t i = 0; i < image.rgba.size(); ++i) image.rgba[i] += i % 4 == 3 ? 0 : 1;
  }
  CHECK(worst_over_time(frames, play(encode_frames(frames, {.lossy = 14}).bytes)) <= 14);
  CHECK(worst_over_time(frames, play(encode_frames(frames, {.lossy = 14, .quality = 10}).bytes)) <=
        14);
}

TEST_CASE("shapes that move on white leave no ghosts") {
  std::vector<Frame> frames;
  for (unsigned step = 0; step < 14; ++step) {
    frames.push_back({filled(90, 40, white), 50ms});
    draw_soft_square(frames.back().image, 5 * step, step);
  }
  for (const EncodeOptions& options : all_modes) {
    const Played played = play(encode_frames(frames, options).bytes);
    for (unsigned step = 0; step < frames.size(); ++step) {
      Image outside = played.at(step * 50ms);
      fill(outside, {std::max(5 * step, 1U) - 1, std::max(step, 1U) - 1, 14, 14}, white);
      CHECK(worst_distance(outside, filled(90, 40, white)) == 0);
    }
  }
}

TEST_CASE("a still background does not shimmer") {
  std::vector<Frame> frames;
  for (unsigned step = 0; step < 12; ++step) {
    frames.push_back({photo_like(80, 60), 50ms});
    // Two corners change, so every frame's rectangle spans the middle.
    for (const unsigned corner : {0, 48}) {
      fill(frames.back().image, {corner + step, corner, 10, 12},
           {static_cast<std::uint8_t>(20 * step), 9, 200, 255});
    }
  }
  for (const EncodeOptions& options : all_modes) {
    const Played played = play(encode_frames(frames, options).bytes);
    for (const Frame& frame : played.frames) {
      const auto row = [](const Image& image, unsigned y) {
        return image.rgba.begin() + 4 * 80 * y;
      };
      CHECK(
          std::equal(row(frame.image, 12), row(frame.image, 48), row(played.frames[0].image, 12)));
    }
  }
}

TEST_CASE("what becomes transparent is erased") {
  std::vector<Frame> frames(5, {filled(20, 20, clear), 100ms});
  fill(frames[1].image, {5, 5, 10, 10}, scarlet);
  frames[3].image = frames[4].image = filled(20, 20, white);
  fill(frames[4].image, {2, 12, 4, 4}, clear);
  for (const EncodeOptions& options : all_modes) {
    const Played played = play(encode_frames(frames, options).bytes);
    CHECK(played.frames.size() == 5);
    CHECK(worst_over_time(frames, played) == 0);
  }
}

TEST_CASE("delays are rounded against the running total") {
  CHECK(delays_of(encode_frames(timed({1000ms, 2555ms, 33ms, 299ms}))) ==
        std::vector{100, 256, 3, 30});
  const EncodedGif thirty = encode_frames(timed(std::vector<Duration>(300, 33333us)));
  CHECK(play(thirty.bytes).total() == 10s);
  CHECK(thirty.report.frames_written == 300);
  CHECK(delays_of(encode_frames(timed({0ms, 0ms}))) == std::vector{10, 10});
  CHECK(delays_of(encode_frames(timed({1000s, 20ms}))) == std::vector{50000, 50000, 2});
}

TEST_CASE("frames too fast for browsers are dropped, and the time is kept") {
  const EncodedGif gif = encode_frames(timed(std::vector<Duration>(100, 10ms)));
  CHECK(delays_of(gif) == std::vector(50, 2));
  CHECK(gif.report.frames_dropped == 50);
  CHECK(delays_of(encode_frames(timed({1ms, 500ms, 1ms, 498ms}))) == std::vector{2, 48, 50});
}

TEST_CASE("merged frames keep the time that a browser takes to play them") {
  RawFrame frame{{0, 0, 1, 1}, {1}};
  std::vector<RawFrame> frames;
  for (const int delay : {0, 1, 7, 5}) {
    frame.delay = delay;
    frames.push_back(frame);
  }
  frames.back().indices = {0};
  CHECK(delays_of(encode_frames(decode_frames(build_gif(1, 1, {{0, 0, 0}, {9, 9, 9}}, frames)))) ==
        std::vector{27, 5});
}

TEST_CASE("N plays write a loop count of N - 1, and one play no loop block") {
  const auto count = [](std::optional<std::uint32_t> plays) {
    const Bytes gif = encode_frames(timed({20ms, 20ms}), {.plays = plays}).bytes;
    Decoder decoder(gif);
    decoder.next();
    CHECK(decoder.plays() == plays.value_or(play_forever));
    return play(gif).loop_count;
  };
  CHECK(count(std::nullopt) == 0);
  CHECK(count(1) == -1);
  CHECK(count(2) == 1);
  CHECK(count(3) == 2);
  CHECK(count(65536) == 65535);
  CHECK(play(encode(filled(1, 1, white)).bytes).loop_count == -1);
}

TEST_CASE("a frame draws only the rectangle that changed") {
  std::vector<Frame> frames(2, {photo_like(60, 60), 100ms});
  fill(frames[1].image, {7, 9, 5, 3}, scarlet);
  CHECK(play(encode_frames(frames).bytes).raw.at(1).rect == Rect{7, 9, 5, 3});
}

}  // namespace gifsnug::test

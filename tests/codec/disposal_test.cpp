// The encoder's own choice of disposals, and the frames that it adds for them.
#include <algorithm>

#include "codec/support.hpp"
#include "encode/lookahead/change.hpp"

namespace gifsnug::test {
namespace {

std::vector<Frame> without_placements(std::vector<Frame> frames) {
  for (Frame& frame : frames) frame.placement.reset();
  return frames;
}

/// A tile of 256 colours that no other `number` shares.
RawFrame tile(unsigned x, unsigned number) {
  RawFrame frame{{x, 0, 16, 16}, Bytes(256), Palette(256)};
  for (unsigned i = 0; i < 256; ++i) {
    frame.indices[i] = i;
    frame.palette[i] = {static_cast<std::uint8_t>(i), static_cast<std::uint8_t>(40 * number), 7};
  }
  return frame;
}

const Palette two{{1, 2, 3}, {250, 251, 252}};

}  // namespace

TEST_CASE("a sprite that crosses a detailed picture is restored, not painted over") {
  Random random(1);
  Image body = few_colors(random, 90, 90, 200, false);
  fill(body, {0, 0, 90, 12}, clear);
  std::vector<Frame> frames(16, {body, 50ms});
  for (unsigned i = 1; i < frames.size(); ++i) fill(frames[i].image, {5 * i, 6, 12, 12}, scarlet);
  for (const EncodeOptions& options :
       {EncodeOptions{}, {.lossy = 4}, {.lossy = 4, .quality = 70}}) {
    const Bytes gif = encode_frames(frames, options).bytes;
    const Played played = play(gif);
    CHECK(worst_over_time(frames, played) <= options.lossy.value_or(0));
    CHECK(played.raw[5].disposal == 3);
    CHECK(gif.size() < encode(body, options).bytes.size() + 16 * 70);
  }
}

TEST_CASE("a GIF's frames come out exact with no word of its disposals") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    INFO(seed);
    Random random(seed);
    const Bytes gif = random_gif(random);
    const std::vector<Frame> frames = play(gif).frames;
    // A still is stored whole, so its transparent margin counts as one of its 256 colours.
    const auto differs = [&](const Frame& frame) {
      return frame.image.rgba != frames[0].image.rgba;
    };
    if (std::none_of(frames.begin(), frames.end(), differs)) continue;
    const double bound = seed % 3 == 0 ? 9 : 0;
    CHECK(worst_at_any_tick(
              frames, play(encode_frames(frames, {.lossy = bound, .effort = 1}).bytes)) <= bound);
  }
}

TEST_CASE("a colour is unseen unless an earlier picture has it in the same place") {
  const Snapshot blank(300, 1);
  const auto ramp = [&](unsigned shift) {
    return blank.edited(blank.bounds(), [=](std::uint32_t, const Pixel*, Pixel* out) {
      for (unsigned x = 0; x < 300; ++x) out[x] = opaque_pixel((x + shift) % 200, x / 200, 0);
    });
  };
  const Snapshot shifted = ramp(1);
  const Snapshot half = ramp(0).cleared({0, 0, 150, 1});
  const auto unseen_after = [&](const std::vector<const Snapshot*>& earlier) {
    return encoding::unseen_colors(earlier, ramp(0), blank.bounds());
  };
  CHECK(!unseen_after({&blank, &shifted}));
  CHECK(unseen_after({&half, &shifted}).value_or(std::vector<Pixel>()).size() == 150);
}

TEST_CASE("wrong placements cannot spoil frames that each fit in a palette") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    INFO(seed);
    Random random(seed);
    std::vector<Frame> frames(random.between(2, 9));
    for (Frame& frame : frames) {
      const Rect rect{random.between(0, 9), random.between(0, 9), random.between(0, 9), 5};
      frame = {few_colors(random, 20, 20, 256, random.one_in(2)), 20ms,
               Placement{rect, static_cast<Disposal>(random.between(0, 2))}};
    }
    CHECK(worst_at_any_tick(frames, play(encode_frames(frames, {.effort = 1}).bytes)) == 0);
  }
}

TEST_CASE("what an overlay hides for longer than the lookahead comes back exactly") {
  std::vector<RawFrame> frames{tile(0, 0), tile(16, 1), tile(32, 2)};
  for (unsigned width = 1; width <= 48; ++width) {
    frames.push_back({{0, 0, width, 16}, Bytes(std::size_t{16} * width), two, -1, 3});
  }
  frames.push_back({{0, 0, 1, 1}, {1}, two});
  const Bytes gif = build_gif(48, 16, two, frames);
  for (const Transform& changes :
       {Transform{}, {.crop = Rect{2, 1, 45, 15}}, {.fps = 10}, {.delays = {30ms}}}) {
    const auto open = [&] { return transform(std::make_unique<Decoder>(gif), changes); };
    const std::vector<Frame> expected = drained(*open());
    Bytes output;
    encode(*open(), [&](auto bytes) { output.insert(output.end(), bytes.begin(), bytes.end()); });
    CHECK(worst_at_any_tick(expected, play(output)) == 0);
  }
}

TEST_CASE("a frame with no place for transparency is cleared by one that shares its time") {
  std::vector<Frame> frames =
      without_placements(decode_frames(build_gif(32, 16, two, {tile(0, 0), tile(16, 1)})));
  frames.push_back({filled(32, 16, clear), 100ms});
  const Played played = play(encode_frames(frames).bytes);
  CHECK(worst_at_any_tick(frames, played) == 0);
  CHECK(played.total() == 300ms);
}

TEST_CASE("pixels that one palette could not reach are painted as soon as another can") {
  std::vector<Frame> frames(
      2, {decode_frames(build_gif(20, 16, two, {tile(0, 0), tile(4, 1)})).back().image, 50ms});
  fill(frames[1].image, {0, 0, 5, 16}, white);
  const Played played = play(encode_frames(frames, {.dither = Dither::none}).bytes);
  CHECK(worst_distance(frames[0].image, played.at(0ms)) > 0);
  CHECK(worst_distance(frames[1].image, played.at(50ms)) == 0);
}

TEST_CASE("a repeat is spent on clearing only what must go") {
  Random random(3);
  Image pose = filled(80, 60, clear);
  fill(pose, {0, 0, 20, 4}, scarlet);
  const Image body = few_colors(random, 80, 60, 100, false);
  for (unsigned i = 0; i < 60 * 60; ++i)
    fill(pose, {20 + i % 60, i / 60, 1, 1}, pixel_at(body, i % 60, i / 60));
  Image armless = pose;
  fill(armless, {0, 0, 20, 4}, clear);
  for (const EncodeOptions& options : {EncodeOptions{}, {.lossy = 4}}) {
    const std::size_t one_pose = encode(pose, options).bytes.size();
    const std::vector<Frame> frames{{pose, 20ms}, {pose, 30ms}, {armless, 20ms}};
    const Bytes gif = encode_frames(frames, options).bytes;
    const Played played = play(gif);
    CHECK(gif.size() < one_pose + 200);
    CHECK(worst_at_any_tick(frames, played) <= options.lossy.value_or(0));
    CHECK(played.total() == 70ms);
    for (const RawFrame& frame : played.raw) CHECK(frame.delay >= 2);
    // Without a repeat there is no frame to spend.
    CHECK(encode_frames({{pose, 50ms}, {armless, 20ms}}, options).report.frames_written == 2);
  }
}

TEST_CASE("frames that use few of the global palette's colours get short codes") {
  Random random(4);
  std::vector<Frame> frames{{few_colors(random, 30, 30, 200, false), 50ms}};
  for (unsigned i = 0; i < 4; ++i) {
    frames.push_back(frames.back());
    fill(frames.back().image, {i, 0, 9, 20}, i % 2 == 0 ? scarlet : white);
    fill(frames.back().image, {20, i, 9, 9}, i % 2 == 0 ? white : scarlet);
  }
  const Bytes gif = encode_frames(frames).bytes;
  CHECK(worst_over_time(frames, play(gif)) == 0);
  RawDecoder decoder(gif);
  decoder.next();
  while (const FrameInfo* const frame = decoder.next()) CHECK(frame->min_code_size == 2);
  for (const RawFrame& frame : play(gif).raw) CHECK(frame.palette.size() > 4);
}

TEST_CASE("a very long delay does not repeat the picture") {
  Random random(2);
  for (const bool erases : {false, true}) {
    std::vector<Frame> frames{{few_colors(random, 80, 80, 200, false), 1s},
                              {filled(80, 80, erases ? clear : white), 1s}};
    const std::size_t brief = encode_frames(frames).bytes.size();
    frames[0].duration = 1h;
    const Bytes gif = encode_frames(frames).bytes;
    CHECK(gif.size() < brief + 400);
    const Played played = play(gif);
    CHECK(played.total() == 1h + 1s);
    for (Duration time = 0s; time <= 1h; time += 5min) {
      CHECK(worst_distance(played.at(time), frames[time == 1h ? 1 : 0].image) == 0);
    }
  }
}

}  // namespace gifsnug::test

// Meeting a limit on the size.
#include "support.hpp"

namespace gifsnug::test {
namespace {

Bytes encoded(FrameSource& source, const EncodeOptions& options) {
  return encode_frames(drained(source), options).bytes;
}

TEST_CASE("a long clip is read once, lands near its limit, and its quality gives the same bytes") {
  const std::vector<Frame> frames = pan(120, 144, 60);
  int opened = 0;
  const FrameSourceFactory open = [&] {
    ++opened;
    return std::make_unique<FrameList>(frames);
  };
  constexpr std::size_t limit = 120'000;
  const EncodedGif gif = encode_to_fit(open, limit, {.effort = 1});
  CHECK(opened == 1);
  CHECK(gif.bytes.size() <= limit);
  CHECK(gif.bytes.size() >= limit * 9 / 10);
  CHECK(gif.bytes == encode_frames(frames, {.quality = gif.report.quality, .effort = 1}).bytes);
}

TEST_CASE("a limit that just holds the exact file, or the quality asked for, gives that") {
  // Each of its strips pays for whole frames, so they foretell several times its size.
  std::vector<Frame> drawing(64, {filled(140, 140, white), 40ms});
  for (unsigned i = 0; i < drawing.size(); ++i) fill(drawing[i].image, {2 * i, 60, 4, 9}, scarlet);
  for (const EncodeOptions& options : {EncodeOptions{}, EncodeOptions{.quality = 70}}) {
    const std::vector<Frame> frames = options.quality ? pan(120, 144, 60) : drawing;
    const Bytes whole = encode_frames(frames, options).bytes;
    const FrameSourceFactory open = [&] { return std::make_unique<FrameList>(frames); };
    CHECK(encode_to_fit(open, whole.size(), options).bytes == whole);
  }
  drawing.back().image = filled(140, 999, white);
  CHECK(error_of([&] {
          encode_to_fit([&] { return std::make_unique<FrameList>(drawing); }, 999);
        }) == ErrorCode::bad_option);
}

TEST_CASE("shrinking meets a limit that quality cannot, and its edits give the same bytes") {
  const std::vector<Frame> frames = pan(64, 48, 12);
  const FrameSourceFactory open = [&] { return std::make_unique<FrameList>(frames); };
  const std::size_t limit = encode_frames(frames, {.quality = 1}).bytes.size() * 2 / 3;
  const ShrunkGif gif = shrink_to_fit(open, {.flip = Transform::Flip::vertical}, limit);
  CHECK(gif.bytes.size() <= limit);
  CHECK(gif.bytes.size() >= limit * 9 / 10);
  CHECK(gif.report.duration == 480ms);
  CHECK(gif.edits.flip == Transform::Flip::vertical);
  CHECK(gif.bytes == encoded(*transform(open(), gif.edits), {.quality = gif.report.quality}));
  CHECK(shrink_to_fit(open, {}, 10'000'000).edits.empty());
}

TEST_CASE("a GIF that is made smaller does not grow, however well it was compressed") {
  std::vector<Frame> stripes(4, {filled(120, 90, white), 50ms});
  for (unsigned i = 0; i < stripes.size(); ++i) {
    for (unsigned x = i; x < 118; x += 7) fill(stripes[i].image, {x, 0, 2, 90}, scarlet);
  }
  const Bytes drawing = encode_frames(stripes).bytes;
  CHECK(optimize(drawing, {.edits = {.width = 108}}).bytes.size() <= drawing.size());

  const Bytes video = encode_frames(pan(64, 48, 4), {.quality = 5}).bytes;
  const OptimizedGif result = optimize(video, {.edits = {.width = 58}});
  CHECK(result.bytes.size() <= video.size());
  CHECK(result.report.psnr > 25);
}

TEST_CASE("a smaller picture takes no more than the same cut, crop or bounce would unresized") {
  const Bytes video = encode_frames(pan(64, 48, 6), {.quality = 5}).bytes;
  for (Transform edits : {Transform{.end = 80ms}, {.crop = Rect{0, 0, 64, 16}}, {.bounce = true}}) {
    const std::size_t unresized = optimize(video, {.edits = edits}).bytes.size();
    edits.width = 60;
    CHECK(optimize(video, {.edits = edits}).bytes.size() <= unresized);
  }
}

TEST_CASE("a limit that has room for the blended colours of a resized GIF keeps them exactly") {
  Image drawing = filled(30, 20, white);
  for (unsigned x = 0; x < 28; x += 7) fill(drawing, {x, x / 2, 3, 5}, scarlet);
  const OptimizedGif result =
      optimize(encode(drawing).bytes, {.max_bytes = 100'000, .edits = {.width = 23}});
  CHECK(result.report.worst_distance == 0);
  CHECK(!result.report.quality);
}

TEST_CASE("pixel art keeps its colours while its blocks have a pixel each") {
  Random random(1);
  const Bytes small = encode(few_colors(random, 30, 30, 8, false)).bytes;
  const Bytes large = optimize(small, {.edits = {.width = 180}}).bytes;
  CHECK(play(optimize(large, {.edits = {.width = 30}}).bytes).frames[0].image.rgba ==
        play(small).frames[0].image.rgba);
  CHECK(optimize(large, {.edits = {.width = 31}}).report.colors <= 16);

  const OptimizedGif shrunk = optimize(large, {.max_bytes = 2 * small.size(), .shrink = true});
  CHECK(shrunk.bytes.size() <= 2 * small.size());
  CHECK(shrunk.edits.resample == Transform::Resample::nearest);
  CHECK(shrunk.report.width > 30);
  CHECK(shrunk.report.colors <= 8);
}

TEST_CASE("where frames alone would fill the limit, shrinking drops some") {
  const std::vector<Frame> frames = pan(48, 32, 40);
  const ShrunkGif gif =
      shrink_to_fit([&] { return std::make_unique<FrameList>(frames); }, {}, 1000);
  CHECK(gif.bytes.size() <= 1000);
  CHECK(gif.report.frames_written <= 20);
  CHECK(gif.report.width > 3);
}

TEST_CASE("a clip that shows nothing can be shrunk") {
  const Image nothing{40, 40, Bytes(std::size_t{40} * 40 * 4)};
  const FrameSourceFactory open = [&] {
    return std::make_unique<FrameList>(std::vector<Frame>(3, {nothing, 40ms}));
  };
  CHECK(shrink_to_fit(open, {}, 1).report.duration == 120ms);
}

TEST_CASE("under a bound, the smallest size that is found can be asked for") {
  const Image photo = photo_like(48, 40);
  const FrameSourceFactory open = [&] {
    return std::make_unique<FrameList>(std::vector<Frame>{{photo}});
  };
  const EncodeOptions bound{.lossy = 30};
  const std::size_t smallest = encode_to_fit(open, 1, bound).bytes.size();
  CHECK(smallest <= encode(photo, bound).bytes.size());
  CHECK(encode_to_fit(open, smallest, bound).bytes.size() <= smallest);

  for (const std::size_t limit : {smallest, encode(photo, bound).bytes.size(), 100 * smallest}) {
    const EncodedGif found = encode_to_fit(open, limit, bound);
    const EncodeReport& used = found.report;
    CHECK(encode(photo, {.lossy = used.lossy, .quality = used.quality}).bytes == found.bytes);
  }

  const EncodeReport roomy = encode_to_fit(open, 100'000, bound).report;
  CHECK(roomy.worst_distance > 0);
  CHECK(roomy.uncovered_pixels == 0);
}

}  // namespace
}  // namespace gifsnug::test

// convert(): what each stage keeps, and the notes.
#include <algorithm>

#include "support.hpp"

namespace gifsnug::test {
namespace {

struct Converted : Conversion {
  Bytes bytes;

  [[nodiscard]] bool has(NoteKind kind) const {
    return std::any_of(notes.begin(), notes.end(), [&](auto& note) { return note.kind == kind; });
  }
};

template <class Input>
Converted converted_from(const Input& input, const ConvertOptions& options) {
  Bytes gif;
  const auto sink = [&](auto bytes) { gif.insert(gif.end(), bytes.begin(), bytes.end()); };
  Conversion result = convert(input, sink, options);
  CHECK(result.report.bytes == gif.size());
  CHECK(result.fits == (gif.size() <= options.max_bytes.value_or(UINT64_MAX)));
  return {std::move(result), std::move(gif)};
}

Converted converted(const Bytes& gif, const ConvertOptions& options = {}) {
  return converted_from(gif, options);
}

Converted converted(const std::vector<Frame>& frames, const ConvertOptions& options = {}) {
  return converted_from(FrameSourceFactory([&] { return std::make_unique<FrameList>(frames); }),
                        options);
}

/// Shrinks to a part of the size at a middling quality, and checks all that shrinking keeps.
Converted shrunk_to(double part, const std::vector<Frame>& frames, const Transform& edits = {}) {
  const Converted whole = converted(frames, {.encode = {.quality = 50}, .edits = edits});
  const auto limit = static_cast<std::uint64_t>(part * static_cast<double>(whole.bytes.size()));
  Converted result = converted(frames, {.max_bytes = limit, .edits = edits, .shrink = true});
  CHECK(result.fits);
  CHECK(std::chrono::abs(result.report.duration - whole.report.duration) <= 10ms);
  CHECK(result.bytes ==
        converted(frames, {.encode = {.quality = result.report.quality}, .edits = result.edits})
            .bytes);
  return result;
}

TEST_CASE("without a limit, frames are opened once and bytes leave before the last is read") {
  const std::vector<Frame> frames = pan(40, 30, 90);
  int opened = 0;
  double frames_done = 0;
  double done_at_first_bytes = -1;
  ConvertOptions options{.edits = {.rotate = 90}};
  options.encode.on_progress = [&](const Progress& progress) {
    frames_done = progress.frames;
    return true;
  };
  const Conversion result = convert(
      [&] {
        ++opened;
        return std::make_unique<FrameList>(frames);
      },
      [&](auto) {
        done_at_first_bytes = done_at_first_bytes < 0 ? frames_done : done_at_first_bytes;
      },
      options);
  CHECK(opened == 1);
  CHECK(done_at_first_bytes < 45);
  CHECK(result.report.width == 30);
  CHECK(result.notes.empty());
  CHECK(error_of([&] { converted(frames, {.shrink = true}); }) == ErrorCode::bad_option);
  CHECK(error_of([] { converted_from(FrameSourceFactory(), {}); }) == ErrorCode::bad_option);
}

TEST_CASE("shrinking keeps the duration, however the frames are timed") {
  const std::vector<Frame> timed = pan(32, 16, 48);
  std::vector<Frame> untimed = timed;
  for (Frame& frame : untimed) frame.duration = {};
  std::vector<Frame> titled = timed;
  std::copy_n(untimed.begin(), 6, titled.begin());
  // These pictures cannot get smaller, so only dropping frames can meet the limit.
  for (const auto& [frames, edits] : {std::pair(timed, Transform{}),
                                      {titled, {}},
                                      {untimed, {.fps = 25}},
                                      {untimed, {.fps = 100}},
                                      {timed, {.every = 2}},
                                      {timed, {.hold_last = 1s}}}) {
    const std::uint64_t before = converted(frames, {.edits = edits}).report.frames_written;
    CHECK(shrunk_to(0.3, frames, edits).report.frames_written <= before / 2 + 1);
  }
  shrunk_to(0.2, pan(64, 48, 12), {.bounce = true});
}

TEST_CASE("shrinking reckons only with the frames that browsers can show") {
  // Five of the frames show. If all counted, not even the least size would seem to fit.
  CHECK(shrunk_to(0.5, pan(64, 48, 240), {.speed = 100}).report.width > 24);
}

TEST_CASE("shrinking keeps an exact file that just fits") {
  Random random(1);
  std::vector<Frame> frames(48, {few_colors(random, 130, 130, 40, true), 40ms});
  for (unsigned i = 0; i < frames.size(); ++i) fill(frames[i].image, {2 * i, i, 20, 20}, scarlet);
  const Bytes exact = converted(frames).bytes;
  CHECK(converted(frames, {.max_bytes = exact.size(), .shrink = true}).bytes == exact);
}

TEST_CASE("shrinking scales the padding with the picture, and stretches no picture") {
  const std::vector<Frame> mixed{{photo_like(96, 48), 200ms}, {photo_like(48, 96), 200ms}};
  const Converted result = shrunk_to(0.4, mixed, {.pad = Transform::Box{96, 96}});
  const unsigned side = result.report.width;
  CHECK((side < 96 && result.report.height == side));
  const Image upright = play(result.bytes).frames.at(1).image;
  CHECK(pixel_at(upright, side / 2, 0)[3] == 255);
  CHECK(pixel_at(upright, side / 8, side / 2)[3] == 0);
  // The largest picture counts, and not the first.
  const std::vector<Frame> growing{{photo_like(16, 16), 200ms}, {photo_like(96, 96), 200ms}};
  const Converted grown = shrunk_to(0.4, growing, {.pad = Transform::Box{96, 96}});
  CHECK(pixel_at(play(grown.bytes).frames.at(1).image, 0, 0)[3] == 255);
  // A box brings these to one size, and a width alone would not.
  const std::vector<Frame> alike{{photo_like(300, 200), 200ms}, {photo_like(300, 202), 200ms}};
  for (const double part : {0.3, 0.4, 0.5}) shrunk_to(part, alike, {.fit = Transform::Box{60, 60}});
  CHECK(shrunk_to(0.3, pan(128, 96, 2), {.width_scale = 0.5}).report.width < 64);
}

TEST_CASE("the smallest file has no side under 16 pixels, and its size can be asked for") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    INFO(seed);
    Random random(seed);
    const unsigned width = random.between(4, 50);
    const unsigned height = random.between(4, 50);
    std::vector<Frame> frames(random.between(1, 6), {{}, 40ms});
    for (Frame& frame : frames) frame.image = few_colors(random, width, height, 16, seed % 3 == 0);
    ConvertOptions options{.max_bytes = 1, .shrink = seed % 2 == 0};
    if (seed % 5 == 0) options.encode.lossy = 60;
    const EncodeReport smallest = converted(frames, options).report;
    CHECK(smallest.width >= std::min(width, 16U));
    CHECK(smallest.height >= std::min(height, 16U));
    options.max_bytes = smallest.bytes;
    CHECK(converted(frames, options).fits);
  }
}

TEST_CASE("frames past the limit on held bytes are read again instead") {
  const std::vector<Frame> frames = pan(40, 30, 6);
  const auto fitted = [&](std::uint64_t most_held, int& opened) {
    ConvertOptions options{.max_bytes = 2000};
    options.decode.limits.max_held_bytes = most_held;
    return converted_from(FrameSourceFactory([&] {
                            ++opened;
                            return std::make_unique<FrameList>(frames);
                          }),
                          options)
        .bytes;
  };
  int with_room = 0;
  int without = 0;
  CHECK(fitted(1'000'000, with_room) == fitted(10'000, without));
  CHECK(with_room == 1);
  CHECK(without > 1);
}

TEST_CASE("optimizing again and again does not wear a file down") {
  const Bytes original = encode_frames(pan(120, 90, 4)).bytes;
  for (const EncodeOptions& loss : {EncodeOptions{.quality = 70}, {.quality = 30}, {.lossy = 20}}) {
    const Converted first = converted(original, {loss});
    CHECK(first.bytes.size() < original.size() * 8 / 10);
    const Converted second = converted(first.bytes, {loss});
    CHECK(second.report.worst_distance == 0);
    CHECK(converted(second.bytes, {loss}).unchanged);
  }
}

TEST_CASE("without a limit, progress only rises, though the exact file is coded too") {
  std::vector<double> seen;
  ConvertOptions options{{.quality = 50}};
  options.encode.on_progress = [&](const Progress& progress) {
    seen.push_back(progress.frames);
    return true;
  };
  converted(encode_frames(pan(64, 48, 8)).bytes, options);
  CHECK(std::is_sorted(seen.begin(), seen.end()));
  CHECK(seen.back() == 8);
}

TEST_CASE("loss is weighed against the exact file, and a limit can insist on it") {
  Random random(2);
  Image drawing = few_colors(random, 90, 90, 6, false);
  // A few specks are all that loss can remove.
  fill(drawing, {0, 0, 90, 20}, white);
  for (unsigned x = 3; x < 90; x += 30) fill(drawing, {x, x / 5, 1, 1}, {254, 254, 254, 255});
  const Bytes exact = converted(encode(drawing).bytes).bytes;
  const Bytes wasteful = encode(drawing, {.effort = 1, .interlace = true}).bytes;
  const Converted result = converted(wasteful, {{.lossy = 3}});
  CHECK(result.report.worst_distance == 0);
  CHECK(result.bytes.size() <= exact.size());
  CHECK(result.has(NoteKind::loss_declined));
  CHECK(converted(exact, {.max_bytes = exact.size() - 1}).fits);

  const Bytes photo = converted(encode(photo_like(120, 90)).bytes).bytes;
  const Converted forced = converted(photo, {.max_bytes = photo.size() - 1});
  CHECK((forced.fits && forced.has(NoteKind::nearly_exact)));
  CHECK(converted(photo, {.max_bytes = photo.size() / 2}).notes.empty());
}

TEST_CASE("a lossy setting that loses nothing does not beat lossless") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const Bytes input = random_gif(random);
    const Converted dialled = converted(input, {{.quality = 100}});
    if (dialled.report.worst_distance == 0)
      CHECK(dialled.bytes.size() >= converted(input).bytes.size());
  }
}

TEST_CASE("fewer colours never make a GIF larger") {
  for (const EncodeOptions& made : {EncodeOptions{.dither = Dither::ordered}, {.quality = 30}}) {
    const Bytes input = encode_frames(pan(64, 48, 8), made).bytes;
    for (const EncodeOptions& asked : {EncodeOptions{.colors = 64},
                                       {.quality = 95, .colors = 32},
                                       {.colors = 16, .dither = Dither::diffusion}}) {
      const Converted result = converted(input, {asked});
      CHECK(result.bytes.size() <= input.size());
      CHECK(result.report.colors <= asked.colors);
    }
  }
}

TEST_CASE("a new file has none of its input's damage, and the damage is noted") {
  const Bytes whole = encode_frames(pan(64, 48, 2), {.lossy = 40}).bytes;
  for (const std::size_t kept : {whole.size() - 1, whole.size() * 2 / 3}) {
    const Converted result = converted(Bytes(whole.begin(), whole.begin() + kept), {{.plays = 3}});
    CHECK((result.damaged && result.has(NoteKind::damage)));
    CHECK(!converted(result.bytes).damaged);
    if (kept == whole.size() - 1) CHECK(result.bytes.size() <= whole.size());
  }
}

TEST_CASE("metadata takes its own size from a limit on shrinking, and no more") {
  const std::vector<Frame> frames = pan(64, 48, 90);
  const Converted bare = shrunk_to(0.3, frames);
  ConvertOptions options{.max_bytes = bare.bytes.size() + 21'000, .shrink = true};
  options.encode.metadata.comments = {std::string(20'000, 'x')};
  const EncodeReport report = converted(frames, options).report;
  CHECK(report.width * report.width * report.frames_written >=
        bare.report.width * bare.report.width * bare.report.frames_written * 9 / 10);
}

TEST_CASE("metadata that stands in the way of a limit is noted") {
  const Bytes input =
      encode_frames(pan(40, 30, 2), {.metadata = {.comments = {std::string(5000, 'x')}}}).bytes;
  for (const bool shrink : {false, true}) {
    const Converted refused = converted(input, {.max_bytes = 4000, .shrink = shrink});
    CHECK((!refused.fits && refused.has(NoteKind::large_metadata)));
  }
  CHECK(converted(input, {.max_bytes = 6000}).has(NoteKind::large_metadata));
  CHECK(converted(input, {.max_bytes = input.size()}).notes.empty());
  const Converted stripped = converted(input, {.strip = true, .max_bytes = 4000});
  CHECK((stripped.fits && stripped.notes.empty()));
}

TEST_CASE("vanished translucency and a bound that does not hold are noted") {
  const std::vector<Frame> veil{{filled(20, 20, {200, 0, 0, 100})}};
  CHECK(converted(veil).has(NoteKind::lost_translucency));
  CHECK(converted(veil, {.max_bytes = 1000}).has(NoteKind::lost_translucency));
  CHECK(converted(veil, {{.alpha = {.matte = Color{}}}}).notes.empty());
  CHECK(converted(veil, {{.alpha = {.dither = true}}}).notes.empty());
  CHECK(converted(pan(64, 48, 1), {{.lossy = 1}}).has(NoteKind::past_bound));
  CHECK(converted(pan(64, 48, 1), {{.lossy = 40}}).notes.empty());
}

}  // namespace
}  // namespace gifsnug::test

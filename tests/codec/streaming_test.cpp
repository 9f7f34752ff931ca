#include <algorithm>
#include <atomic>
#include <stdexcept>

#include "base/thread_pool.hpp"
#include "codec/support.hpp"

namespace gifsnug::test {

TEST_CASE("bytes leave the encoder while frames still arrive") {
  Bytes streamed;
  Encoder encoder([&](auto bytes) { streamed.insert(streamed.end(), bytes.begin(), bytes.end()); });
  std::vector<Frame> frames;
  for (unsigned i = 0; i < 30; ++i) {
    const std::size_t before = streamed.size();
    encoder.add(frames.emplace_back(Frame{photo_like(20, 20, i), 40ms}));
    if (i >= 12) CHECK(streamed.size() > before);
  }
  CHECK(encoder.finish().frames_written == 30);
  CHECK(streamed == encode_frames(frames).bytes);
  CHECK(error_of([&] { encoder.add(frames[0]); }) == ErrorCode::bad_option);
}

TEST_CASE("indexed frames make an animation too") {
  const Palette palette{{255, 0, 0}, {255, 255, 255}};
  Bytes gif;
  Encoder encoder([&](auto bytes) { gif.insert(gif.end(), bytes.begin(), bytes.end()); });
  for (const std::uint8_t index : {0, 1})
    encoder.add({&index, 1, 1, PixelFormat::indexed, 0, palette});
  encoder.finish();
  CHECK(worst_over_time({{filled(1, 1, scarlet), 100ms}, {filled(1, 1, white), 100ms}},
                        play(gif)) == 0);
}

TEST_CASE("no frames, or frames of different sizes, are refused") {
  CHECK(error_of([] { encode_frames({}); }) == ErrorCode::bad_option);
  CHECK(error_of([] {
          encode_frames({{filled(2, 2, white)}, {filled(2, 3, white)}});
        }) == ErrorCode::bad_option);
}

TEST_CASE("the thread count changes no byte") {
  const Image still = photo_like(400, 260);
  std::vector<Frame> clip(14);
  for (unsigned i = 0; i < clip.size(); ++i) clip[i].image = photo_like(80, 50, i);
  for (EncodeOptions options :
       std::vector<EncodeOptions>{{.effort = 6},
                                  {.lossy = 16, .effort = 2},
                                  {.quality = 50, .effort = 4, .deferred_clear = true}}) {
    options.threads = 1;
    const Bytes one_still = encode(still, options).bytes;
    const Bytes one_clip = encode_frames(clip, options).bytes;
    options.threads = 5;
    CHECK(encode(still, options).bytes == one_still);
    CHECK(encode_frames(clip, options).bytes == one_clip);
  }
}

TEST_CASE("progress rises to the frame count on the calling thread, and can cancel") {
  const std::vector<Frame> frames{{photo_like(300, 240, 1)}, {photo_like(300, 240, 2)}};
  const std::thread::id caller = std::this_thread::get_id();
  std::vector<double> told;
  bool elsewhere = false;
  EncodeOptions options{.quality = 50, .effort = 1, .threads = 3};
  options.on_progress = [&](const Progress& progress) {
    elsewhere |= std::this_thread::get_id() != caller;
    told.push_back(progress.frames);
    return true;
  };
  encode_frames(frames, options);
  CHECK(!elsewhere);
  CHECK(std::is_sorted(told.begin(), told.end()));
  CHECK(told.back() == 2);

  options.on_progress = [](const Progress& progress) { return progress.frames < 0.1; };
  CHECK(error_of([&] { encode_frames(frames, options); }) == ErrorCode::cancelled);
}

TEST_CASE("a long search for an exact coding keeps asking whether to go on") {
  const Image photo = photo_like(200, 160, 1);
  const auto calls_at = [&](int effort) {
    int calls = 0;
    const auto count = [&](const Progress&) { return ++calls > 0; };
    encode(photo, {.effort = effort, .threads = 1, .on_progress = count});
    return calls;
  };
  CHECK(calls_at(9) > 2 * calls_at(1));
}

TEST_CASE("an exception on a worker thread reaches the caller") {
  struct Failing : FrameSource {
    unsigned count = 0;
    bool next(Frame& frame) override {
      if (++count == 16) throw std::range_error("the source failed");
      frame.image = photo_like(40, 40, count);
      return true;
    }
  } source;
  CHECK_THROWS_AS(encode(source, [](auto) {}, {.threads = 4}), std::range_error);

  ThreadPool pool(4);
  std::atomic<bool> thrown = false;
  const auto work = [&](std::size_t piece) {
    if (piece == 1) {
      thrown = true;
      throw std::range_error("the worker failed");
    }
    // The first piece holds the caller, so that the second must run on a worker. It polls, since
    // GCC 12's atomic::wait can miss its wake-up where there is no futex, as on Windows.
    while (!thrown) std::this_thread::yield();
  };
  CHECK_THROWS_AS(pool.for_each(2, work), std::range_error);
}

}  // namespace gifsnug::test

#include <cmath>
#include <map>
#include <numeric>

#include "files.hpp"
#include "frame_list.hpp"

namespace gifsnug::test {
namespace {

class Frames final : public FrameList {
 public:
  using FrameList::FrameList;
  [[nodiscard]] std::optional<std::uint32_t> plays() const override { return 2; }
  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return size(); }
};

Result changed(std::vector<Frame> frames, const io::Transform& changes) {
  return drain(*io::transform(std::make_unique<Frames>(std::move(frames)), changes));
}

Result reshaped(std::uint32_t width, const Pixels& pixels, const io::Transform& changes) {
  return changed({{image_of(width, pixels), 40ms, Placement{{0, 0, width, 1}}}}, changes);
}

/// The grey level of each frame is its number.
Result retimed(const std::vector<Duration>& durations, const io::Transform& changes) {
  std::vector<Frame> frames(durations.size());
  for (std::size_t i = 0; i < frames.size(); ++i) {
    frames[i] = {image_of(1, {grey(int(i))}), durations[i], Placement{}};
  }
  return changed(frames, changes);
}

std::vector<int> numbers(const Result& result) {
  std::vector<int> all(result.frames.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = result.pixels(i)[0][0];
  return all;
}

TEST_CASE("transform: a crop copies pixels, and placements move with them") {
  const Pixels pixels{red, green, blue, {1, 2, 3, 0}};
  const Result cropped = reshaped(2, pixels, {.crop = Rect{1, 0, 1, 2}});
  CHECK(cropped.pixels() == Pixels{green, pixels[3]});
  CHECK(cropped.frames[0].duration == 40ms);
  CHECK(cropped.plays == 2);
  CHECK(cropped.frames[0].placement.value().rect == Rect{0, 0, 1, 1});
  const Result same = reshaped(2, pixels, {.width = 2});
  CHECK(same.pixels() == pixels);
  CHECK(same.frames[0].placement);
}

TEST_CASE("transform: one side keeps the aspect ratio of the crop") {
  const auto size = [](const io::Transform& changes) {
    const Result result = reshaped(30, Pixels(300, blue), changes);
    const Image& image = result.frames[0].image;
    CHECK(result.pixels() == Pixels(image.width * image.height, blue));
    return std::pair<int, int>(image.width, image.height);
  };
  CHECK(size({.width = 20}) == std::pair{20, 7});
  CHECK(size({.height = 20}) == std::pair{60, 20});
  CHECK(size({.width = 1}) == std::pair{1, 1});
  CHECK(size({.width = 4, .height = 40}) == std::pair{4, 40});
  CHECK(size({.crop = Rect{25, 0, 5, 10}, .width = 10}) == std::pair{10, 20});
}

TEST_CASE("transform: colour under transparent pixels has no effect on resizing") {
  const auto with_hidden = [](int level, std::uint32_t width) {
    Pixels pixels(16, {level, 0, level, 0});
    pixels[0] = pixels[1] = pixels[2] = green;
    return reshaped(16, pixels, {.width = width}).pixels();
  };
  for (const std::uint32_t width : {5, 40}) CHECK(with_hidden(255, width) == with_hidden(0, width));
}

TEST_CASE("transform: long pictures are resized without seams, both ways") {
  // A triangle wave, whose value at any place is known.
  const auto wave = [](std::size_t length) {
    Pixels pixels;
    for (std::size_t x = 0; x < length; ++x) {
      const double phase = std::fmod((double(x) + 0.5) * 50 / double(length), 2);
      pixels.push_back(grey(int(std::lround(255 * std::abs(phase - 1)))));
    }
    return pixels;
  };
  CHECK(distance(reshaped(70000, wave(70000), {.width = 3001}).pixels(), wave(3001)) <= 2);
  CHECK(distance(reshaped(1, wave(3001), {.width = 1, .height = 7000}).pixels(), wave(7000)) <= 2);
}

TEST_CASE("transform: a rate times frames that have no timing, without drift") {
  const Result result = retimed({0us, 0us, 0us}, {.fps = 30});
  CHECK(result.durations() == std::vector{33333us, 33334us, 33333us});
  CHECK(result.frame_count == 3);
}

TEST_CASE("transform: a rate drops fast frames and keeps the total") {
  const std::vector thirty{33333us, 33334us, 33333us, 33333us, 33334us, 33333us, 33333us};
  const Result twenty = retimed(thirty, {.fps = 20});
  CHECK(numbers(twenty) == std::vector{0, 1, 3, 4, 6});
  CHECK(twenty.durations() == std::vector{50000us, 50000us, 50000us, 50000us, 33333us});
  CHECK(!twenty.frame_count);
  // Only a disposal that led to a dropped frame is forgotten.
  CHECK(twenty.frames[0].placement);
  CHECK(!twenty.frames[1].placement);
  CHECK(numbers(retimed(thirty, {.fps = 15})) == std::vector{0, 2, 4, 6});
  CHECK(retimed(thirty, {.fps = 30}).frames.size() == thirty.size());

  const auto many = retimed(std::vector<Duration>(3000, 10ms), {.fps = 29.97}).durations();
  CHECK(many.size() == 900);
  CHECK(std::accumulate(many.begin(), many.end(), 0us) == 30s);
}

/// Frames at `rate`, whose times are rounded to `tick`. `phase` is added before rounding down.
std::vector<Duration> rounded_durations(double rate, Duration tick, double phase, int count) {
  const auto start = [&](int frame) {
    return tick * std::llround(std::floor(frame * 1e6 / rate / double(tick.count()) + phase));
  };
  std::vector<Duration> durations(count);
  for (int i = 0; i < count; ++i) durations[i] = start(i + 1) - start(i);
  return durations;
}

/// How often each distance between kept frames occurs. The total duration has to stay.
std::map<int, int> steps_of(const std::vector<Duration>& durations, const io::Transform& edits) {
  const Result result = retimed(durations, edits);
  const std::vector<Duration> after = result.durations();
  const Duration total = std::accumulate(durations.begin(), durations.end(), 0us);
  CHECK(std::chrono::abs(std::accumulate(after.begin(), after.end(), 0us) - total / edits.speed) <
        2us);
  const std::vector<int> kept = numbers(result);
  std::map<int, int> steps;
  for (std::size_t i = 1; i < kept.size(); ++i) ++steps[(kept[i] - kept[i - 1] + 256) % 256];
  return steps;
}

TEST_CASE("transform: a lower rate takes evenly spaced frames, however their times were rounded") {
  for (const Duration tick : {10'000us, 1000us, 1us}) {
    for (const double rate : {12.0, 15.0, 24 / 1.001, 24.0, 25.0, 30 / 1.001, 30.0, 48.0, 60.0}) {
      if (rate > 50 && tick == 10ms) continue;  // GIF has no such rate.
      for (const double phase : {0.01, 0.3, 0.5, 0.99}) {
        const std::vector<Duration> durations = rounded_durations(rate, tick, phase, 240);
        for (const int step : {1, 2, 3, 4}) {
          for (const double speed : {0.5, 1.0, 2.0}) {
            INFO(tick.count(), " us, ", rate, " fps, phase ", phase, ", step ", step, " x", speed);
            CHECK(steps_of(durations, {.fps = rate * speed / step, .speed = speed}) ==
                  std::map<int, int>{{step, 240 / step - 1}});
          }
        }
      }
    }
  }
}

TEST_CASE("transform: a rate that drifts against the source's slips only as often as it must") {
  for (const Duration tick : {10'000us, 1000us}) {
    // In 3,000 frames, these rates part by three.
    auto steps = steps_of(rounded_durations(30 / 1.001, tick, 0.5, 3000), {.fps = 15});
    CHECK((steps.size() == 2 && steps[1] <= 3));
    steps = steps_of(rounded_durations(30, tick, 0.5, 3000), {.fps = 15 / 1.001});
    CHECK((steps.size() == 2 && steps[3] <= 3));
  }
}

TEST_CASE("transform: a wavering rate is halved evenly") {
  const std::vector cycle{31ms, 36ms, 35ms, 30ms, 34ms, 37ms, 29ms, 35ms, 33ms};
  std::vector<Duration> durations(180);
  for (std::size_t i = 0; i < durations.size(); ++i) durations[i] = cycle[i % cycle.size()];
  CHECK(steps_of(durations, {.fps = 15}) == std::map<int, int>{{2, 89}});
}

TEST_CASE("transform: slow frames keep their own times under a rate") {
  const std::vector<Duration> slow{70ms, 2555ms, 41ms};
  CHECK(retimed(slow, {.fps = 25}).durations() == slow);
  const Result mixed = retimed({10ms, 10ms, 1s, 10ms}, {.fps = 10});
  CHECK(numbers(mixed) == std::vector{0, 2, 3});
  CHECK(mixed.durations() == std::vector<Duration>{100ms, 920ms, 10ms});
}

TEST_CASE("transform: every Nth frame is kept, and the duration") {
  const Result timed = retimed({10ms, 20ms, 30ms, 40ms, 50ms}, {.every = 3});
  CHECK(numbers(timed) == std::vector{0, 3});
  CHECK(timed.durations() == std::vector<Duration>{60ms, 90ms});
  CHECK(timed.frame_count == 2);
  const std::vector<Duration> untimed(4);
  CHECK(retimed(untimed, {.every = 2}).durations() == std::vector<Duration>{200ms, 200ms});
  CHECK(retimed(untimed, {.fps = 50, .every = 2}).durations() == std::vector<Duration>{40ms, 40ms});
  CHECK(retimed({0s}, {.every = 2}).durations() == std::vector<Duration>{0s});
}

TEST_CASE("transform: holds lengthen the ends of the result, but animate no still") {
  const auto held = [](const std::vector<Duration>& durations, io::Transform edits) {
    edits.hold_first = 1s;
    edits.hold_last = 2s;
    return retimed(durations, edits).durations();
  };
  using Durations = std::vector<Duration>;
  CHECK(held({10ms, 20ms, 30ms}, {.speed = 2}) == Durations{1005ms, 10ms, 2015ms});
  CHECK(held({10ms, 20ms, 30ms}, {.reverse = true}) == Durations{1030ms, 20ms, 2010ms});
  CHECK(held({10ms, 20ms, 30ms}, {.bounce = true}) == Durations{1010ms, 20ms, 30ms, 2020ms});
  CHECK(held({0s, 0s, 0s}, {}) == Durations{1100ms, 0s, 2100ms});
  CHECK(held({10ms}, {}) == Durations{3010ms});
  CHECK(held({0s}, {}) == Durations{0s});
}

TEST_CASE("transform: the last delay holds for the rest") {
  const Result result = retimed({1s, 0s, 1s}, {.delays = {30ms, 70ms}});
  CHECK(result.durations() == std::vector<Duration>{30ms, 70ms, 70ms});
  CHECK(result.frames[0].placement);
}

TEST_CASE("transform: values out of range") {
  const std::vector<io::Transform> wrong{{.width = 0},
                                         {.fps = 0},
                                         {.fps = std::nan("")},
                                         {.fps = 10, .delays = {1s}},
                                         {.delays = {0s}},
                                         {.crop = Rect{}},
                                         {.crop = Rect{~0U, 0, 2, 1}},
                                         {.pad = {{0, 5}}},
                                         {.every = 0},
                                         {.hold_last = -1s},
                                         {.width_scale = 0}};
  for (const auto& changes : wrong) {
    CHECK(fails([&] { reshaped(2, {red, red}, changes); }, ErrorCode::bad_option, ""));
  }
  CHECK(
      fails([] { reshaped(1, {red}, {.width = 60000}); }, ErrorCode::over_limit, "60000 x 60000"));
}

}  // namespace
}  // namespace gifsnug::test

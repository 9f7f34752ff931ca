#include <hwy/targets.h>

#include "codec/support.hpp"
#include "color/nearest.hpp"

namespace gifsnug::test {
namespace {

template <class Work>
void on_every_target(Work work) {
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  // The list ends with the one that every processor of this kind has.
  CHECK(targets.back() == HWY_STATIC_TARGET);
  for (const std::int64_t target : targets) {
    INFO(std::string(hwy::TargetName(target)));
    hwy::GetChosenTarget().Update(target);
    work();
  }
  hwy::GetChosenTarget().DeInit();
}

std::vector<Pixel> random_pixels(Random& random, std::size_t count) {
  std::vector<Pixel> pixels(count);
  const auto level = [&] { return random.one_in(4) ? 255 * random.between(0, 1) : random.byte(); };
  for (Pixel& pixel : pixels) pixel = opaque_pixel(level(), level(), level());
  return pixels;
}

}  // namespace

TEST_CASE("every instruction set finds the tones and nearest colours that plain code finds") {
  on_every_target([] {
    Random random(4);
    for (const ToneSpace& space :
         {ToneSpace::rgb(), ToneSpace::perceptual(), ToneSpace::perceptual(1)}) {
      for (const std::size_t colors : {1, 2, 17, 255, 256}) {
        const std::vector<Pixel> pixels = random_pixels(random, 321 + colors % 16);
        const ToneArray tones = tones_of(space, pixels);
        const ToneArray palette = tones_of(space, random_pixels(random, colors));
        const ToneTable table(palette);
        const Nearest nearest(table, tones);
        for (std::size_t i = 0; i < pixels.size(); ++i) {
          REQUIRE(squared_length(tones[i] - space.tone(pixels[i])) == 0);
          std::vector<float> distances(colors);
          for (std::size_t c = 0; c < colors; ++c)
            distances[c] = squared_length(tones[i] - palette[c]);
          const auto least = std::min_element(distances.begin(), distances.end());
          REQUIRE(nearest.indices[i] == least - distances.begin());
          REQUIRE(nearest.errors[i] == *least);

          constexpr float slack = 20'000;
          std::vector<std::int32_t> expected;
          for (std::size_t c = 0; c < colors; ++c) {
            if (distances[c] <= *least + slack) expected.push_back(static_cast<std::int32_t>(c));
          }
          std::vector<std::int32_t> near(colors + ToneArray::padding);
          near.resize(find_near(table, tones[i], slack, colors, near.data()));
          REQUIRE(near == expected);
        }
      }
    }
  });
}

TEST_CASE("the nearest colour is not missed where like tones let the search leave colours out") {
  on_every_target([] {
    Random random(5);
    const ToneSpace space = ToneSpace::perceptual();
    for (const int spread : {0, 2, 10, 40}) {
      // Close together and with repeats, so that ties and near misses are common.
      std::vector<Pixel> colors(256);
      for (Pixel& color : colors) {
        const auto level = [&] { return 64 + 16 * random.between(0, 7); };
        color = opaque_pixel(level(), level(), level());
      }
      std::vector<Pixel> pixels;
      while (pixels.size() < 3000) {
        const Pixel base = random_pixels(random, 1)[0];
        const auto near = [&](int level) {
          return std::min<int>(level + random.between(0, spread), 255);
        };
        for (int i = 0; i < 150; ++i)
          pixels.push_back(opaque_pixel(near(red(base)), near(green(base)), near(blue(base))));
      }
      const ToneArray palette = tones_of(space, colors);
      const ToneArray tones = tones_of(space, pixels);
      const Nearest nearest(ToneTable(palette), tones);
      for (std::size_t i = 0; i < pixels.size(); ++i) {
        std::size_t best = 0;
        for (std::size_t c = 1; c < colors.size(); ++c) {
          if (squared_length(tones[i] - palette[c]) < squared_length(tones[i] - palette[best]))
            best = c;
        }
        REQUIRE(nearest.indices[i] == best);
      }
    }
  });
}

TEST_CASE("every instruction set gives the same SSIMULACRA 2 score") {
  const Image a = photo_like(141, 123, 1);
  const Image b = photo_like(141, 123, 2);
  const double expected = ssimulacra2(a, b).value_or(100);
  REQUIRE(expected < 100);
  on_every_target([&] { CHECK(ssimulacra2(a, b).value_or(100) == expected); });
}

TEST_CASE("every instruction set writes the same bytes") {
  const std::vector<Frame> frames{{photo_like(70, 50, 1)}, {photo_like(70, 50, 2)}};
  for (const EncodeOptions& options : std::vector<EncodeOptions>{{},
                                                                 {.dither = Dither::ordered},
                                                                 {.lossy = 14},
                                                                 {.quality = 60},
                                                                 {.lossy = 20, .quality = 30}}) {
    const Bytes expected = encode_frames(frames, options).bytes;
    on_every_target([&] { CHECK(encode_frames(frames, options).bytes == expected); });
  }
}

}  // namespace gifsnug::test

#include <algorithm>
#include <cmath>
#include <set>

#include "codec/support.hpp"
#include "color/vanished.hpp"
#include "stb_picture.hpp"

namespace gifsnug::test {
namespace {

Image shown(const EncodedGif& gif) { return play(gif.bytes).frames.at(0).image; }

std::set<Rgba> colors_of(const Image& image) {
  std::set<Rgba> colors;
  for (unsigned i = 0; i < image.width * image.height; ++i) colors.insert(pixel_at(image, i, 0));
  return colors;
}

double distance(Rgba a, Rgba b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

}  // namespace

TEST_CASE("up to 256 colours keep the bound without exception, in every decoder") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    INFO(seed);
    Random random(seed);
    const unsigned colors = random.one_in(3) ? 256 : random.between(1, 256);
    const unsigned side = random.one_in(20) ? 200 : 50;
    const Image image = few_colors(random, random.between(1, side), random.between(1, side), colors,
                                   random.one_in(2));
    EncodeOptions options{.effort = static_cast<int>(random.between(1, side > 50 ? 6 : 9)),
                          .deferred_clear = random.one_in(4),
                          .interlace = random.one_in(4)};
    if (!random.one_in(4)) options.lossy = random.between(0, random.one_in(4) ? 4420 : 400) / 10.0;
    if (options.lossy && random.one_in(3)) options.quality = random.between(1, 100);
    if (random.one_in(4)) options.dither = static_cast<Dither>(random.between(0, 2));

    const EncodedGif gif = encode(image, options);
    const Played played = play(gif.bytes);
    const Image& result = played.frames.at(0).image;
    CHECK(worst_distance(image, result) <= options.lossy.value_or(0));
    CHECK(worst_distance(image, result) == gif.report.worst_distance);
    CHECK(gif.report.uncovered_pixels == 0);
    CHECK(gif.report.bytes == gif.bytes.size());
    CHECK(decode_frames(gif.bytes, {.strict = true}).at(0).image.rgba == result.rgba);
#ifdef GIFSNUG_HAVE_STB
    if (!options.deferred_clear) CHECK(worst_distance(decoded_by_stb(gif.bytes), result) == 0);
#endif

    RawDecoder raw(gif.bytes);
    const FrameInfo& frame = *raw.next();
    CHECK(raw.info().version == 89);
    CHECK(std::max<std::size_t>(frame.palette.size(), 4) == std::size_t{1} << frame.min_code_size);
    CHECK(frame.transparent_index.value_or(0) < frame.palette.size());
    const unsigned first_code =
        (frame.lzw_data[0] | frame.lzw_data[1] << 8) % (2U << frame.min_code_size);
    CHECK(first_code == 1U << frame.min_code_size);
  }
}

TEST_CASE("a pixel past the bound has its nearest colour, and is counted") {
  const Image image = photo_like(90, 60);
  Random random(5);
  for (const EncodeOptions& options :
       std::vector<EncodeOptions>{{.lossy = 3},
                                  {.lossy = 16, .colors = 8},
                                  {.lossy = 12, .quality = 20, .colors = 16},
                                  {.lossy = 30, .palette = random.palette(20)}}) {
    const EncodedGif gif = encode(image, options);
    const Image result = shown(gif);
    const std::set<Rgba> used = colors_of(result);
    std::uint64_t past = 0;
    for (unsigned i = 0; i < image.width * image.height; ++i) {
      const Rgba wanted = pixel_at(image, i, 0);
      const double error = distance(wanted, pixel_at(result, i, 0));
      if (error <= options.lossy.value_or(0) + 1e-9) continue;
      ++past;
      REQUIRE(std::none_of(used.begin(), used.end(),
                           [&](Rgba c) { return distance(wanted, c) < error - 1e-9; }));
    }
    CHECK(past > 0);
    CHECK(past == gif.report.uncovered_pixels);
    CHECK(used.size() <= static_cast<std::size_t>(options.colors));
  }
}

TEST_CASE("the palette covers rare colours") {
  Image image = photo_like(120, 90);
  Random random(6);
  for (unsigned i = 0; i < 100; ++i)
    fill(image, {i, i / 2, 1, 1}, {random.byte(), random.byte(), random.byte(), 255});
  CHECK(worst_distance(image, shown(encode(image, {.lossy = 16}))) <= 16);
  CHECK(worst_distance(image, shown(encode(image, {.lossy = 16, .quality = 40}))) <= 16);
}

TEST_CASE("size falls as the bound grows, and rises with quality") {
  const Image image = photo_like(160, 120);
  double last = 1e9;
  for (const double bound : {0, 2, 4, 8, 12, 16, 24, 40, 80, 150, 300, 442}) {
    CAPTURE(bound);
    const auto smallest =
        static_cast<double>(encode(image, {.lossy = bound, .quality = 1}).bytes.size());
    CHECK(smallest <= last * 1.02);
    last = smallest;
  }
  EncodeReport lower;
  for (const double quality : {1, 20, 40, 60, 80, 100}) {
    const EncodeReport report = encode(image, {.quality = quality}).report;
    CHECK(report.bytes > lower.bytes);
    CHECK(report.psnr > lower.psnr);
    lower = report;
  }
  CHECK(encode(image, {.lossy = 16, .effort = 8}).bytes.size() <
        encode(image, {.lossy = 16, .effort = 1}).bytes.size());
}

TEST_CASE("with a coarse palette the quality dial stays near the size of exact coding") {
  const Image image = photo_like(160, 120);
  for (EncodeOptions options : std::vector<EncodeOptions>{
           {.colors = 2}, {.colors = 8}, {.palette = {{0, 0, 0}, {255, 255, 255}, {255, 0, 0}}}}) {
    const std::size_t exact = encode(image, options).bytes.size();
    options.quality = 70;
    CHECK(encode(image, options).bytes.size() <= exact * 6 / 5);
  }
}

TEST_CASE("a bound that leaves no freedom gives no larger a file than none") {
  Random random(8);
  Palette far_apart;
  for (unsigned i = 0; i < 6; ++i) far_apart.push_back({static_cast<std::uint8_t>(50 * i), 0, 0});
  const Bytes indices = random.symbols(60'000, 6);
  const ImageView image{indices.data(), 300, 200, PixelFormat::indexed, 0, far_apart};
  CHECK(encode(image, {.lossy = 5}).bytes.size() <= encode(image).bytes.size());
}

TEST_CASE("a flat area beside a photograph stays one colour") {
  Image image = photo_like(160, 120);
  fill(image, {0, 0, 80, 120}, {200, 201, 205, 255});
  for (const EncodeOptions& options :
       std::vector<EncodeOptions>{{}, {.quality = 90}, {.quality = 50}}) {
    const Image result = shown(encode(image, options));
    for (unsigned i = 0; i < 72 * 120; ++i)
      REQUIRE(pixel_at(result, i % 72, i / 72) == pixel_at(image, 0, 0));
  }
}

TEST_CASE("dithering keeps the mean of a grey that the palette lacks") {
  const Image grey = filled(64, 64, {64, 64, 64, 255});
  const auto mean = [&](Dither dither) {
    const Image result =
        shown(encode(grey, {.palette = {{0, 0, 0}, {255, 255, 255}}, .dither = dither}));
    return (std::count(result.rgba.begin(), result.rgba.end(), 255) - 64 * 64) / 3 * 255 /
           (64 * 64);
  };
  CHECK(mean(Dither::none) == 0);
  CHECK(std::abs(mean(Dither::diffusion) - 64) < 14);
  CHECK(std::abs(mean(Dither::ordered) - 64) < 14);
}

TEST_CASE("RGB, RGBA and indexed views with strides give the same picture") {
  Random random(7);
  Palette palette = random.palette(200);
  palette[5] = palette[4];
  constexpr unsigned width = 29;
  constexpr unsigned height = 17;
  const Bytes indices = random.symbols(std::size_t{width + 3} * height, 40);
  Bytes rgb;
  Image expected{width, height};
  for (unsigned i = 0; i < indices.size(); ++i) {
    const Color c = palette[indices[i]];
    rgb.insert(rgb.end(), {c.r, c.g, c.b});
    if (i % (width + 3) < width) expected.rgba.insert(expected.rgba.end(), {c.r, c.g, c.b, 255});
  }
  ImageView indexed{indices.data(), width, height, PixelFormat::indexed, width + 3, palette};
  CHECK(shown(encode({rgb.data(), width, height, PixelFormat::rgb, 3 * (width + 3)})).rgba ==
        expected.rgba);
  CHECK(shown(encode(indexed)).rgba == expected.rgba);
  CHECK(shown(encode(indexed, {.interlace = true})).rgba == expected.rgba);
  CHECK(play(encode(indexed).bytes).raw[0].palette.size() <= 64);

  indexed.transparent_index = indices[0];
  CHECK(pixel_at(shown(encode(indexed)), 0, 0) == clear);
  CHECK(shown(encode(indexed)).rgba == shown(encode(indexed, {.interlace = true})).rgba);
  indexed.palette = indexed.palette.first(10);
  CHECK(error_of([&] { encode(indexed); }) == ErrorCode::bad_option);
}

TEST_CASE("alpha is cut at the threshold or blended onto the matte") {
  const Image image{4, 1, {255, 0, 0, 0, 255, 0, 0, 127, 255, 0, 0, 128, 255, 0, 0, 255}};
  const auto with = [&](AlphaOptions alpha) { return shown(encode(image, {.alpha = alpha})).rgba; };
  CHECK(with({}) == Bytes{0, 0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 255, 255, 0, 0, 255});
  CHECK(with({.threshold = 200}) == Bytes{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 255});
  CHECK(with({.matte = Color{0, 0, 255}}) ==
        Bytes{0, 0, 255, 255, 127, 0, 128, 255, 128, 0, 127, 255, 255, 0, 0, 255});
  CHECK(with({1, Color{0, 0, 255}}) ==
        Bytes{0, 0, 0, 0, 127, 0, 128, 255, 128, 0, 127, 255, 255, 0, 0, 255});
}

TEST_CASE("a threshold of 0 shows the colour that a transparent pixel stores") {
  const Image image = filled(3, 2, {200, 100, 50, 0});
  const Image opaque = filled(3, 2, {200, 100, 50, 255});
  CHECK(shown(encode(image, {.alpha = {.threshold = 0}})).rgba == opaque.rgba);
  CHECK(apply_alpha(image, {.threshold = 0}).rgba == opaque.rgba);
  CHECK(apply_alpha(image, {.dither = true}).rgba == filled(3, 2, clear).rgba);
}

TEST_CASE("the report tells how much translucent content vanished") {
  const auto vanished = [](const Image& image, AlphaOptions alpha = {}) {
    return encode(image, {.alpha = alpha}).report.vanished_share;
  };
  const Rgba faint{0, 0, 255, 102};
  const Image veil = filled(20, 10, faint);
  CHECK(vanished(veil) == 1);
  CHECK(vanished(veil, {.threshold = 102}) == 0);
  CHECK(vanished(veil, {.matte = Color{}}) == 0);
  CHECK(vanished(veil, {.dither = true}) == 0);

  Image soft_edged = filled(20, 10, clear);
  CHECK(vanished(soft_edged) == 0);
  fill(soft_edged, {0, 0, 6, 7}, faint);
  fill(soft_edged, {1, 1, 4, 5}, white);
  CHECK(vanished(soft_edged) == 0);

  // 50 pixels at 40% weigh as much as the 20 that stay.
  Image with_pane = soft_edged;
  fill(with_pane, {10, 5, 10, 5}, faint);
  CHECK(vanished(with_pane) == 0.5);
  std::vector<Frame> frames(20, {soft_edged, 50ms});
  frames[3].image = with_pane;
  frames[5].image = filled(20, 10, clear);
  fill(frames[5].image, {0, 0, 2, 2}, faint);
  CHECK(encode_frames(frames).report.vanished_share == 0.5);
}

TEST_CASE("translucent content counts in full when it arrives in small changes") {
  Image image = filled(8, 8, clear);
  fill(image, {0, 0, 8, 2}, white);
  VanishedContent vanished({});
  vanished.add(image, {0, 0, 8, 2}, 16);
  for (unsigned y = 3; y < 8; ++y) {
    fill(image, {0, y, 8, 1}, {0, 0, 255, 102});
    vanished.add(image, {0, y, 8, 1}, 16);
  }
  CHECK(vanished.share() == 0.5);
}

TEST_CASE("colour under transparent pixels has no effect") {
  Image a = photo_like(60, 40);
  Image b = a;
  fill(a, {0, 0, 30, 40}, clear);
  fill(b, {0, 0, 30, 40}, {255, 0, 255, 0});
  CHECK(encode(a).bytes == encode(b).bytes);
  CHECK(encode(a, {.quality = 50}).bytes == encode(b, {.quality = 50}).bytes);
}

TEST_CASE("metadata comes back as it was given") {
  const Metadata metadata{
      {"one", std::string(700, '\xFF')}, Bytes(300, 9), "<x:xmpmeta/>", {{0x42, {{1, 2}, {3}}}}};
  const Bytes gif = encode(filled(2, 2, white), {.metadata = metadata}).bytes;
  RawDecoder decoder(gif, {.strict = true});
  decoder.next();
  const Metadata& read = decoder.info().metadata;
  CHECK(read.comments == metadata.comments);
  CHECK(read.icc_profile == metadata.icc_profile);
  CHECK(read.xmp == metadata.xmp);
  CHECK(read.extensions.at(0).sub_blocks == metadata.extensions[0].sub_blocks);
  CHECK(play(gif).frames.size() == 1);
}

TEST_CASE("options and pictures out of range are refused") {
  for (const EncodeOptions& options : std::vector<EncodeOptions>{{.lossy = -1},
                                                                 {.lossy = 443},
                                                                 {.lossy = NAN},
                                                                 {.quality = 0},
                                                                 {.quality = 101},
                                                                 {.effort = 0},
                                                                 {.effort = 10},
                                                                 {.colors = 1},
                                                                 {.colors = 257},
                                                                 {.palette = Palette(257)},
                                                                 {.plays = 65537},
                                                                 {.threads = -1}}) {
    CHECK(error_of([&] { encode(filled(1, 1, white), options); }) == ErrorCode::bad_option);
  }
  CHECK(error_of([] { encode(Image{}); }) == ErrorCode::bad_option);
  CHECK(error_of([] { encode(filled(65536, 1, white)); }) == ErrorCode::over_limit);
  for (const Image& image : {photo_like(1, 65535), photo_like(65535, 1)}) {
    CHECK(worst_distance(image, shown(encode(image, {.lossy = 20, .quality = 50, .effort = 1}))) <=
          20);
  }
}

TEST_CASE("a size limit gives nearly all that it allows, or the smallest there is") {
  const Image image = photo_like(160, 120);
  const FrameSourceFactory open = [&] {
    return std::make_unique<FrameList>(std::vector<Frame>{{image}});
  };
  const Bytes exact = encode(image).bytes;
  CHECK(encode_to_fit(open, exact.size()).bytes == exact);
  for (const std::size_t limit : {exact.size() * 3 / 4, exact.size() / 2}) {
    const EncodedGif gif = encode_to_fit(open, limit);
    CHECK(gif.bytes.size() <= limit);
    CHECK(gif.bytes.size() >= limit * 95 / 100);
    CHECK(gif.bytes == encode(image, {.quality = gif.report.quality}).bytes);
  }
  CHECK(encode_to_fit(open, 100).bytes == encode(image, {.quality = 1}).bytes);
}

}  // namespace gifsnug::test

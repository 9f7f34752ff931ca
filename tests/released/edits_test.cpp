// Edits, shrinking, colour options, and the C API's numbers for them.
#include <gifsnug/gifsnug.h>

#include <algorithm>
#include <memory>

#include "samples.hpp"

namespace released {
namespace {

static_assert(GIFSNUG_METADATA_COMMENT == 0);
static_assert(GIFSNUG_METADATA_ICC_PROFILE == 1);
static_assert(GIFSNUG_METADATA_XMP == 2);
static_assert(GIFSNUG_DECODE_MAX_HELD_BYTES == 106);
static_assert(GIFSNUG_ENCODE_ALPHA_DITHER == 311);
static_assert(GIFSNUG_ENCODE_MAX_BYTES == 312);
static_assert(GIFSNUG_ENCODE_SHRINK == 313);
static_assert(GIFSNUG_ENCODE_STRIP == 314);
static_assert(GIFSNUG_EDIT_START_US == 500);
static_assert(GIFSNUG_EDIT_END_US == 501);
static_assert(GIFSNUG_EDIT_NEXT_DELAY_US == 502);
static_assert(GIFSNUG_EDIT_SPEED == 503);
static_assert(GIFSNUG_EDIT_FPS == 504);
static_assert(GIFSNUG_EDIT_CROP_X == 505);
static_assert(GIFSNUG_EDIT_CROP_Y == 506);
static_assert(GIFSNUG_EDIT_CROP_WIDTH == 507);
static_assert(GIFSNUG_EDIT_CROP_HEIGHT == 508);
static_assert(GIFSNUG_EDIT_ROTATE == 509);
static_assert(GIFSNUG_EDIT_FLIP == 510);
static_assert(GIFSNUG_EDIT_WIDTH == 511);
static_assert(GIFSNUG_EDIT_HEIGHT == 512);
static_assert(GIFSNUG_EDIT_FIT_WIDTH == 513);
static_assert(GIFSNUG_EDIT_FIT_HEIGHT == 514);
static_assert(GIFSNUG_EDIT_RESAMPLE == 515);
static_assert(GIFSNUG_EDIT_REVERSE == 516);
static_assert(GIFSNUG_EDIT_BOUNCE == 517);
static_assert(GIFSNUG_FLIP_NONE == 0);
static_assert(GIFSNUG_FLIP_HORIZONTAL == 1);
static_assert(GIFSNUG_FLIP_VERTICAL == 2);
static_assert(GIFSNUG_RESAMPLE_SMOOTH == 0);
static_assert(GIFSNUG_RESAMPLE_NEAREST == 1);
static_assert(GIFSNUG_REPORT_WIDTH == 407);
static_assert(GIFSNUG_REPORT_HEIGHT == 408);
static_assert(GIFSNUG_REPORT_FRAMES_READ == 409);
static_assert(GIFSNUG_REPORT_DURATION_US == 410);
static_assert(GIFSNUG_REPORT_QUALITY == 411);
static_assert(GIFSNUG_REPORT_UNCHANGED == 412);
static_assert(GIFSNUG_REPORT_DAMAGED == 413);
static_assert(GIFSNUG_REPORT_ERROR_OFFSET == 414);

TEST_CASE("every edit has its name, and its place among the fields") {
  const Transform edits{.start = Duration(0),
                        .end = Duration(99'000'000),
                        .speed = 0.5,
                        .rotate = 180,
                        .flip = Transform::Flip::horizontal,
                        .fit = Transform::Box{.width = 999, .height = 999},
                        .resample = Transform::Resample::nearest,
                        .reverse = true,
                        .bounce = true};
  CHECK((Transform{}.empty() && !edits.empty()));
  const OptimizedGif result =
      optimize(clip_gif(), {.max_bytes = 1'000'000, .edits = edits, .shrink = true});
  CHECK(result.report.frames_read == 2 * clip().size() - 2);
  CHECK(result.edits.rotate == 180);
}

TEST_CASE("shrink_to_fit leaves alone what fits") {
  const Bytes gif = clip_gif();
  const DecodeOptions options{
      .limits = {.max_held_bytes = 1}, .color_tags = ColorTags::ignore, .matrix = YuvMatrix::bt709};
  const ShrunkGif result =
      shrink_to_fit([&] { return std::make_unique<Decoder>(gif, options); }, {}, 1'000'000, {}, {});
  CHECK(same(frames_of(result.bytes), clip()));
  CHECK((result.report.bytes == result.bytes.size() && result.edits.empty()));
}

TEST_CASE("apply_alpha settles soft alpha") {
  const Image soft{1, 1, {9, 9, 9, 100}};
  CHECK(apply_alpha(soft, {.threshold = 50, .dither = false}).rgba == Bytes{9, 9, 9, 255});
}

using Flip = Transform::Flip;
using Resample = Transform::Resample;
using Settings = std::vector<std::pair<int, double>>;

/// Gives a GIF to gifsnug_encoder_optimize(), or frames to gifsnug_encoder_add().
struct CEncoding {
  CEncoding(const Bytes& gif, const Settings& settings) {
    open(settings);
    status = gifsnug_encoder_optimize(encoder.get(), gif.data(), gif.size());
  }
  CEncoding(const Image& image, const Settings& settings) {
    open(settings);
    gifsnug_encoder_add(encoder.get(), image.rgba.data(), image.width, image.height, GIFSNUG_RGBA,
                        0, 0);
    status = gifsnug_encoder_finish(encoder.get());
  }

  void open(const Settings& settings) {
    for (const auto& [option, value] : settings) gifsnug_encoder_set(encoder.get(), option, value);
    const auto append = [](void* user, const std::uint8_t* more, std::size_t size) {
      sink_into (*static_cast<Bytes*>(user))({more, size});
      return 0;
    };
    gifsnug_encoder_open(encoder.get(), append, &bytes);
  }
  double operator[](int key) const { return gifsnug_encoder_report(encoder.get(), key); }

  std::unique_ptr<gifsnug_encoder, void (*)(gifsnug_encoder*)> encoder{gifsnug_encoder_new(),
                                                                       gifsnug_encoder_free};
  Bytes bytes{};
  gifsnug_status status = GIFSNUG_OK;
};

Bytes gif_of(const std::vector<Frame>& frames) {
  Bytes gif;
  OwnSource source(frames);
  encode(source, sink_into(gif));
  return gif;
}

TEST_CASE("each edit does the same in transform(), optimize() and C") {
  const Image a = picture(2, "rgbw");
  const Image b = picture(2, "ggrr");
  const Image c = picture(2, "bbwr");
  const auto timed = [](std::uint32_t width, const char* first, const char* second,
                        const char* third) {
    return std::vector<Frame>{{picture(width, first), 40ms},
                              {picture(width, second), 80ms},
                              {picture(width, third), 200ms}};
  };
  const std::vector<Frame> source = timed(2, "rgbw", "ggrr", "bbwr");
  const struct {
    Transform edits;
    Settings settings;
    std::vector<Frame> expected;
  } rows[] = {
      {{.start = 40ms}, {{GIFSNUG_EDIT_START_US, 40'000}}, {{b, 80ms}, {c, 200ms}}},
      {{.end = 100ms}, {{GIFSNUG_EDIT_END_US, 100'000}}, {{a, 40ms}, {b, 60ms}}},
      {{.delays = {30ms, 60ms}},
       {{GIFSNUG_EDIT_NEXT_DELAY_US, 30'000}, {GIFSNUG_EDIT_NEXT_DELAY_US, 60'000}},
       {{a, 30ms}, {b, 60ms}, {c, 60ms}}},
      {{.speed = 2}, {{GIFSNUG_EDIT_SPEED, 2}}, {{a, 20ms}, {b, 40ms}, {c, 100ms}}},
      {{.crop = Rect{1, 0, 1, 2}},
       {{GIFSNUG_EDIT_CROP_X, 1}, {GIFSNUG_EDIT_CROP_WIDTH, 1}, {GIFSNUG_EDIT_CROP_HEIGHT, 2}},
       timed(1, "gw", "gr", "br")},
      {{.crop = Rect{0, 1, 2, 1}},
       {{GIFSNUG_EDIT_CROP_Y, 1}, {GIFSNUG_EDIT_CROP_WIDTH, 2}, {GIFSNUG_EDIT_CROP_HEIGHT, 1}},
       timed(2, "bw", "rr", "wr")},
      {{.rotate = 90}, {{GIFSNUG_EDIT_ROTATE, 90}}, timed(2, "brwg", "rgrg", "wbrb")},
      {{.flip = Flip::none}, {{GIFSNUG_EDIT_FLIP, GIFSNUG_FLIP_NONE}}, source},
      {{.flip = Flip::horizontal},
       {{GIFSNUG_EDIT_FLIP, GIFSNUG_FLIP_HORIZONTAL}},
       timed(2, "grwb", "ggrr", "bbrw")},
      {{.flip = Flip::vertical},
       {{GIFSNUG_EDIT_FLIP, GIFSNUG_FLIP_VERTICAL}},
       timed(2, "bwrg", "rrgg", "wrbb")},
      {{.width = 8, .height = 4, .fit = Transform::Box{4, 9}, .resample = Resample::nearest},
       {{GIFSNUG_EDIT_WIDTH, 8},
        {GIFSNUG_EDIT_HEIGHT, 4},
        {GIFSNUG_EDIT_FIT_WIDTH, 4},
        {GIFSNUG_EDIT_FIT_HEIGHT, 9},
        {GIFSNUG_EDIT_RESAMPLE, GIFSNUG_RESAMPLE_NEAREST}},
       timed(4, "rrggbbww", "ggggrrrr", "bbbbwwrr")},
      {{.reverse = true}, {{GIFSNUG_EDIT_REVERSE, 1}}, {{c, 200ms}, {b, 80ms}, {a, 40ms}}},
      {{.bounce = true},
       {{GIFSNUG_EDIT_BOUNCE, 1}},
       {{a, 40ms}, {b, 80ms}, {c, 200ms}, {b, 80ms}}}};
  const Bytes gif = gif_of(source);
  for (const auto& row : rows) {
    CAPTURE(row.settings[0].first);
    CHECK(
        same(frames_of(*transform(std::make_unique<OwnSource>(source), row.edits)), row.expected));
    CHECK(same(frames_of(optimize(gif, {.edits = row.edits}).bytes), row.expected));
    CHECK(same(frames_of(CEncoding(gif, row.settings).bytes), row.expected));
  }
  CHECK(CEncoding(gif, {{GIFSNUG_EDIT_FPS, 5}})[GIFSNUG_REPORT_FRAMES_WRITTEN] == 2);

  const Transform smooth{.width = 8, .resample = Resample::smooth};
  CHECK(count_colors(frames_of(optimize(gif, {.edits = smooth}).bytes).at(0).image) > 4);
  CHECK(CEncoding(a, {{GIFSNUG_EDIT_WIDTH, 8},
                      {GIFSNUG_EDIT_RESAMPLE, GIFSNUG_RESAMPLE_SMOOTH}})[GIFSNUG_REPORT_COLORS] >
        4);
}

TEST_CASE("shrinking makes the picture smaller, and tells how to get the same file") {
  const auto open = [] { return std::make_unique<OwnSource>(std::vector<Frame>{{poster()}}); };
  const ShrunkGif shrunk = shrink_to_fit(open, {.rotate = 90}, tiny_budget);
  CHECK((shrunk.bytes.size() <= tiny_budget && shrunk.report.width < 256));
  CHECK((shrunk.edits.width == frames_of(shrunk.bytes).at(0).image.width));
  CHECK(shrunk.edits.rotate == 90);
  EncodeOptions options{.quality = shrunk.report.quality};
  if (!options.quality) options.lossy = 0;
  Bytes again;
  encode(*transform(open(), shrunk.edits), sink_into(again), options);
  CHECK(again == shrunk.bytes);

  const OptimizedGif optimized =
      optimize(encode(poster()).bytes, {.max_bytes = tiny_budget, .shrink = true});
  CHECK((optimized.bytes.size() <= tiny_budget && optimized.report.width < 256));
  CHECK(optimized.edits.width == optimized.report.width);

  const CEncoding in_c(poster(),
                       {{GIFSNUG_ENCODE_MAX_BYTES, tiny_budget}, {GIFSNUG_ENCODE_SHRINK, 1}});
  CHECK((in_c.bytes.size() <= tiny_budget && in_c[GIFSNUG_REPORT_WIDTH] < 256));
  CHECK(in_c[GIFSNUG_EDIT_WIDTH] == frames_of(in_c.bytes).at(0).image.width);
  const CEncoding refused(photo(), {{GIFSNUG_ENCODE_MAX_BYTES, 10}});
  CHECK((refused.status == GIFSNUG_OVER_LIMIT && refused.bytes.empty()));
}

TEST_CASE("frames are held only up to the limit") {
  CHECK(throws(ErrorCode::over_limit, [] {
    frames_of(
        *transform(std::make_unique<OwnSource>(clip()), {.reverse = true}, {.max_held_bytes = 1}));
  }));
  CHECK(CEncoding(clip_gif(), {{GIFSNUG_EDIT_REVERSE, 1}, {GIFSNUG_DECODE_MAX_HELD_BYTES, 1}})
            .status == GIFSNUG_OVER_LIMIT);
}

TEST_CASE("dithered alpha keeps its share of the pixels") {
  const Image soft{16, 16, Bytes(16 * 16 * 4, 64)};
  const Image dithered = apply_alpha(soft, {.dither = true});
  CHECK(std::count(dithered.rgba.begin(), dithered.rgba.end(), 255) ==
        doctest::Approx(64).epsilon(0.25));
  const CEncoding in_c(soft, {{GIFSNUG_ENCODE_ALPHA_DITHER, 1}});
  CHECK(frames_of(in_c.bytes).at(0).image.rgba == dithered.rgba);
}

TEST_CASE("C reports on optimising") {
  const CEncoding stripped(damaged_gif(), {{GIFSNUG_ENCODE_STRIP, 1}});
  Decoder decoder(stripped.bytes);
  CHECK((same(frames_of(decoder), clip()) && decoder.info().metadata.comments.empty()));
  for (const auto& [key, value] : Settings{{GIFSNUG_REPORT_WIDTH, 4},
                                           {GIFSNUG_REPORT_HEIGHT, 2},
                                           {GIFSNUG_REPORT_FRAMES_READ, 3},
                                           {GIFSNUG_REPORT_DURATION_US, 350'000},
                                           {GIFSNUG_REPORT_QUALITY, -1},
                                           {GIFSNUG_REPORT_UNCHANGED, 0},
                                           {GIFSNUG_REPORT_DAMAGED, 1}}) {
    CHECK(stripped[key] == value);
  }
  const CEncoding twice(stripped.bytes, {});
  CHECK((twice[GIFSNUG_REPORT_UNCHANGED] == 1) == (twice.bytes == stripped.bytes));
  CHECK(CEncoding(photo(), {{GIFSNUG_ENCODE_QUALITY, 70}})[GIFSNUG_REPORT_QUALITY] == 70);
  CHECK(CEncoding(damaged_gif(), {{GIFSNUG_DECODE_STRICT, 1}})[GIFSNUG_REPORT_ERROR_OFFSET] ==
        damaged_gif().size());
}

}  // namespace
}  // namespace released

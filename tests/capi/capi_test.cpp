#include <doctest/doctest.h>
#include <gifsnug/gifsnug.h>

#include <algorithm>
#include <cmath>
#include <gifsnug/gifsnug.hpp>
#include <random>
#include <set>
#include <string>

namespace gifsnug {
namespace {

using CEncoder = std::unique_ptr<gifsnug_encoder, decltype(&gifsnug_encoder_free)>;
using CDecoder = std::unique_ptr<gifsnug_decoder, decltype(&gifsnug_decoder_free)>;

CEncoder new_encoder() { return {gifsnug_encoder_new(), gifsnug_encoder_free}; }
CDecoder new_decoder() { return {gifsnug_decoder_new(), gifsnug_decoder_free}; }

constexpr std::uint32_t width = 30;
constexpr std::uint32_t height = 20;
constexpr Duration delay{50'000};

/// Samples take `levels` values, and so does alpha if it is `soft`.
Image noise(unsigned seed, unsigned levels, bool soft) {
  std::mt19937 random(seed);
  Image image{width, height, Bytes(width * height * 4, 255)};
  for (std::size_t i = 0; i < image.rgba.size(); ++i) {
    if (soft || i % 4 != 3) image.rgba[i] = random() % levels * (255 / (levels - 1));
  }
  return image;
}

int append(void* user, const std::uint8_t* bytes, std::size_t size) {
  auto& gif = *static_cast<Bytes*>(user);
  gif.insert(gif.end(), bytes, bytes + size);
  return 0;
}

gifsnug_status add_and_finish(const CEncoder& encoder, const std::vector<Image>& frames) {
  for (const Image& frame : frames) {
    gifsnug_encoder_add(encoder.get(), frame.rgba.data(), width, height, GIFSNUG_RGBA, 0,
                        delay.count());
  }
  return gifsnug_encoder_finish(encoder.get());
}

Bytes encode_in_c(const CEncoder& encoder, const std::vector<Image>& frames) {
  Bytes gif;
  gifsnug_encoder_open(encoder.get(), append, &gif);
  REQUIRE(add_and_finish(encoder, frames) == GIFSNUG_OK);
  return gif;
}

EncodedGif encode_in_cpp(const EncodeOptions& options, const std::vector<Image>& frames) {
  EncodedGif gif;
  Encoder encoder([&](auto bytes) { append(&gif.bytes, bytes.data(), bytes.size()); }, options);
  for (const Image& frame : frames) encoder.add(frame, delay);
  gif.report = encoder.finish();
  return gif;
}

gifsnug_status decode_all(const CDecoder& decoder, std::span<const std::uint8_t> gif) {
  gifsnug_status status = gifsnug_decoder_open_memory(decoder.get(), gif.data(), gif.size());
  while (status == GIFSNUG_OK) status = gifsnug_decoder_next(decoder.get(), nullptr, nullptr);
  return status;
}

TEST_CASE("frames, durations and plays survive a round trip, read one byte at a time") {
  const std::vector frames{noise(1, 4, false), noise(2, 4, false)};
  const CEncoder encoder = new_encoder();
  gifsnug_encoder_set(encoder.get(), GIFSNUG_ENCODE_PLAYS, 3);
  const Bytes gif = encode_in_c(encoder, frames);

  std::span<const std::uint8_t> rest = gif;
  const auto read_one = [](void* user, std::uint8_t* buffer, std::size_t) -> std::ptrdiff_t {
    auto& input = *static_cast<std::span<const std::uint8_t>*>(user);
    if (input.empty()) return 0;
    *buffer = input[0];
    input = input.subspan(1);
    return 1;
  };
  const CDecoder decoder = new_decoder();
  REQUIRE(gifsnug_decoder_open(decoder.get(), read_one, &rest) == GIFSNUG_OK);
  CHECK(gifsnug_decoder_info(decoder.get(), GIFSNUG_INFO_WIDTH) == width);
  CHECK(gifsnug_decoder_info(decoder.get(), GIFSNUG_INFO_HEIGHT) == height);
  const std::uint8_t* rgba = nullptr;
  std::int64_t duration = 0;
  for (const Image& frame : frames) {
    REQUIRE(gifsnug_decoder_next(decoder.get(), &rgba, &duration) == GIFSNUG_OK);
    CHECK(std::equal(frame.rgba.begin(), frame.rgba.end(), rgba));
    CHECK(duration == delay.count());
  }
  CHECK(gifsnug_decoder_next(decoder.get(), &rgba, &duration) == GIFSNUG_END);
  CHECK(gifsnug_decoder_next(decoder.get(), &rgba, &duration) == GIFSNUG_END);
  CHECK(gifsnug_decoder_info(decoder.get(), GIFSNUG_INFO_PLAYS) == 3);
  CHECK(gifsnug_decoder_info(decoder.get(), GIFSNUG_INFO_DAMAGED) == 0);
  CHECK(*gifsnug_decoder_message(decoder.get()) == '\0');
}

TEST_CASE("each option and report key means what it does in C++") {
  struct Case {
    int option;
    double value;
    EncodeOptions options;
  };
  const std::vector frames{noise(1, 256, true), noise(2, 256, true)};
  for (const Case& test : std::vector<Case>{
           {GIFSNUG_ENCODE_LOSSY, 12.5, {.lossy = 12.5}},
           {GIFSNUG_ENCODE_QUALITY, 40, {.quality = 40}},
           {GIFSNUG_ENCODE_EFFORT, 1, {.effort = 1}},
           {GIFSNUG_ENCODE_DEFERRED_CLEAR, 1, {.deferred_clear = true}},
           {GIFSNUG_ENCODE_COLORS, 7, {.colors = 7}},
           {GIFSNUG_ENCODE_DITHER, GIFSNUG_DITHER_NONE, {.dither = Dither::none}},
           {GIFSNUG_ENCODE_DITHER, GIFSNUG_DITHER_ORDERED, {.dither = Dither::ordered}},
           {GIFSNUG_ENCODE_ALPHA_THRESHOLD, 9, {.alpha = {.threshold = 9}}},
           {GIFSNUG_ENCODE_MATTE, 0x102030, {.alpha = {.matte = Color{0x10, 0x20, 0x30}}}},
           {GIFSNUG_ENCODE_INTERLACE, 1, {.interlace = true}},
           {GIFSNUG_ENCODE_THREADS, 1, {.threads = 1}}}) {
    CAPTURE(test.option);
    const CEncoder encoder = new_encoder();
    gifsnug_encoder_set(encoder.get(), test.option, test.value);
    const auto report = [&](int key) { return gifsnug_encoder_report(encoder.get(), key); };
    CHECK(report(GIFSNUG_REPORT_BYTES) == -1);

    const EncodedGif expected = encode_in_cpp(test.options, frames);
    CHECK(encode_in_c(encoder, frames) == expected.bytes);
    CHECK(report(GIFSNUG_REPORT_BYTES) == expected.bytes.size());
    CHECK(report(GIFSNUG_REPORT_FRAMES_WRITTEN) == 2);
    CHECK(report(GIFSNUG_REPORT_FRAMES_DROPPED) == 0);
    CHECK(report(GIFSNUG_REPORT_COLORS) == expected.report.colors);
    CHECK(report(GIFSNUG_REPORT_WORST_DISTANCE) == expected.report.worst_distance);
    CHECK(report(GIFSNUG_REPORT_PSNR) == expected.report.psnr);
    CHECK(report(GIFSNUG_REPORT_UNCOVERED_PIXELS) == expected.report.uncovered_pixels);
  }
}

TEST_CASE("RGB rows with a stride are put into a fixed palette") {
  const Bytes palette{200, 0, 0, 0, 0, 200};
  const Bytes pixels{190, 0, 0, 99, 0, 0, 190, 99};
  Bytes gif;
  const CEncoder encoder = new_encoder();
  gifsnug_encoder_set_palette(encoder.get(), palette.data(), 2);
  gifsnug_encoder_open(encoder.get(), append, &gif);
  gifsnug_encoder_add(encoder.get(), pixels.data(), 1, 2, GIFSNUG_RGB, 4, 0);
  REQUIRE(gifsnug_encoder_finish(encoder.get()) == GIFSNUG_OK);
  CHECK(Decoder(gif).next()->image.rgba == Bytes{200, 0, 0, 255, 0, 0, 200, 255});
}

TEST_CASE("a GIF is edited and made to fit as in C++, or else nothing is written") {
  const Bytes small = encode_in_cpp({}, {noise(1, 6, false), noise(2, 6, false)}).bytes;
  // No quality gets the enlarged frames into the size of the small ones.
  const Bytes input = optimize(small, {.edits = {.width = 20 * width}}).bytes;
  for (const std::size_t limit : {small.size() / 2, std::size_t{9}}) {
    const CEncoder encoder = new_encoder();
    gifsnug_encoder_set(encoder.get(), GIFSNUG_ENCODE_MAX_BYTES, static_cast<double>(limit));
    gifsnug_encoder_set(encoder.get(), GIFSNUG_ENCODE_SHRINK, 1);
    gifsnug_encoder_set(encoder.get(), GIFSNUG_EDIT_ROTATE, 180);
    gifsnug_encoder_set(encoder.get(), GIFSNUG_EDIT_REVERSE, 1);
    Bytes gif;
    gifsnug_encoder_open(encoder.get(), append, &gif);
    const gifsnug_status status =
        gifsnug_encoder_optimize(encoder.get(), input.data(), input.size());
    const OptimizedGif expected = optimize(
        input, {.max_bytes = limit, .edits = {.rotate = 180, .reverse = true}, .shrink = true});
    const bool fits = limit != 9;
    CHECK(status == (fits ? GIFSNUG_OK : GIFSNUG_OVER_LIMIT));
    CHECK(gif == (fits ? expected.bytes : Bytes()));
    CHECK(gifsnug_encoder_report(encoder.get(), GIFSNUG_EDIT_WIDTH) ==
          (fits ? double(expected.report.width) : -1));
  }
}

TEST_CASE("frames of several sizes are joined by padding, then thinned and held") {
  const Bytes white(std::size_t{8} * 8 * 3, 255);
  const auto encode_with = [&](std::initializer_list<std::pair<int, double>> options, Bytes& gif) {
    const CEncoder encoder = new_encoder();
    for (const auto& [option, value] : options) gifsnug_encoder_set(encoder.get(), option, value);
    gifsnug_encoder_open(encoder.get(), append, &gif);
    for (const std::uint32_t width : {2, 4, 8})
      gifsnug_encoder_add(encoder.get(), white.data(), width, 8, GIFSNUG_RGB, 0, 50'000);
    gifsnug_encoder_finish(encoder.get());
    return std::string(gifsnug_encoder_message(encoder.get()));
  };
  Bytes gif;
  CHECK(encode_with({{GIFSNUG_EDIT_WIDTH_SCALE, 0.5},
                     {GIFSNUG_EDIT_HEIGHT_SCALE, 0.25},
                     {GIFSNUG_EDIT_PAD_WIDTH, 4},
                     {GIFSNUG_EDIT_PAD_HEIGHT, 3},
                     {GIFSNUG_EDIT_EVERY, 2},
                     {GIFSNUG_EDIT_HOLD_FIRST_US, 10'000},
                     {GIFSNUG_EDIT_HOLD_LAST_US, 20'000}},
                    gif)
            .empty());
  Decoder decoder(gif);
  for (const auto& [pixels, microseconds] : {std::pair(2, 110'000), std::pair(8, 70'000)}) {
    const Frame frame = *decoder.next();
    CHECK((frame.image.width == 4 && frame.image.height == 3));
    CHECK(std::count(frame.image.rgba.begin(), frame.image.rgba.end(), 255) == 4 * pixels);
    CHECK(frame.duration == Duration(microseconds));
  }
  CHECK(encode_with({}, gif).find("fit and pad") != std::string::npos);
  CHECK(encode_with({{GIFSNUG_EDIT_HOLD_LAST_US, -1}}, gif).ends_with(" microseconds"));
}

TEST_CASE("indexed frames and metadata come back, whether frames are held or not") {
  const Bytes indices{0, 1, 9, 2, 0, 9};
  const Bytes rgb{10, 20, 30, 40, 50, 60};
  const Bytes text{'h', 'i'};
  for (const bool flips : {false, true}) {
    const CEncoder encoder = new_encoder();
    if (flips) gifsnug_encoder_set(encoder.get(), GIFSNUG_EDIT_FLIP, GIFSNUG_FLIP_VERTICAL);
    gifsnug_encoder_add_metadata(encoder.get(), GIFSNUG_METADATA_COMMENT, text.data(), 1);
    gifsnug_encoder_add_metadata(encoder.get(), GIFSNUG_METADATA_COMMENT, text.data(), 2);
    gifsnug_encoder_add_metadata(encoder.get(), GIFSNUG_METADATA_ICC_PROFILE, rgb.data(), 6);
    Bytes gif;
    gifsnug_encoder_open(encoder.get(), append, &gif);
    gifsnug_encoder_add_indexed(encoder.get(), indices.data(), 2, 2, 3, rgb.data(), 2, 2, 0);
    REQUIRE(gifsnug_encoder_finish(encoder.get()) == GIFSNUG_OK);

    const CDecoder decoder = new_decoder();
    gifsnug_decoder_open_memory(decoder.get(), gif.data(), gif.size());
    const std::uint8_t* bytes = nullptr;
    REQUIRE(gifsnug_decoder_next(decoder.get(), &bytes, nullptr) == GIFSNUG_OK);
    Bytes expected{10, 20, 30, 255, 40, 50, 60, 255, 0, 0, 0, 0, 10, 20, 30, 255};
    if (flips) std::rotate(expected.begin(), expected.begin() + 8, expected.end());
    CHECK(Bytes(bytes, bytes + 16) == expected);
    const auto item = [&](int kind, std::size_t index) {
      std::size_t size = 0;
      const gifsnug_status status =
          gifsnug_decoder_metadata(decoder.get(), kind, index, &bytes, &size);
      return status == GIFSNUG_END ? std::nullopt : std::optional(Bytes(bytes, bytes + size));
    };
    CHECK(item(GIFSNUG_METADATA_COMMENT, 1) == text);
    CHECK(!item(GIFSNUG_METADATA_COMMENT, 2));
    CHECK(item(GIFSNUG_METADATA_ICC_PROFILE, 0) == rgb);
    CHECK(!item(GIFSNUG_METADATA_XMP, 0));
  }
}

using Settings = std::vector<std::pair<int, double>>;

/// An encoder that has been given frames or a GIF, whether or not it succeeded.
template <class Input>
CEncoder run_with(const Settings& settings, const Input& input, Bytes& gif) {
  CEncoder encoder = new_encoder();
  for (const auto& [option, value] : settings) gifsnug_encoder_set(encoder.get(), option, value);
  gifsnug_encoder_open(encoder.get(), append, &gif);
  if constexpr (std::is_same_v<Input, Bytes>) {
    gifsnug_encoder_optimize(encoder.get(), input.data(), input.size());
  } else {
    add_and_finish(encoder, input);
  }
  return encoder;
}

std::vector<int> note_kinds(const CEncoder& encoder) {
  std::vector<int> kinds;
  int kind = 0;
  while (const char* message = gifsnug_encoder_note(encoder.get(), kinds.size(), &kind)) {
    CHECK(*message != '\0');
    CHECK(gifsnug_encoder_note(encoder.get(), kinds.size(), nullptr) == message);
    kinds.push_back(kind);
  }
  return kinds;
}

Bytes with_long_comment(const std::vector<Image>& frames) {
  return encode_in_cpp({.metadata = {.comments = {std::string(2000, 'x')}}}, frames).bytes;
}

TEST_CASE("each kind of note comes for its cause") {
  const auto kinds = [](const Settings& settings, const auto& input) {
    Bytes gif;
    const CEncoder encoder = run_with(settings, input, gif);
    CHECK(*gifsnug_encoder_message(encoder.get()) == '\0');
    return note_kinds(encoder);
  };
  using Kinds = std::vector<int>;
  const std::vector frames{noise(1, 6, false), noise(2, 6, false), noise(3, 6, false)};
  const Bytes gif = with_long_comment(frames);
  const std::vector veil{Image{width, height, Bytes(width * height * 4, 64)}};
  // Each half has 150 colours. The second frame changes one half, and then shows 300.
  std::vector halves(2, noise(1, 2, false));
  for (std::size_t at = 0; at < std::size_t{width} * height; ++at) {
    for (Image& frame : halves) std::fill_n(&frame.rgba[4 * at], 3, at % 150);
    if (at < width * height / 2) halves[1].rgba[4 * at] = 255;
  }
  // Only the first two rows have colours that are close enough to merge.
  Image speckled = noise(1, 4, false);
  for (std::size_t at = 0; at < 2 * std::size_t{width} * 4; at += 4)
    std::fill_n(&speckled.rgba[at], 3, 40 + speckled.rgba[at] / 85);

  CHECK(kinds({}, frames).empty());
  CHECK(kinds({}, gif).empty());
  CHECK(kinds({}, Bytes(gif.begin(), gif.end() - 1)) == Kinds{GIFSNUG_NOTE_DAMAGE});
  CHECK(kinds({{GIFSNUG_EDIT_SPEED, 10}}, frames) == Kinds{GIFSNUG_NOTE_DROPPED_FRAMES});
  CHECK(kinds({{GIFSNUG_EDIT_REVERSE, 1}}, encode_in_cpp({}, halves).bytes) ==
        Kinds{GIFSNUG_NOTE_LOST_COLORS});
  CHECK(kinds({{GIFSNUG_ENCODE_COLORS, 2}, {GIFSNUG_ENCODE_LOSSY, 1}}, frames) ==
        Kinds{GIFSNUG_NOTE_PAST_BOUND});
  CHECK(kinds({}, veil) == Kinds{GIFSNUG_NOTE_LOST_TRANSLUCENCY});
  CHECK(kinds({{GIFSNUG_ENCODE_MATTE, 0}}, veil).empty());
  CHECK(kinds({{GIFSNUG_ENCODE_MAX_BYTES, 4000}}, gif) == Kinds{GIFSNUG_NOTE_LARGE_METADATA});
  CHECK(kinds({{GIFSNUG_ENCODE_LOSSY, 8}}, encode_in_cpp({}, {speckled}).bytes) ==
        Kinds{GIFSNUG_NOTE_LOSS_DECLINED});
  CHECK(note_kinds(new_encoder()).empty());
  CHECK(gifsnug_encoder_note(nullptr, 0, nullptr) == nullptr);
}

TEST_CASE("what does not fit leaves its notes, and a size that can be asked for") {
  const Bytes input = with_long_comment({noise(1, 6, false)});
  Bytes gif;
  const CEncoder failed = run_with({{GIFSNUG_ENCODE_MAX_BYTES, 1000}}, input, gif);
  CHECK(gif.empty());
  CHECK(note_kinds(failed) == std::vector<int>{GIFSNUG_NOTE_LARGE_METADATA});
  CHECK(std::string(gifsnug_encoder_message(failed.get())).find("strip") != std::string::npos);
  const double smallest = gifsnug_encoder_report(failed.get(), GIFSNUG_REPORT_SMALLEST_BYTES);
  const CEncoder met = run_with({{GIFSNUG_ENCODE_MAX_BYTES, smallest}}, input, gif);
  CHECK((!gif.empty() && gif.size() <= smallest));
  CHECK(gifsnug_encoder_report(met.get(), GIFSNUG_REPORT_SMALLEST_BYTES) == -1);
}

TEST_CASE("a side that was given as a scale is reported in pixels, unless it is padded") {
  const auto sides = [](const Settings& settings) {
    Bytes gif;
    const CEncoder encoder = run_with(settings, std::vector{noise(1, 4, false)}, gif);
    return std::pair(gifsnug_encoder_report(encoder.get(), GIFSNUG_EDIT_WIDTH),
                     gifsnug_encoder_report(encoder.get(), GIFSNUG_EDIT_HEIGHT));
  };
  CHECK(sides({{GIFSNUG_EDIT_WIDTH, 15}}) == std::pair(15.0, -1.0));
  CHECK(sides({{GIFSNUG_EDIT_WIDTH_SCALE, 0.5}}) == std::pair(15.0, 10.0));
  CHECK(sides({{GIFSNUG_EDIT_WIDTH_SCALE, 0.5},
               {GIFSNUG_EDIT_PAD_WIDTH, 40},
               {GIFSNUG_EDIT_PAD_HEIGHT, 40}}) == std::pair(-1.0, -1.0));
}

TEST_CASE("a bad option fails the handle, and its message stays") {
  for (const auto& [option, value] :
       std::vector<std::pair<int, double>>{{GIFSNUG_ENCODE_EFFORT, 10},
                                           {GIFSNUG_ENCODE_EFFORT, 1.5},
                                           {GIFSNUG_ENCODE_LOSSY, NAN},
                                           {GIFSNUG_ENCODE_COLORS, 1e30},
                                           {GIFSNUG_ENCODE_PLAYS, -1},
                                           {GIFSNUG_ENCODE_INTERLACE, 2},
                                           {GIFSNUG_ENCODE_DITHER, 3},
                                           {GIFSNUG_EDIT_ROTATE, 45},
                                           {GIFSNUG_EDIT_FIT_WIDTH, 9},
                                           {GIFSNUG_ENCODE_SHRINK, 1},
                                           {GIFSNUG_INFO_WIDTH, 1}}) {
    Bytes gif;
    const CEncoder encoder = new_encoder();
    gifsnug_encoder_set(encoder.get(), option, value);
    CHECK(gifsnug_encoder_open(encoder.get(), append, &gif) == GIFSNUG_BAD_OPTION);
    const std::string message = gifsnug_encoder_message(encoder.get());
    CHECK(!message.empty());
    CHECK(add_and_finish(encoder, {noise(1, 4, false)}) == GIFSNUG_BAD_OPTION);
    CHECK(message == gifsnug_encoder_message(encoder.get()));
    CHECK(gif.empty());
  }
}

TEST_CASE("a message names no range but the option's own") {
  const auto message_for = [](int option, double value) {
    const CEncoder encoder = new_encoder();
    gifsnug_encoder_set(encoder.get(), option, value);
    return std::string(gifsnug_encoder_message(encoder.get()));
  };
  CHECK(message_for(GIFSNUG_EDIT_WIDTH, 10.5).ends_with("needs a whole number"));
  CHECK(message_for(GIFSNUG_EDIT_ROTATE, -90).ends_with("that is not negative"));
  CHECK(message_for(GIFSNUG_ENCODE_ALPHA_THRESHOLD, 256).ends_with("from 0 to 255"));
}

TEST_CASE("calls out of order, and NULL, are refused") {
  CHECK(gifsnug_encoder_finish(new_encoder().get()) == GIFSNUG_BAD_OPTION);
  CHECK(gifsnug_encoder_open(new_encoder().get(), nullptr, nullptr) == GIFSNUG_BAD_OPTION);
  CHECK(gifsnug_decoder_next(new_decoder().get(), nullptr, nullptr) == GIFSNUG_BAD_OPTION);
  CHECK(gifsnug_decoder_open(new_decoder().get(), nullptr, nullptr) == GIFSNUG_BAD_OPTION);
  CHECK(gifsnug_decoder_open_memory(new_decoder().get(), nullptr, 9) == GIFSNUG_BAD_OPTION);
  CHECK(gifsnug_encoder_finish(nullptr) == GIFSNUG_OUT_OF_MEMORY);
  CHECK(gifsnug_decoder_message(nullptr) == std::string("out of memory"));
  CHECK(gifsnug_decoder_info(nullptr, GIFSNUG_INFO_WIDTH) == -1);

  const CEncoder finished = new_encoder();
  const Bytes gif = encode_in_c(finished, {noise(1, 4, false)});
  CHECK(gifsnug_encoder_finish(finished.get()) == GIFSNUG_BAD_OPTION);
  const CDecoder opened = new_decoder();
  CHECK(decode_all(opened, gif) == GIFSNUG_END);
  CHECK(gifsnug_decoder_set(opened.get(), GIFSNUG_DECODE_STRICT, 1) == GIFSNUG_BAD_OPTION);
}

TEST_CASE("whatever a callback does comes out as a status") {
  const auto status_with = [](gifsnug_write_fn write, gifsnug_progress_fn progress) {
    Bytes gif;
    const CEncoder encoder = new_encoder();
    gifsnug_encoder_set_progress(encoder.get(), progress, nullptr);
    gifsnug_encoder_open(encoder.get(), write, &gif);
    return add_and_finish(encoder, {noise(1, 4, false), noise(2, 4, false)});
  };
  CHECK(status_with(append, [](auto...) { return 0; }) == GIFSNUG_OK);
  CHECK(status_with(append, [](auto...) { return 1; }) == GIFSNUG_CANCELLED);
  CHECK(status_with([](auto...) { return 1; }, nullptr) == GIFSNUG_IO);
  CHECK(status_with([](auto...) -> int { throw std::bad_alloc(); }, nullptr) ==
        GIFSNUG_OUT_OF_MEMORY);
  CHECK(status_with([](auto...) -> int { throw 1; }, nullptr) == GIFSNUG_UNEXPECTED);
  const gifsnug_read_fn fail = [](auto...) -> std::ptrdiff_t { return -1; };
  CHECK(gifsnug_decoder_open(new_decoder().get(), fail, nullptr) == GIFSNUG_IO);
}

TEST_CASE("damage is tolerated unless the decoder is strict, and limits hold") {
  const Bytes gif = encode_in_cpp({}, {noise(1, 4, false), noise(2, 4, false)}).bytes;
  const auto cut = std::span(gif).first(gif.size() - 20);
  const CDecoder lenient = new_decoder();
  CHECK(decode_all(lenient, cut) == GIFSNUG_END);
  CHECK(gifsnug_decoder_info(lenient.get(), GIFSNUG_INFO_DAMAGED) == 1);
  CHECK(gifsnug_decoder_info(lenient.get(), GIFSNUG_INFO_ERROR_OFFSET) == -1);

  const CDecoder strict = new_decoder();
  gifsnug_decoder_set(strict.get(), GIFSNUG_DECODE_STRICT, 1);
  CHECK(decode_all(strict, cut) == GIFSNUG_TRUNCATED);
  CHECK(gifsnug_decoder_info(strict.get(), GIFSNUG_INFO_ERROR_OFFSET) == cut.size());

  for (const int limit : {GIFSNUG_DECODE_MAX_FRAME_PIXELS, GIFSNUG_DECODE_MAX_TOTAL_PIXELS,
                          GIFSNUG_DECODE_MAX_FRAMES}) {
    const CDecoder limited = new_decoder();
    gifsnug_decoder_set(limited.get(), limit, 1);
    CHECK(decode_all(limited, gif) == GIFSNUG_OVER_LIMIT);
  }
}

TEST_CASE("each status has its own message") {
  std::set<std::string> messages;
  for (int status = GIFSNUG_END; status <= GIFSNUG_UNEXPECTED + 1; ++status) {
    CHECK(messages.insert(gifsnug_status_message(status)).second);
  }
  CHECK(gifsnug_version() == std::string(version()));
  CHECK(version() == std::to_string(GIFSNUG_VERSION_MAJOR) + "." +
                         std::to_string(GIFSNUG_VERSION_MINOR) + "." +
                         std::to_string(GIFSNUG_VERSION_PATCH));
}

}  // namespace
}  // namespace gifsnug

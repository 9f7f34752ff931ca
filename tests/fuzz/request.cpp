#include "request.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <random>
#include <sstream>

namespace gifsnug::fuzz {
namespace {

using std::chrono::milliseconds;

/// Large enough to be shrunk and to be shared among threads, and small enough to be quick.
constexpr std::uint32_t most_side = 64;
constexpr std::uint32_t most_frames = 12;
constexpr std::uint32_t most_painted_pixels = 1 << 14;

/// Gives zeros once the bytes have run out.
class Dice {
 public:
  explicit Dice(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  std::uint8_t byte() { return used_++ < bytes_.size() ? bytes_[used_ - 1] : 0; }
  std::uint32_t from_to(std::uint32_t least, std::uint32_t most) {
    return least + byte() % (most - least + 1);
  }
  /// Never for a zero.
  bool one_in(unsigned chances) { return byte() >= 256 - 256 / chances; }
  template <class Value>
  Value pick(std::initializer_list<Value> values) {
    return values.begin()[byte() % values.size()];
  }
  Color color() { return {byte(), byte(), byte()}; }

  [[nodiscard]] std::size_t used() const { return used_; }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t used_ = 0;
};

Rect draw_rect(Dice& dice, std::uint32_t width, std::uint32_t height) {
  const std::uint32_t x = dice.from_to(0, width - 1);
  const std::uint32_t y = dice.from_to(0, height - 1);
  return {x, y, dice.from_to(1, width - x), dice.from_to(1, height - y)};
}

void paint(Dice& dice, const Rect& rect, Image& image) {
  enum Brush { flat, stripes, blocks, gradient, grain, noise, veil, eraser };
  const auto brush = static_cast<Brush>(dice.from_to(flat, eraser));
  const Color color = dice.color();
  std::minstd_rand random(dice.byte() + 1U);
  const auto value = [&](unsigned base, unsigned x, unsigned y) -> std::uint8_t {
    switch (brush) {
      case stripes:
        return (x + y) % 5 == 0 ? ~base : base;
      case blocks:
        return base * (1 + (x / 4 * 3 + y / 4) % 4);
      case gradient:
        return base + x * (base % 4) + y * (base % 3);
      case grain:
        return base / 2 + x + random() % 8;
      case noise:
        return random() >> 8;
      default:
        return base;
    }
  };
  for (std::uint32_t y = rect.y; y < rect.y + rect.height; ++y) {
    for (std::uint32_t x = rect.x; x < rect.x + rect.width; ++x) {
      const std::uint8_t alpha = brush == eraser ? 0 : brush == veil ? x * 8 + y : 255;
      const std::array pixel{value(color.r, x, y), value(color.g, x, y), value(color.b, x, y),
                             alpha};
      std::copy(pixel.begin(), pixel.end(), &image.rgba[(std::size_t{y} * image.width + x) * 4]);
    }
  }
}

/// Each frame starts from the last, or from an earlier one, so that poses repeat.
std::vector<Frame> paint_frames(Dice dice) {
  const std::uint32_t width = dice.from_to(1, most_side);
  const std::uint32_t height = dice.from_to(1, most_side);
  const std::uint32_t count =
      std::min(dice.from_to(1, most_frames), most_painted_pixels / (width * height));
  const bool has_timing = !dice.one_in(4);
  Frame frame{{width, height, Bytes(std::size_t{width} * height * 4)}};
  paint(dice, {0, 0, width, height}, frame.image);
  std::vector<Frame> frames;
  for (std::uint32_t i = 0; i < count; ++i) {
    if (dice.one_in(4) && i > 0) frame = frames[dice.from_to(0, i - 1)];
    for (std::uint32_t strokes = dice.from_to(0, 2); strokes > 0; --strokes)
      paint(dice, draw_rect(dice, width, height), frame.image);
    if (has_timing) frame.duration = milliseconds(dice.pick({40, 40, 100, 20, 33, 17, 8, 1000}));
    frames.push_back(frame);
  }
  return frames;
}

class HeldFrames final : public FrameSource {
 public:
  explicit HeldFrames(const std::vector<Frame>& frames) : frames_(frames) {}

  bool next(Frame& frame) override {
    if (given_ == frames_.size()) return false;
    frame = frames_[given_++];
    return true;
  }
  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return frames_.size(); }

 private:
  const std::vector<Frame>& frames_;
  std::size_t given_ = 0;
};

/// Every value is drawn whether or not it is used, so that each byte keeps its meaning.
class Drawing {
 public:
  Drawing(std::span<const std::uint8_t> bytes, Request& request)
      : dice_(bytes), request_(request) {}

  void draw(std::uint32_t width, std::uint32_t height) {
    const bool as_gif = dice_.one_in(2);
    request_.optimize = !dice_.one_in(4) && (as_gif || !request_.gif.empty());
    if (as_gif && request_.gif.empty()) store_as_gif();
    text_ << (request_.optimize ? "optimize" : "encode") << " of " << width << "x" << height
          << (request_.gif.empty() ? " frames" : " GIF");
    draw_options(request_.encode);
    draw_times(request_.edits);
    draw_shape(request_.edits, width, height);
    draw_limits();
    if (dice_.used() > option_bytes) std::abort();
    request_.description = text_.str();
  }

 private:
  /// Whether to use the option `name`, which then goes into the description with its `values`.
  template <class... Values>
  bool sometimes(unsigned one_in, const char* name, const Values&... values) {
    if (!dice_.one_in(one_in)) return false;
    text_ << ", " << name;
    ((text_ << ' ' << +values), ...);
    return true;
  }

  template <class Field, class Value>
  void set(unsigned one_in, const char* name, Field& field, Value value) {
    if (sometimes(one_in, name, value)) field = value;
  }

  template <class Field>
  void set_time(unsigned one_in, const char* name, Field& field, int value) {
    if (sometimes(one_in, name, value)) field = milliseconds(value);
  }

  template <class Field>
  void set_enum(unsigned one_in, const char* name, std::optional<Field>& field, Field last) {
    const std::uint32_t value = dice_.from_to(0, static_cast<std::uint32_t>(last));
    if (sometimes(one_in, name, value)) field = static_cast<Field>(value);
  }

  void set_box(unsigned one_in, const char* name, std::optional<Transform::Box>& field,
               std::uint32_t least) {
    const Transform::Box box{dice_.from_to(least, 80), dice_.from_to(least, 80)};
    if (sometimes(one_in, name, box.width, box.height)) field = box;
  }

  void store_as_gif() {
    Bytes gif;
    const auto sink = [&](auto bytes) { gif.insert(gif.end(), bytes.begin(), bytes.end()); };
    encode(*request_.open(), sink, {.effort = 1, .threads = 1});
    request_.gif = std::move(gif);
  }

  void draw_options(EncodeOptions& options) {
    options.threads = 1;
    set(3, "lossy", options.lossy, dice_.pick({0., 1., 4., 10., 17.5, 30., 80., 442.}));
    set(5, "quality", options.quality, dice_.from_to(1, 100));
    set(2, "effort", options.effort, dice_.pick({1, 1, 2, 3, 4, 6, 7, 9}));
    set(8, "deferred_clear", options.deferred_clear, true);
    set(5, "colors", options.colors, dice_.pick({2, 3, 4, 7, 16, 32, 64, 255}));
    const std::uint32_t palette_size = dice_.from_to(1, 20);
    if (sometimes(16, "palette of", palette_size)) {
      for (unsigned i = 0; i < palette_size; ++i)
        options.palette.push_back(
            {std::uint8_t(i * 85), std::uint8_t(i * 51), std::uint8_t(i * 15)});
    }
    set_enum(6, "dither", options.dither, Dither::ordered);
    set(16, "alpha threshold", options.alpha.threshold, dice_.pick<std::uint8_t>({0, 1, 64, 255}));
    const Color matte = dice_.color();
    if (sometimes(16, "matte", matte.r, matte.g, matte.b)) options.alpha.matte = matte;
    set(16, "alpha dither", options.alpha.dither, true);
    set(16, "interlace", options.interlace, true);
    set(16, "plays", options.plays, dice_.pick({0U, 1U, 2U, 65536U}));
    const std::uint32_t length = dice_.from_to(1, 256) * 3;
    if (sometimes(16, "comment of", length)) options.metadata.comments = {std::string(length, 'c')};
    set(8, "strip", request_.strip, true);
  }

  void draw_times(Transform& edits) {
    set_time(20, "start", edits.start, dice_.pick({0, 10, 40, 95, 200}));
    set_time(20, "end", edits.end, dice_.pick({15, 80, 130, 400, 9000}));
    const int first = dice_.pick({10, 20, 25, 70, 700'000});
    const int rest = dice_.pick({10, 20, 25, 70});
    if (sometimes(20, "delays", first, rest))
      edits.delays = {milliseconds(first), milliseconds(rest)};
    set(12, "speed", edits.speed, dice_.pick({0.01, 0.5, 0.9, 1.5, 2., 8.}));
    set(10, "fps", edits.fps, dice_.pick({0.5, 5., 12.5, 30000. / 1001, 50., 60., 120.}));
    set(12, "every", edits.every, dice_.from_to(2, 5));
    set(20, "reverse", edits.reverse, true);
    set(20, "bounce", edits.bounce, true);
    set_time(16, "hold_first", edits.hold_first, dice_.pick({5, 30, 500}));
    set_time(16, "hold_last", edits.hold_last, dice_.pick({5, 30, 500, 700'000}));
  }

  void draw_shape(Transform& edits, std::uint32_t width, std::uint32_t height) {
    const Rect crop = draw_rect(dice_, width, height);
    if (sometimes(16, "crop", crop.x, crop.y, crop.width, crop.height)) edits.crop = crop;
    set(12, "rotate", edits.rotate, dice_.pick({90, 180, 270}));
    const bool is_vertical = dice_.one_in(2);
    if (sometimes(16, "flip", is_vertical))
      edits.flip = is_vertical ? Transform::Flip::vertical : Transform::Flip::horizontal;
    set(12, "width", edits.width, dice_.from_to(1, most_side));
    set(24, "height", edits.height, dice_.from_to(1, most_side));
    set(16, "width_scale", edits.width_scale, dice_.pick({0.25, 0.5, 0.85, 2.}));
    set_box(20, "fit", edits.fit, 1);
    set_box(12, "pad", edits.pad, 32);
    set_enum(8, "resample", edits.resample, Transform::Resample::nearest);
  }

  void draw_limits() {
    set(3, "size share", request_.size_share, dice_.pick({0., .1, .2, .35, .5, .7, .95, 1., 1.5}));
    if (request_.size_share) {
      set(2, "shrink", request_.shrink, true);
    } else {
      dice_.byte();
    }
    set(32, "max_frame_pixels", request_.limits.max_frame_pixels, dice_.from_to(1, 256) * 16);
    set(32, "max_frames", request_.limits.max_frames, dice_.from_to(1, most_frames));
    const std::uint32_t fault = dice_.from_to(0, 3);
    request_.is_invalid = sometimes(64, "invalid", fault);
    if (!request_.is_invalid) return;
    if (fault == 0) request_.encode.lossy = -1;
    if (fault == 1) request_.encode.quality = 101;
    if (fault == 2) request_.encode.colors = 1;
    if (fault == 3) request_.edits.every = 0;
  }

  Dice dice_;
  Request& request_;
  std::ostringstream text_;
};

/// Nothing if the GIF is broken, empty or too large to be quick.
std::optional<Rect> canvas_of(const Bytes& gif) {
  try {
    Decoder decoder(gif, {{.max_frame_pixels = most_side * most_side,
                           .max_total_pixels = most_painted_pixels,
                           .max_frames = 64}});
    while (decoder.next() != nullptr) {
    }
    const GifInfo& info = decoder.info();
    // Resizing a longer side in proportion would take too long.
    if (info.frames == 0 || std::max(info.width, info.height) > most_side) return std::nullopt;
    return Rect{0, 0, info.width, info.height};
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::unique_ptr<FrameSource> Request::open() const {
  if (gif.empty()) return std::make_unique<HeldFrames>(frames);
  return std::make_unique<Decoder>(gif);
}

std::optional<Request> draw_request(std::span<const std::uint8_t> bytes) {
  const auto options = bytes.first(std::min(bytes.size(), option_bytes));
  const auto content = bytes.subspan(options.size());
  constexpr std::string_view signature = "GIF8";
  Request request;
  std::optional<Rect> canvas;
  if (content.size() >= signature.size() &&
      std::equal(signature.begin(), signature.end(), content.begin())) {
    request.gif.assign(content.begin(), content.end());
    canvas = canvas_of(request.gif);
  } else {
    request.frames = paint_frames(Dice(content));
    canvas = {0, 0, request.frames[0].image.width, request.frames[0].image.height};
  }
  if (!canvas) return std::nullopt;
  Drawing(options, request).draw(canvas->width, canvas->height);
  return request;
}

}  // namespace gifsnug::fuzz

#include "codec/support.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "codec/reference_codec.hpp"

namespace gifsnug::test {

Palette Random::palette(unsigned size) {
  // Colours that lie close together give the lossy parser something to confuse.
  const unsigned spread = one_in(2) ? 255 : 40;
  Palette colors(size);
  const auto channel = [&] { return static_cast<std::uint8_t>(between(0, spread)); };
  for (Color& color : colors) color = {channel(), channel(), channel()};
  return colors;
}

Bytes Random::symbols(std::size_t count, unsigned alphabet) {
  const unsigned calm = between(1, 40);
  Bytes out;
  while (out.size() < count) {
    const unsigned length = between(1, calm);
    if (one_in(3) && out.size() > length) {
      const std::size_t from = between(0, out.size() - length);
      for (unsigned i = 0; i < length; ++i) out.push_back(out[from + i]);
    } else {
      out.insert(out.end(), one_in(2) ? length : 1, between(0, alphabet - 1));
    }
  }
  out.resize(count);
  return out;
}

Image filled(unsigned width, unsigned height, Rgba color) {
  Image image{width, height, Bytes(std::size_t{4} * width * height)};
  fill(image, {0, 0, width, height}, color);
  return image;
}

void fill(Image& image, Rect rect, Rgba color) {
  for (unsigned y = rect.y; y < std::min(rect.y + rect.height, image.height); ++y) {
    for (unsigned x = rect.x; x < std::min(rect.x + rect.width, image.width); ++x) {
      std::memcpy(&image.rgba[4 * (y * image.width + x)], color.data(), 4);
    }
  }
}

Rgba pixel_at(const Image& image, unsigned x, unsigned y) {
  Rgba color;
  std::memcpy(color.data(), &image.rgba.at(4 * (y * image.width + x)), 4);
  return color;
}

Image photo_like(unsigned width, unsigned height, unsigned seed) {
  Random random(seed);
  Image image = filled(width, height, white);
  for (unsigned i = 0; i < width * height; ++i) {
    const unsigned x = 160 * (i % width) / width;
    const unsigned y = 160 * (i / width) / height;
    const unsigned grain = random.between(0, 14);
    image.rgba[4 * i] = 20 + x + grain;
    image.rgba[4 * i + 1] = 30 + y + grain;
    image.rgba[4 * i + 2] = 40 + (x + y) / 2 + grain + random.between(0, 4);
  }
  return image;
}

Image few_colors(Random& random, unsigned width, unsigned height, unsigned colors, bool holes) {
  const Palette palette = random.palette(colors);
  Image image{width, height};
  for (const std::uint8_t index : random.symbols(std::size_t{width} * height, colors)) {
    const Color c = palette[index];
    const Rgba color = holes && index == 0 ? clear : Rgba{c.r, c.g, c.b, 255};
    image.rgba.insert(image.rgba.end(), color.begin(), color.end());
  }
  return image;
}

double worst_distance(const Image& a, const Image& b) {
  REQUIRE(a.rgba.size() == b.rgba.size());
  int worst = 0;
  for (std::size_t i = 0; i < a.rgba.size(); i += 4) {
    if (a.rgba[i + 3] != b.rgba[i + 3]) return std::numeric_limits<double>::infinity();
    int squared = 0;
    for (std::size_t k = i; k < i + 3; ++k)
      squared += (a.rgba[k] - b.rgba[k]) * (a.rgba[k] - b.rgba[k]);
    if (a.rgba[i + 3] != 0) worst = std::max(worst, squared);
  }
  return std::sqrt(worst);
}

namespace {

void draw(const RawFrame& raw, Image& canvas) {
  for (unsigned i = 0; i < raw.indices.size(); ++i) {
    if (raw.indices[i] == raw.transparent) continue;
    const Color c = raw.palette.at(raw.indices[i]);
    fill(canvas, {raw.rect.x + i % raw.rect.width, raw.rect.y + i / raw.rect.width, 1, 1},
         {c.r, c.g, c.b, 255});
  }
}

}  // namespace

Bytes random_gif(Random& random) {
  const unsigned width = random.between(1, 48);
  const unsigned height = random.between(1, 40);
  const auto some_palette = [&] {
    return random.palette(random.one_in(2) ? 256 : 1U << random.between(1, 7));
  };
  const Palette global = some_palette();
  std::vector<RawFrame> frames(random.between(1, 14));
  for (RawFrame& frame : frames) {
    frame.rect = {0, 0, width, height};
    if (!random.one_in(4)) {
      frame.rect.width = random.between(1, width);
      frame.rect.height = random.between(1, height);
      frame.rect.x = random.between(0, width - frame.rect.width);
      frame.rect.y = random.between(0, height - frame.rect.height);
    }
    if (random.one_in(2)) frame.palette = some_palette();
    const auto colors =
        static_cast<unsigned>((frame.palette.empty() ? global : frame.palette).size());
    frame.indices = random.symbols(std::size_t{frame.rect.width} * frame.rect.height, colors);
    if (random.one_in(2)) {
      // Every colour, which leaves no index to spare.
      for (std::size_t i = 0; i < frame.indices.size(); ++i) frame.indices[i] = i % colors;
    }
    if (random.one_in(2)) frame.transparent = frame.indices[0];
    if (&frame != frames.data() && random.one_in(6)) frame = (&frame)[-1];
    frame.disposal = random.one_in(2) ? 1 : static_cast<int>(random.between(0, 7));
    frame.delay = static_cast<int>(random.between(0, 12));
    frame.interlaced = random.one_in(5);
  }
  return build_gif(width, height, global, frames);
}

Duration Played::total() const {
  Duration sum{};
  for (const Frame& frame : frames) sum += frame.duration;
  return sum;
}

const Image& Played::at(Duration time) const {
  for (const Frame& frame : frames) {
    if (time < frame.duration) return frame.image;
    time -= frame.duration;
  }
  return frames.back().image;
}

Played play(const Bytes& gif) {
  StoredGif stored = read_stored_gif(gif);
  Played played{.frames = {}, .raw = std::move(stored.frames), .loop_count = stored.loop_count};
  Image canvas = filled(stored.width, stored.height, clear);
  for (const RawFrame& raw : played.raw) {
    const Image before = canvas;
    draw(raw, canvas);
    played.frames.push_back({canvas, raw.delay < 2 ? 100ms : raw.delay * 10ms});
    if (raw.disposal == 2) fill(canvas, raw.rect, clear);
    if (raw.disposal == 3 || raw.disposal == 4) canvas = before;
  }
  return played;
}

double worst_over_time(const std::vector<Frame>& source, const Played& played) {
  double worst = 0;
  Duration start{};
  for (const Frame& frame : source) {
    worst = std::max(worst, worst_distance(frame.image, played.at(start + frame.duration / 2)));
    start += frame.duration;
  }
  return worst;
}

double worst_at_any_tick(const std::vector<Frame>& source, const Played& played) {
  double worst = 0;
  Duration time = 5ms;
  Duration end{};
  for (const Frame& frame : source) {
    const Image* last = nullptr;
    for (end += frame.duration; time < end; time += 10ms) {
      const Image* const shown = &played.at(time);
      if (std::exchange(last, shown) != shown)
        worst = std::max(worst, worst_distance(frame.image, *shown));
    }
  }
  return worst;
}

std::vector<Frame> pan(unsigned width, unsigned height, unsigned count) {
  const Image scene = photo_like(width + count, height);
  std::vector<Frame> frames;
  for (unsigned x = 0; x < count; ++x) {
    frames.push_back(
        drained(*transform(std::make_unique<FrameList>(std::vector<Frame>{{scene, 40ms}}),
                           {.crop = Rect{x, 0, width, height}}))[0]);
  }
  return frames;
}

std::vector<Frame> drained(FrameSource& source) {
  std::vector<Frame> frames;
  for (Frame frame; source.next(frame);) frames.push_back(frame);
  return frames;
}

EncodedGif encode_frames(const std::vector<Frame>& frames, const EncodeOptions& options) {
  EncodedGif gif;
  FrameList list(frames);
  gif.report = encode(
      list, [&](auto bytes) { gif.bytes.insert(gif.bytes.end(), bytes.begin(), bytes.end()); },
      options);
  return gif;
}

std::vector<Frame> decode_frames(const Bytes& gif, const DecodeOptions& options) {
  std::vector<Frame> frames;
  Decoder decoder(gif, options);
  while (const Frame* const frame = decoder.next()) frames.push_back(*frame);
  return frames;
}

}  // namespace gifsnug::test

#include "samples.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace released {
namespace {

void append(Bytes& to, const Bytes& more) {
  for (const std::uint8_t byte : more) to.push_back(byte);
}

/// Codes stay 9 bits wide, because each index follows a clear.
void append_indices(Bytes& gif, const Bytes& indices) {
  constexpr unsigned clear_code = 256;
  constexpr unsigned end_code = 257;
  Bytes packed;
  std::size_t bits = 0;
  const auto put = [&](unsigned code) {
    for (int bit = 0; bit < 9; ++bit, ++bits) {
      if (bits % 8 == 0) packed.push_back(0);
      packed.back() |= (code >> bit & 1) << bits % 8;
    }
  };
  for (const std::uint8_t index : indices) {
    put(clear_code);
    put(index);
  }
  put(end_code);
  gif.push_back(8);
  for (std::size_t i = 0; i < packed.size(); ++i) {
    if (i % 255 == 0) gif.push_back(std::min<std::size_t>(255, packed.size() - i));
    gif.push_back(packed[i]);
  }
  gif.push_back(0);
}

}  // namespace

Bytes bytes_of(std::string_view text) { return {text.begin(), text.end()}; }

Image picture(std::uint32_t width, std::string_view letters) {
  Image image{width, static_cast<std::uint32_t>(letters.size() / width)};
  for (const char letter : letters) {
    for (const char channel : {'r', 'g', 'b'}) {
      image.rgba.push_back(letter == channel || letter == 'w' ? 255 : 0);
    }
    image.rgba.push_back(letter == '.' ? 0 : 255);
  }
  return image;
}

Image photo() {
  Image image{48, 32};
  std::uint32_t noise = 1;
  for (unsigned i = 0; i < 48 * 32; ++i) {
    noise = noise * 1664525 + 1013904223;
    for (const unsigned value : {i % 48 * 3, i / 48 * 4, 80 + (noise >> 28), 255U}) {
      image.rgba.push_back(value);
    }
  }
  return image;
}

Image poster() {
  Image image{256, 256};
  for (unsigned i = 0; i < 256 * 256; ++i) {
    for (const unsigned value : {i % 256 / 16 * 16, i / 4096 * 16, 0U, 255U})
      image.rgba.push_back(value);
  }
  return image;
}

std::vector<Frame> clip() {
  return {{picture(4, "rgbwrrrr"), 50ms},
          {picture(4, "rgbwrgrr"), 100ms},
          {picture(4, "rgbbr..w"), 200ms}};
}

Bytes clip_gif() {
  Bytes gif = bytes_of("GIF89a");
  append(gif, {4, 0, 2, 0, 0x81, 2, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255});
  append(gif, bytes_of("\x21\xFF\x0BNETSCAPE2.0"));
  append(gif, {3, 1, 2, 0, 0});
  append(gif, {0x21, 0xFE, 5, 'h', 'e', 'l', 'l', 'o', 0, 0x21, 0x99, 3, 'a', 'b', 'c', 0});
  append(gif, {0x21, 0xF9, 4, 1 << 2, 5, 0, 0, 0, 0x2C, 0, 0, 0, 0, 4, 0, 2, 0, 0});
  append_indices(gif, {0, 1, 2, 3, 0, 0, 0, 0});
  append(gif, {0x21, 0xF9, 4, 2 << 2 | 1, 0, 0, 3, 0, 0x2C, 1, 0, 1, 0, 2, 0, 1, 0, 0});
  append_indices(gif, {1, 3});
  append(gif, {0x21, 0xF9, 4, 3 << 2, 20, 0, 0, 0, 0x2C, 3, 0, 0, 0, 1, 0, 2, 0, 0xC0});
  append(gif, {255, 255, 255, 0, 0, 255});
  append_indices(gif, {1, 0});
  gif.push_back(0x3B);
  return gif;
}

Bytes damaged_gif() {
  Bytes gif = clip_gif();
  gif.pop_back();
  return gif;
}

Bytes many_colors_gif() {
  Bytes gif = bytes_of("GIF89a");
  append(gif, {32, 0, 16, 0, 0, 0, 0});
  for (const std::uint8_t left : Bytes{0, 16}) {
    append(gif, {0x21, 0xF9, 4, 1 << 2, 10, 0, 0, 0, 0x2C, left, 0, 0, 0, 16, 0, 16, 0, 0x87});
    Bytes indices;
    for (int index = 0; index < 256; ++index) {
      indices.push_back(index);
      append(gif, {indices.back(), left, 0});
    }
    append_indices(gif, indices);
  }
  gif.push_back(0x3B);
  return gif;
}

std::vector<Frame> frames_of(FrameSource& source) {
  std::vector<Frame> frames;
  for (Frame frame; source.next(frame);) frames.push_back(frame);
  return frames;
}

std::vector<Frame> frames_of(const Bytes& gif) {
  Decoder decoder(gif, {.strict = true});
  return frames_of(decoder);
}

bool same(const std::vector<Frame>& a, const std::vector<Frame>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Frame& x, const Frame& y) {
    return x.image.width == y.image.width && x.image.rgba == y.image.rgba &&
           x.duration == y.duration;
  });
}

double worst_distance(const Image& a, const Image& b) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (a.width != b.width || a.rgba.size() != b.rgba.size()) return infinity;
  int worst = 0;
  for (std::size_t i = 0; i < a.rgba.size(); i += 4) {
    if (a.rgba[i + 3] != b.rgba[i + 3]) return infinity;
    int squared = 0;
    for (std::size_t k = i; k < i + 3; ++k) {
      squared += (a.rgba[k] - b.rgba[k]) * (a.rgba[k] - b.rgba[k]);
    }
    worst = std::max(worst, squared);
  }
  return std::sqrt(worst);
}

std::size_t count_colors(const Image& image) {
  std::set<int> colors;
  for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
    colors.insert(image.rgba[i] << 16 | image.rgba[i + 1] << 8 | image.rgba[i + 2]);
  }
  return colors.size();
}

ByteSource source_of(const Bytes& bytes) {
  return [bytes, at = std::size_t{0}](std::span<std::uint8_t> buffer) mutable {
    const std::size_t count = std::min({buffer.size(), bytes.size() - at, std::size_t{3}});
    std::copy_n(bytes.data() + at, count, buffer.data());
    at += count;
    return count;
  };
}

ByteSink sink_into(Bytes& bytes) {
  return [&bytes](std::span<const std::uint8_t> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
}

}  // namespace released

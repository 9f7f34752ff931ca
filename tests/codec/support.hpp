// Pictures to test with, a GIF builder, and playback that uses none of our decoder.
#pragma once

#include <doctest/doctest.h>

#include <array>
#include <chrono>
#include <gifsnug/gifsnug.hpp>
#include <random>
#include <string>
#include <vector>

#include "error_of.hpp"
#include "frame_list.hpp"

namespace gifsnug::test {

using namespace std::chrono_literals;
using Rgba = std::array<std::uint8_t, 4>;

inline constexpr Rgba clear{0, 0, 0, 0};
inline constexpr Rgba white{255, 255, 255, 255};
inline constexpr Rgba scarlet{255, 0, 0, 255};

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  /// Both ends included.
  unsigned between(unsigned low, unsigned high) { return low + engine_() % (high - low + 1); }
  bool one_in(unsigned n) { return engine_() % n == 0; }
  std::uint8_t byte() { return static_cast<std::uint8_t>(engine_()); }
  Palette palette(unsigned size);
  /// Runs, repeats and noise, so that phrases of all lengths occur.
  Bytes symbols(std::size_t count, unsigned alphabet);

 private:
  std::mt19937 engine_;
};

Image filled(unsigned width, unsigned height, Rgba color);
void fill(Image& image, Rect rect, Rgba color);
Rgba pixel_at(const Image& image, unsigned x, unsigned y);
/// Smooth and noisy, with many colours.
Image photo_like(unsigned width, unsigned height, unsigned seed = 1);
/// Frames of 40 ms that move along such a picture.
std::vector<Frame> pan(unsigned width, unsigned height, unsigned count);
/// With at most `colors` colours, of which transparency may be one.
Image few_colors(Random& random, unsigned width, unsigned height, unsigned colors, bool holes);

/// Infinite if a pixel is transparent on one side only.
double worst_distance(const Image& a, const Image& b);

struct RawFrame {
  Rect rect{};
  Bytes indices{};
  Palette palette{};
  int transparent = -1;
  int disposal = 0;
  int delay = 10;
  bool interlaced = false;
};

/// Written by the reference codec. Palettes must have a power of two of colours.
Bytes build_gif(unsigned width, unsigned height, const Palette& global,
                const std::vector<RawFrame>& frames);
/// Any disposal, transparency and local palettes, so that the canvas may pass 256 colours.
Bytes random_gif(Random& random);

struct Played {
  /// With durations as a browser plays them.
  std::vector<Frame> frames;
  std::vector<RawFrame> raw;
  /// The count in the loop block, or -1.
  int loop_count = -1;

  [[nodiscard]] Duration total() const;
  [[nodiscard]] const Image& at(Duration time) const;
};

/// Decoded by the reference codec, and composited here.
Played play(const Bytes& gif);

/// The worst distance of what shows in the middle of each source frame.
double worst_over_time(const std::vector<Frame>& source, const Played& played);
/// The same at every hundredth of a second.
double worst_at_any_tick(const std::vector<Frame>& source, const Played& played);

std::vector<Frame> drained(FrameSource& source);
EncodedGif encode_frames(const std::vector<Frame>& frames, const EncodeOptions& options = {});
std::vector<Frame> decode_frames(const Bytes& gif, const DecodeOptions& options = {});

}  // namespace gifsnug::test

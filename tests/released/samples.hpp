// Inputs whose content is known without asking gifsnug, and the measures to judge results by.
#pragma once

#include <doctest/doctest.h>

#include <chrono>
#include <gifsnug/gifsnug.hpp>
#include <string_view>
#include <utility>
#include <vector>

// Outside namespace gifsnug, as a caller's code is.
namespace released {

using namespace gifsnug;
using namespace std::chrono_literals;

inline constexpr Color red{255, 0, 0};
inline constexpr Color green{0, 255, 0};
inline constexpr Color blue{0, 0, 255};
inline constexpr Color white{255, 255, 255};

Bytes bytes_of(std::string_view text);

/// A pixel for each letter: r, g, b, w, or "." for a transparent one.
Image picture(std::uint32_t width, std::string_view letters);
/// 48 × 32, with far more than 256 colours, which a bound of 24 can cover.
Image photo();
/// 256 × 256. LZW needs over 300 bytes for so many pixels even if they are all alike, so only a
/// smaller picture fits into `tiny_budget`.
Image poster();
inline constexpr std::uint64_t tiny_budget = 300;
/// Three frames of 4 × 2, for 50, 100 and 200 ms.
std::vector<Frame> clip();

/// A GIF89a of clip() that plays 3 times and stores every pixel after a clear code. Its global
/// palette is red, green, blue, white, with background 2. It has the comment "hello", and an
/// extension 0x99 that holds "abc".
///
/// | Frame | Rectangle  | Disposal | Also                                                   |
/// | 1     | 4×2 at 0,0 | keep     |                                                        |
/// | 2     | 2×1 at 1,1 | clear    | delay 0, transparent index 3                           |
/// | 3     | 1×2 at 3,0 | previous | interlaced, with the local palette white, blue         |
Bytes clip_gif();
/// clip_gif() without its trailer, which browsers tolerate.
Bytes damaged_gif();
/// Two frames of 256 colours each, side by side, so that the canvas gathers 512.
Bytes many_colors_gif();

std::vector<Frame> frames_of(FrameSource& source);
std::vector<Frame> frames_of(const Bytes& gif);
bool same(const std::vector<Frame>& a, const std::vector<Frame>& b);
/// Infinite if the sizes or the transparent pixels differ.
double worst_distance(const Image& a, const Image& b);
std::size_t count_colors(const Image& image);

/// Gives three bytes at a time.
ByteSource source_of(const Bytes& bytes);
ByteSink sink_into(Bytes& bytes);

/// The least that a caller has to write: it overrides only next().
class OwnSource : public FrameSource {
 public:
  explicit OwnSource(std::vector<Frame> frames) : frames_(std::move(frames)) {}

  bool next(Frame& frame) override {
    if (next_ == frames_.size()) return false;
    // Field by field, so that any field which a later release adds keeps what it held.
    frame.image = frames_[next_].image;
    frame.duration = frames_[next_++].duration;
    return true;
  }

 private:
  std::vector<Frame> frames_;
  std::size_t next_ = 0;
};

template <typename Work>
bool throws(ErrorCode code, const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.code() == code;
  }
  return false;
}

}  // namespace released

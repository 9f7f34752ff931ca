// The colour work that runs on vectors, on the best instruction set that the processor has.
// Every instruction set gives the same results.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "base/pixel.hpp"
#include "color/tone.hpp"

namespace gifsnug {

/// Up to 256 tones, laid out for searching. The squared distance from t to colour c is
/// |t|² + |c|² - 2 c·t, and the first term is the same for every colour.
struct ToneTable {
  static constexpr std::size_t capacity = 256;

  /// The tones must be whole, and within max_coordinate.
  explicit ToneTable(const ToneArray& tones);

  std::size_t size;
  /// -2 c and |c|². Unused places are too far away to be found.
  alignas(64) std::array<std::array<float, capacity>, 3> slopes{};
  alignas(64) std::array<float, capacity> offsets{};
};

/// Fills the start of `tones`. Alpha is ignored.
void to_tones(const ToneSpace& space, std::span<const Pixel> pixels, ToneArray& tones);

/// For each of the first `count` tones, rounded and clamped to max_coordinate, the first of the
/// nearest colours and the squared distance to it. Both outputs need ToneArray::padding. It is
/// fastest where tones that are side by side are alike.
void find_nearest(const ToneTable& table, const ToneArray& tones, std::size_t count,
                  std::int32_t* indices, float* errors);

/// Writes the colours, in order, whose squared distance from `tone` is within `slack` of the
/// least, and returns their number. The slack shrinks until at most about `wanted` are left.
/// `indices` needs room for all the colours and ToneArray::padding.
std::size_t find_near(const ToneTable& table, Tone tone, float slack, std::size_t wanted,
                      std::int32_t* indices);

}  // namespace gifsnug

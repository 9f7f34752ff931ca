// Nearest-colour search, with the buffers that the kernels need.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "color/kernels.hpp"

namespace gifsnug {

inline ToneArray tones_of(const ToneSpace& space, std::span<const Pixel> pixels) {
  ToneArray tones(pixels.size());
  to_tones(space, pixels, tones);
  return tones;
}

/// The first of the colours that are nearest to one tone.
inline int nearest_color(const ToneTable& table, Tone tone) {
  std::array<std::int32_t, ToneTable::capacity + ToneArray::padding> nearest;
  find_near(table, tone, 0, ToneTable::capacity, nearest.data());
  return nearest[0];
}

/// For each tone, the nearest colour and the squared distance to it.
struct Nearest {
  explicit Nearest(std::size_t capacity)
      : indices(capacity + ToneArray::padding), errors(capacity + ToneArray::padding) {}
  Nearest(const ToneTable& table, const ToneArray& tones) : Nearest(tones.size()) {
    find(table, tones, tones.size());
  }

  void find(const ToneTable& table, const ToneArray& tones, std::size_t count) {
    find_nearest(table, tones, count, indices.data(), errors.data());
  }

  std::vector<std::int32_t> indices;
  std::vector<float> errors;
};

}  // namespace gifsnug

// As many distinct pixels as one palette holds, each with its index.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/pixel.hpp"

namespace gifsnug {

class ColorSet {
 public:
  static constexpr std::size_t capacity = 256;

  ColorSet() = default;
  /// `colors` may repeat; indices then count the distinct ones.
  explicit ColorSet(std::span<const Pixel> colors) {
    for (const Pixel color : colors) insert(color);
  }

  /// All the colours of `pixels`, or nothing if there are too many.
  static std::optional<ColorSet> of(std::span<const Pixel> pixels) {
    ColorSet set;
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      if ((i == 0 || pixels[i] != pixels[i - 1]) && !set.insert(pixels[i])) return std::nullopt;
    }
    return set;
  }

  /// False if `pixel` is new and there is no room for it.
  bool insert(Pixel pixel) {
    const std::size_t slot = slot_of(pixel);
    if (places_[slot] != 0) return true;
    if (colors_.size() == capacity) return false;
    colors_.push_back(pixel);
    keys_[slot] = pixel;
    places_[slot] = static_cast<std::uint16_t>(colors_.size());
    return true;
  }

  /// The index, or -1.
  [[nodiscard]] int find(Pixel pixel) const { return places_[slot_of(pixel)] - 1; }
  [[nodiscard]] bool contains(Pixel pixel) const { return find(pixel) >= 0; }
  [[nodiscard]] std::size_t size() const { return colors_.size(); }
  /// In the order of their first insertion.
  [[nodiscard]] const std::vector<Pixel>& colors() const { return colors_; }

 private:
  /// An eighth full at most, so that look-ups seldom take a second step.
  static constexpr unsigned slot_bits = 11;

  [[nodiscard]] std::size_t slot_of(Pixel pixel) const {
    std::size_t slot = hash_bits(pixel, slot_bits);
    while (keys_[slot] != pixel && places_[slot] != 0) slot = (slot + 1) % keys_.size();
    return slot;
  }

  std::array<Pixel, 1U << slot_bits> keys_{};
  /// Index + 1, or 0 for a free slot.
  std::array<std::uint16_t, 1U << slot_bits> places_{};
  std::vector<Pixel> colors_;
};

}  // namespace gifsnug

// The colours of a picture, weighted by how much they matter.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/pixel.hpp"

namespace gifsnug {

struct WeightedColors {
  std::vector<Pixel> colors;
  std::vector<float> weights;
  /// The same colours with like ones side by side, which find_nearest() searches much faster.
  std::vector<Pixel> sorted;
  /// Where each of `colors` is in `sorted`.
  std::vector<std::uint16_t> places;
};

/// Counts colours exactly until there are too many, and then pools neighbours.
class Histogram {
 public:
  explicit Histogram(std::size_t max_bins);

  /// `pixel` is opaque and `weight` positive.
  void add(Pixel pixel, float weight) {
    Bin& bin = bin_of(pixel & mask_);
    bin.add(pixel, weight);
    if (bins_.size() > max_bins_) coarsen();
  }

  /// One colour for each bin: the one that dominates it, or else its mean.
  [[nodiscard]] WeightedColors colors() const;

 private:
  struct Bin {
    Pixel key;
    /// Boyer and Moore's majority vote, so that a flat area keeps its very colour.
    Pixel leader = 0;
    float lead = 0;
    /// The sums are of offsets from `key`, which floats hold well.
    float weight = 0;
    float red_sum = 0;
    float green_sum = 0;
    float blue_sum = 0;

    void vote(Pixel pixel, float votes) {
      lead += pixel == leader ? votes : -votes;
      leader = lead < 0 ? pixel : leader;
      lead = __builtin_fabsf(lead);
    }

    void add_to_sums(Pixel pixel, float amount) {
      const Pixel offset = pixel - key;
      weight += amount;
      red_sum += amount * static_cast<float>(red(offset));
      green_sum += amount * static_cast<float>(green(offset));
      blue_sum += amount * static_cast<float>(blue(offset));
    }

    void add(Pixel pixel, float amount) {
      vote(pixel, amount);
      add_to_sums(pixel, amount);
    }
  };

  Bin& bin_of(Pixel key) {
    std::size_t slot = hash_bits(key, slot_bits_);
    for (; slots_[slot] != 0; slot = (slot + 1) & (slots_.size() - 1)) {
      Bin& bin = bins_[slots_[slot] - 1];
      if (bin.key == key) return bin;
    }
    slots_[slot] = static_cast<std::uint16_t>(bins_.size() + 1);
    return bins_.emplace_back(Bin{key});
  }

  void coarsen();

  std::size_t max_bins_;
  unsigned slot_bits_;
  Pixel mask_ = ~Pixel{0};
  unsigned coarsenings_ = 0;
  /// Index + 1 into `bins_`, or 0.
  std::vector<std::uint16_t> slots_;
  std::vector<Bin> bins_;
};

}  // namespace gifsnug

#include "color/histogram.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

namespace gifsnug {

Histogram::Histogram(std::size_t max_bins)
    : max_bins_(std::min<std::size_t>(max_bins, std::numeric_limits<std::uint16_t>::max() - 1)),
      slot_bits_(static_cast<unsigned>(std::bit_width(max_bins_)) + 2),
      slots_(std::size_t{1} << slot_bits_) {
  bins_.reserve(max_bins_ + 1);
}

void Histogram::coarsen() {
  // One bit at a time, from the channel that the eye misses least: blue, red, green.
  constexpr std::array<unsigned, 3> channel_shifts{16, 0, 8};
  // Leaves room, so that the next few colours do not force another round.
  while (bins_.size() > max_bins_ * 2 / 3) {
    mask_ &= ~(Pixel{1} << (channel_shifts[coarsenings_ % 3] + coarsenings_ / 3));
    ++coarsenings_;
    const std::vector<Bin> fine = bins_;
    bins_.clear();
    std::fill(slots_.begin(), slots_.end(), 0);
    for (const Bin& old : fine) {
      Bin& bin = bin_of(old.key & mask_);
      bin.vote(old.leader, old.lead);
      bin.add_to_sums(old.key, old.weight);
      bin.red_sum += old.red_sum;
      bin.green_sum += old.green_sum;
      bin.blue_sum += old.blue_sum;
    }
  }
}

WeightedColors Histogram::colors() const {
  WeightedColors result;
  result.colors.reserve(bins_.size());
  result.weights.reserve(bins_.size());
  for (const Bin& bin : bins_) {
    const auto mean = [&](int base, float sum) {
      return static_cast<unsigned>(
          std::min(base + static_cast<int>(2 * sum / bin.weight + 1) / 2, 255));
    };
    result.colors.push_back(2 * bin.lead > bin.weight
                                ? bin.leader
                                : opaque_pixel(mean(red(bin.key), bin.red_sum),
                                               mean(green(bin.key), bin.green_sum),
                                               mean(blue(bin.key), bin.blue_sum)));
    result.weights.push_back(bin.weight);
  }
  return result;
}

}  // namespace gifsnug

#include "color/histogram.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>

namespace gifsnug {
namespace {

/// Colours are sorted by this many of each channel's top bits. More would cost more time in
/// counting than they save in searching.
constexpr unsigned sorted_bits = 5;

/// The place of a colour on the Z-order curve, which interleaves the channels' bits.
std::uint16_t z_order(Pixel color) {
  static constexpr auto spread = [] {
    std::array<std::uint16_t, 256> table{};
    for (unsigned level = 0; level < table.size(); ++level) {
      for (unsigned bit = 0; bit < sorted_bits; ++bit)
        table[level] |= (level >> (8 - sorted_bits + bit) & 1) << 3 * bit;
    }
    return table;
  }();
  return spread[green(color)] << 2 | spread[red(color)] << 1 | spread[blue(color)];
}

/// A counting sort.
void sort_by_likeness(WeightedColors& result) {
  const std::size_t count = result.colors.size();
  // About as many buckets as colours, so that a small histogram does not pay for all of them.
  const int dropped_bits = std::max<int>(
      0, static_cast<int>(3 * sorted_bits) - 1 - static_cast<int>(std::bit_width(count)));
  std::vector<std::uint16_t> starts((std::size_t{1} << (3 * sorted_bits - dropped_bits)) + 1);
  for (const Pixel color : result.colors) ++starts[(z_order(color) >> dropped_bits) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  result.sorted.resize(count);
  result.places.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    result.places[i] = starts[z_order(result.colors[i]) >> dropped_bits]++;
    result.sorted[result.places[i]] = result.colors[i];
  }
}

}  // namespace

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
  sort_by_likeness(result);
  return result;
}

}  // namespace gifsnug

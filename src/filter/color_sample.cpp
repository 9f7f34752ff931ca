#include "filter/color_sample.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace gifsnug::filter {
namespace {

/// Enough to meet the rarest main colour about ten times.
constexpr std::size_t most_samples = 4096;
/// A main colour has at least one in this many visible pixels; rarer ones are mostly antialiasing.
/// A picture with alpha needs fewer of those, since its one-bit outline is the coarser error.
constexpr std::size_t main_rarity_if_opaque = 400;
constexpr std::size_t main_rarity_with_alpha = 150;
/// Pixels outside this many of the commonest colours count as shading.
constexpr std::size_t flat_colors = 16;
/// A flat picture has shading in at most an eighth of its pixels, or in a third of those that are
/// not its background. Video in a GIF has it in more than half.
constexpr std::size_t shading_rarity = 8;
constexpr std::size_t foreground_shading_rarity = 3;
/// In a flat picture at least one pixel in this many equals those above and before it. That rules
/// out a photograph that is dithered to a few colours.
constexpr std::size_t repeat_rarity = 2;
/// Rounded corners clear less than one pixel in this many.
constexpr std::size_t clear_rarity = 16;

/// Counts, each with its colour. The commonest is first.
std::vector<std::pair<std::size_t, Pixel>> counts_of(std::vector<Pixel> colors) {
  std::sort(colors.begin(), colors.end());
  std::vector<std::pair<std::size_t, Pixel>> counts;
  for (const Pixel color : colors) {
    if (counts.empty() || counts.back().second != color) counts.emplace_back(0, color);
    ++counts.back().first;
  }
  std::sort(counts.begin(), counts.end(), std::greater<>());
  return counts;
}

}  // namespace

ColorSample sample_colors(const ImageView& image) {
  const std::size_t stride = (area(bounds(image)) + most_samples - 1) / most_samples;
  const std::size_t samples = area(bounds(image)) / stride;
  ColorSample sample;
  std::vector<Pixel> colors;
  std::size_t repeats = 0;
  std::size_t clear = 0;
  for (std::uint32_t i = 0; i < samples; ++i) {
    // The place within each stride varies, or the samples could all fall in a few columns.
    const std::size_t place = i * stride + (std::uint64_t{hash_bits(i, 32)} * stride >> 32);
    const std::size_t x = place % image.width;
    const std::size_t y = place / image.width;
    const Rgba pixel = rgba_at(image, x, y);
    colors.push_back(color_of(pixel));
    sample.has_alpha |= alpha_of(pixel) != 255;
    if (pixel == 0) ++clear;
    if ((x == 0 || pixel == rgba_at(image, x - 1, y)) &&
        (y == 0 || pixel == rgba_at(image, x, y - 1)))
      ++repeats;
  }

  const auto counts = counts_of(std::move(colors));
  const std::size_t main_rarity = sample.has_alpha ? main_rarity_with_alpha : main_rarity_if_opaque;
  std::size_t shading = 0;
  for (const auto& [count, color] : counts) {
    if (++sample.color_count > flat_colors) shading += count;
    if (color != transparent_pixel && count * main_rarity >= samples - clear)
      sample.main_colors.push_back(color);
  }
  const std::size_t foreground = samples - counts.front().first;
  sample.is_flat =
      repeats * repeat_rarity >= samples &&
      (shading * shading_rarity <= samples || shading * foreground_shading_rarity <= foreground);
  sample.has_clear_ground = clear * clear_rarity >= samples;
  return sample;
}

}  // namespace gifsnug::filter

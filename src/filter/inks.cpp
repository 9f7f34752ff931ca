// A pixel's leeway is how far its ink may be from the smooth blend. It grows with the contrast
// around the pixel, so a hard edge takes few shades while a faint line or a gradient keeps its own.
// Distances and contrasts are squared.
#include "filter/inks.hpp"

#include <algorithm>
#include <array>

namespace gifsnug::filter {
namespace {

/// Leeway is the contrast divided by this. The middle of an edge between two colours is then just
/// within reach of both, so pixel art gets hardly any blends.
constexpr int contrast_per_leeway = 4;
/// An outline loses so much to one-bit alpha that its colour matters less. With more leeway than
/// this gives, a thin dark rim would take the colour of what it surrounds.
constexpr int alpha_contrast_per_leeway = 12;
/// Leeway without any contrast, about ten levels in each channel. It absorbs the noise of
/// dithering.
constexpr int least_leeway = 300;
/// A source with more colours is antialiased or shaded, and gets less leeway in proportion.
constexpr int pixel_art_colors = 16;
/// An ink that is not under the pixel breaks a run, so it must be nearer by the leeway over this.
constexpr int leeway_per_foreign_ink = 10;
/// For such an ink, a wrong hue counts this many times, or a black line might turn blue.
constexpr int hue_weight = 3;
/// Under this alpha, a smooth pixel's colour is mostly the filter's ripple.
constexpr int faint_alpha = 32;

/// The least and the most of each channel, over some pixels.
class ChannelRange {
 public:
  void add(Rgba pixel, bool with_color) {
    // Without a branch, the four channels take one vector instruction.
    const Rgba ignored = with_color ? 0 : 0xFFFFFF;
    for (std::size_t c = 0; c < rgba_bytes; ++c) {
      least_[c] = std::min(least_[c], level(pixel | ignored, c));
      most_[c] = std::max(most_[c], level(pixel & ~ignored, c));
    }
  }

  /// A colour must have been added.
  [[nodiscard]] Rgba clamped(Rgba pixel) const {
    Rgba result = 0;
    for (std::size_t c = 0; c < rgba_bytes; ++c)
      result |= static_cast<Rgba>(std::clamp(level(pixel, c), least_[c], most_[c])) << 8 * c;
    return with_alpha(result, alpha_of(result));
  }

  [[nodiscard]] int color_contrast() const { return contrast(0) + contrast(1) + contrast(2); }
  [[nodiscard]] int alpha_contrast() const { return contrast(alpha); }

 private:
  static constexpr std::size_t alpha = 3;

  static std::uint8_t level(Rgba pixel, std::size_t c) {
    return static_cast<std::uint8_t>(pixel >> 8 * c);
  }
  [[nodiscard]] int contrast(std::size_t c) const {
    return (most_[c] - least_[c]) * (most_[c] - least_[c]);
  }

  std::array<std::uint8_t, rgba_bytes> least_{255, 255, 255, 255};
  std::array<std::uint8_t, rgba_bytes> most_{};
};

ChannelRange range_around(const ScaledPixel& pixel) {
  ChannelRange range;
  range.add(rgba_at(pixel.smooth, pixel.x, pixel.y), /*with_color=*/true);
  for_each_rgba(pixel.smooth, with_border({pixel.x, pixel.y, 1, 1}, bounds(pixel.smooth)),
                [&](Rgba other) { range.add(other, alpha_of(other) >= faint_alpha); });
  return range;
}

/// As squared_distance(), with more weight on the part that is not a change of grey.
int hue_weighted_distance(Pixel a, Pixel b) {
  const int lighter = red(a) + green(a) + blue(a) - red(b) - green(b) - blue(b);
  return hue_weight * squared_distance(a, b) - (hue_weight - 1) * lighter * lighter / 3;
}

}  // namespace

void Inks::start_frame(const ColorSample& sample) {
  source_color_count_ = static_cast<int>(sample.color_count);
  main_colors_ = ColorSet(sample.main_colors);
  if (inks_.size() == ColorSet::capacity) inks_ = {};
  for (const Pixel color : main_colors_.colors()) inks_.insert(color);
}

Rgba Inks::paint(const ScaledPixel& pixel) {
  // Most of a drawing is far from any edge, and this tells so without a look at the footprint.
  const Rgba smooth = rgba_at(pixel.smooth, pixel.x, pixel.y);
  const Rgba first = rgba_at(pixel.source, pixel.footprint.x, pixel.footprint.y);
  if (smooth == first) return first;
  bool is_flat = true;
  for_each_rgba(pixel.source, pixel.footprint, [&](Rgba source) { is_flat &= source == first; });
  return is_flat ? first : paint_edge(pixel);
}

Rgba Inks::paint_edge(const ScaledPixel& pixel) {
  ChannelRange under;
  for_each_rgba(pixel.source, pixel.footprint,
                [&](Rgba source) { under.add(source, source != 0); });
  // The filter's ripple, and its blur beyond the footprint, would put halos on flat areas.
  const Rgba blend = under.clamped(rgba_at(pixel.smooth, pixel.x, pixel.y));
  if (blend == 0 || under.color_contrast() == 0) return blend;

  const ChannelRange around = range_around(pixel);
  const int contrast = around.color_contrast() + around.alpha_contrast();
  Choice& choice = choices_.row(pixel.y)[pixel.x];
  if (choice.blend != color_of(blend) || choice.contrast > contrast) {
    const int for_color = (least_leeway + around.color_contrast() / contrast_per_leeway) *
                          pixel_art_colors / std::max(source_color_count_, pixel_art_colors);
    const int leeway = for_color + around.alpha_contrast() / alpha_contrast_per_leeway;
    choice = {color_of(blend), contrast, ink_for(color_of(blend), leeway, pixel)};
  }
  return with_alpha(choice.ink, alpha_of(blend));
}

Pixel Inks::ink_for(Pixel blend, int leeway, const ScaledPixel& pixel) {
  Pixel best = blend;
  int least_cost = leeway;
  const auto offer = [&](Pixel ink, int cost) {
    if (cost >= least_cost) return;
    least_cost = cost;
    best = ink;
  };
  for_each_rgba(pixel.source, pixel.footprint, [&](Rgba source) {
    const Pixel color = color_of(source);
    if (main_colors_.contains(color)) offer(color, squared_distance(color, blend));
  });
  const int price = leeway / leeway_per_foreign_ink;
  if (price < least_cost) {
    for (const Pixel ink : inks_.colors()) {
      // Green alone rules out most inks.
      const int greener = green(ink) - green(blend);
      if (price + greener * greener < least_cost)
        offer(ink, price + hue_weighted_distance(ink, blend));
    }
  }
  inks_.insert(best);
  return best;
}

}  // namespace gifsnug::filter

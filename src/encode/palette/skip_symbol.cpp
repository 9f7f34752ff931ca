#include "encode/palette/skip_symbol.hpp"

#include <cstring>

#include "color/color_set.hpp"
#include "encode/plan/frame_plan.hpp"

namespace gifsnug::encoding {

SkipNeed skip_need(const FramePlan& plan) {
  const Rect& rect = plan.placement.rect;
  if (plan.has_transparency && count_opaque(plan.source, rect) != area(rect))
    return SkipNeed::required;
  // Pillow clears to transparency only after a frame that has a transparent index, and shows
  // transparency at all, around the rectangle too, only if the first frame has one.
  if (plan.placement.disposal == Disposal::clear || plan.announces_transparency)
    return SkipNeed::wanted;
  const auto actions = plan.actions.values();
  const auto has = [&](std::uint8_t action) {
    return std::memchr(actions.data(), action, actions.size()) != nullptr;
  };
  return has(action::skip) || has(action::touch_up) ? SkipNeed::wanted : SkipNeed::none;
}

std::size_t places_for_colors(SkipNeed need, bool still, const PaletteSettings& settings) {
  // With only two places, a second colour is worth more than leaving pixels as they are.
  const bool reserves = need == SkipNeed::required ||
                        (settings.max_colors > 2 && (!still || need == SkipNeed::wanted));
  return settings.max_colors - (reserves ? 1 : 0);
}

FramePalette with_skip_behind(std::vector<Pixel> colors, SkipNeed need, bool still,
                              const PaletteSettings& settings) {
  // A frame that paints nothing still needs a palette.
  if (colors.empty()) colors.push_back(opaque_pixel(0, 0, 0));
  const std::size_t count = colors.size();
  const bool is_free = !still && count < gif::stored_palette_size(count);
  FramePalette palette{std::move(colors), std::nullopt};
  if (count < settings.max_colors && (need != SkipNeed::none || is_free)) {
    palette.skip = static_cast<std::uint8_t>(count);
  }
  return palette;
}

void borrow_skip(FramePalette& palette, std::span<const Pixel> needed) {
  const ColorSet taken(needed);
  for (std::size_t place = palette.colors.size(); !palette.skip && place-- > 0;) {
    if (!taken.contains(palette.colors[place])) palette.skip = static_cast<std::uint8_t>(place);
  }
}

}  // namespace gifsnug::encoding

#include "encode/palette/choice.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "color/color_set.hpp"
#include "color/palette_design.hpp"
#include "gif/format.hpp"

namespace gifsnug::encoding {
namespace {

/// A palette that is already on show may be this much worse, since changing it makes colours jump.
constexpr double loyalty = 1.05;

bool contains_all(std::span<const Pixel> palette, const Colors& wanted) {
  const ColorSet set(palette);
  return wanted && std::all_of(wanted->begin(), wanted->end(),
                               [&](Pixel color) { return set.contains(color); });
}

/// Whether `palette` has the very colour of every pixel that it cannot skip.
bool is_lossless(const FramePalette& palette, const FramePlan& plan, SkipNeed need) {
  if (!contains_all(palette.colors, plan.change.colors)) return false;
  return palette.skip || need == SkipNeed::none ||
         contains_all(palette.colors, opaque_colors(plan.source, plan.placement.rect));
}

/// Fills the places that are paid for anyway with the colours of unchanged pixels. Painting those
/// again can lengthen phrases.
void add_unchanged_colors(const FramePlan& plan, std::size_t room, ColorSet& colors) {
  const Rect& rect = plan.placement.rect;
  // A sample of the rows finds the colours that are common enough to matter.
  constexpr std::uint32_t rows_sampled = 64;
  for (std::uint32_t row = 0; row < rect.height && colors.size() < room;
       row += rect.height / rows_sampled + 1) {
    const std::uint8_t* const actions = plan.actions.row(row);
    const Pixel* const source = plan.source.row(rect.y + row) + rect.x;
    const Pixel* const shown = plan.shown.row(rect.y + row) + rect.x;
    for (std::size_t x = 0; x < rect.width && colors.size() < room; ++x) {
      const Pixel color = actions[x] == action::skip ? shown[x] : source[x];
      if (color != transparent_pixel) colors.insert(color);
    }
  }
}

/// The colours that pixels are to get back.
WeightedColors recalled_colors(const FramePlan& plan) {
  // A miss is a track or a flicker, which stays on show and is seen more than a still error.
  constexpr float weight = 40;
  const Rect& rect = plan.placement.rect;
  std::optional<Histogram> histogram;
  for (std::uint32_t y = rect.y; y < rect.y + rect.height; ++y) {
    const std::uint8_t* const actions = plan.actions.row(y - rect.y);
    if (std::memchr(actions, action::recall, rect.width) == nullptr) continue;
    if (!histogram) histogram.emplace(4 * gif::max_colors);
    for (std::uint32_t x = rect.x; x < rect.x + rect.width; ++x) {
      if (actions[x - rect.x] == action::recall)
        histogram->add(plan.memory.shown_for(plan.source.row(y)[x], x, y), weight);
    }
  }
  return histogram ? histogram->colors() : WeightedColors();
}

/// As far as there are places.
std::vector<Pixel> joined(std::span<const Pixel> colors, std::span<const Pixel> more,
                          std::size_t places) {
  ColorSet all(colors);
  for (std::size_t i = 0; i < more.size() && all.size() < places; ++i) all.insert(more[i]);
  return all.colors();
}

}  // namespace

PaletteChooser::PaletteChooser(std::vector<Pixel> shared, const PaletteSettings& settings)
    : settings_(settings) {
  if (shared.empty() || !settings.fixed_colors.empty()) return;
  global_ = with_skip_behind(std::move(shared), SkipNeed::wanted, false, settings);
  global_->global = true;
}

FramePalette PaletteChooser::choose(const FramePlan& plan, const Forecast& forecast) const {
  const SkipNeed need = skip_need(plan);
  const ChangedPixels pixels{plan.before, plan.source, plan.source, plan.change,
                             forecast.importance};
  if (!settings_.fixed_colors.empty()) return fixed(plan, need, pixels);
  std::optional<FramePalette> lossless;
  if (is_paintable(plan.change, plan.source, plan.placement.rect, settings_.max_colors)) {
    lossless = lossless_global(plan, need);
    if (!lossless) lossless = lossless_local(plan, need);
    if (!forecast.draft) return *lossless;
  }
  const std::size_t places = places_for_colors(need, plan.still, settings_);
  const bool foreseen = forecast.draft && forecast.draft->colors.size() <= places;
  return foreseen ? cheapest(plan, need, *forecast.draft, lossless)
                  : cheapest(plan, need, {pixels, places, plan.still, settings_}, lossless);
}

std::optional<FramePalette> PaletteChooser::lossless_global(const FramePlan& plan,
                                                            SkipNeed need) const {
  if (!global_ || !plan.change.colors) return std::nullopt;
  FramePalette palette = *global_;
  if (need != SkipNeed::none) borrow_skip(palette, *plan.change.colors);
  palette.lossless = is_lossless(palette, plan, need);
  return palette.lossless ? std::optional(palette) : std::nullopt;
}

/// The frame is paintable.
FramePalette PaletteChooser::lossless_local(const FramePlan& plan, SkipNeed need) const {
  ColorSet colors(plan.change.colors.value());
  const std::size_t places =
      std::min(settings_.max_colors, gif::stored_palette_size(colors.size() + 1));
  if (need != SkipNeed::none && colors.size() < places)
    add_unchanged_colors(plan, places - 1, colors);
  FramePalette palette = with_skip_behind(colors.colors(), need, plan.still, settings_);
  palette.lossless = true;
  return palette;
}

FramePalette PaletteChooser::fixed(const FramePlan& plan, SkipNeed need,
                                   const ChangedPixels& pixels) const {
  std::vector<Pixel> colors = settings_.fixed_colors;
  // The user's colours make way only for transparency itself.
  const std::size_t room =
      places_for_colors(need == SkipNeed::required ? need : SkipNeed::none, true, settings_);
  if (colors.size() > room) {
    // The colours that this frame would miss least go.
    const std::vector<float> use =
        palette_use(wanted_colors(pixels, settings_.still_effort), settings_.space, colors);
    std::vector<std::size_t> order(colors.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return use[a] > use[b]; });
    order.resize(room);
    std::sort(order.begin(), order.end());
    colors.clear();
    for (const std::size_t index : order) colors.push_back(settings_.fixed_colors[index]);
  }
  FramePalette palette = with_skip_behind(std::move(colors), plan.still ? need : SkipNeed::wanted,
                                          plan.still, settings_);
  palette.global = !global_ || (global_->colors == palette.colors && global_->skip == palette.skip);
  palette.lossless = is_lossless(palette, plan, need);
  return palette;
}

/// Of the draft, the palettes that are known, and the frame's own colours if they fit.
FramePalette PaletteChooser::cheapest(const FramePlan& plan, SkipNeed need,
                                      const PaletteDraft& draft,
                                      const std::optional<FramePalette>& lossless) const {
  const WeightedColors recalled = recalled_colors(plan);
  const auto price = [&](const FramePalette& palette) {
    const double misses =
        recalled.colors.empty() ? 0 : palette_cost(recalled, settings_.space, palette.colors, 0);
    return misses + settings_.place_price * static_cast<double>(palette.local_places());
  };
  const SkipNeed own_need = plan.still || need == SkipNeed::required ? need : SkipNeed::wanted;
  FramePalette best = with_skip_behind(
      joined(draft.colors, recalled.colors, places_for_colors(own_need, plan.still, settings_)),
      own_need, plan.still, settings_);
  best.adjustable = !settings_.cover;
  if (plan.still && !lossless) return best;
  double best_cost = draft.cost + price(best);
  std::size_t uncovered = draft.uncovered_by(best.colors, settings_);
  if (lossless) {
    const double cost = draft.cost_of(lossless->colors, settings_) + price(*lossless);
    if (uncovered != 0 || cost <= best_cost) {
      best = *lossless;
      best_cost = cost;
      uncovered = 0;
    }
  }
  best_cost *= loyalty;
  for (const auto* const known : {&global_, &last_local_}) {
    if (!*known || (need != SkipNeed::none && !(*known)->skip)) continue;
    const double cost = draft.cost_of((*known)->colors, settings_) + price(**known);
    if (cost > best_cost || draft.uncovered_by((*known)->colors, settings_) > uncovered) continue;
    best = **known;
    best_cost = cost;
  }
  if (lossless && !best.lossless) best.lossless = is_lossless(best, plan, need);
  return best;
}

void PaletteChooser::record(FramePalette& used) {
  if (global_ && (used.global || used.lossless)) return;
  FramePalette kept{used.colors, used.skip};
  kept.global = used.global = !global_;
  (global_ ? last_local_ : global_) = std::move(kept);
}

}  // namespace gifsnug::encoding

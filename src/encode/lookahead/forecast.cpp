#include "encode/lookahead/forecast.hpp"

#include "encode/palette/skip_symbol.hpp"

namespace gifsnug::encoding {

bool needs_forecast(const Change& change, const PaletteSettings& palette) {
  if (area(change.rect) == 0) return false;
  // A change that just fills a palette is nearly always painted whole, and so needs no design.
  const bool fits = change.colors && change.colors->size() <= palette.max_colors;
  return !fits || palette.may_drop_colors;
}

Forecast make_forecast(const ForecastInput& input, const ForecastSettings& settings,
                       const PaletteSettings& palette, ThreadPool& pool) {
  const Change& change = input.change;
  Forecast forecast;
  if (input.masking != nullptr) {
    forecast.importance = {input.source, change.rect, *input.masking, pool};
    if (!input.still) {
      forecast.aims = forecast.importance.follow(input.before, input.source, input.later,
                                                 settings.noise, settings.evens_out_noise, pool);
    }
  }
  if (palette.fixed_colors.empty()) {
    pool.give_way();
    const bool has_holes =
        input.still && change.opaque_gain != std::int64_t(area(input.source.bounds()));
    const SkipNeed need = has_holes ? SkipNeed::required : SkipNeed::none;
    forecast.draft.emplace(ChangedPixels{input.before, input.source,
                                         forecast.aims.empty() ? input.source : forecast.aims,
                                         change, forecast.importance},
                           places_for_colors(need, input.still, palette), input.still, palette);
  }
  return forecast;
}

}  // namespace gifsnug::encoding

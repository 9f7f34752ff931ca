#include "encode/settings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <gifsnug/measure.hpp>
#include <string>

#include "base/ranges.hpp"
#include "color/color_set.hpp"
#include "encode/tuning.hpp"
#include "gif/format.hpp"
#include "gif/writer.hpp"
#include "measure/error_sum.hpp"

namespace gifsnug::encoding {
namespace {

static_assert(allowed::effort.most == tuning::efforts.size() &&
              allowed::colors.most == gif::max_colors && allowed::plays.most == gif::max_plays);

/// From 0 at `start` and below, to 1 at the top of the dial.
float way_to_top(double quality, double start) {
  return static_cast<float>(std::max(0.0, quality - start) / (tuning::dial.back().quality - start));
}

lzw::Diffusion diffusion(float gain, bool interlace) {
  const Tone strength = tuning::diffusion_strength * gain;
  lzw::Diffusion shares{strength * tuning::diffusion_right};
  if (interlace) return shares;  // The next row in the file is not the next in the picture.
  for (std::size_t k = 0; k < shares.below.size(); ++k) {
    shares.below[k] = strength * tuning::diffusion_below[k];
  }
  return shares;
}

lzw::ParseSettings parse_settings(const tuning::Prices& prices, float worth,
                                  const tuning::Search& search) {
  const float margin = prices.margin * worth;
  const float patience = prices.patience * worth;
  return {.pixel_worth = worth,
          .half_worth_length = prices.half_worth_length,
          .beam = {search.roots, search.width, margin, patience},
          .lazy_depth = search.lazy_depth,
          .alternatives = search.lazy_depth == 0 ? 1 : search.alternatives,
          .doubt = prices.doubt * worth,
          .lazy_beam = {search.lazy_width, 2 * search.lazy_width, margin, patience},
          .detour = prices.detour * worth,
          .waste = prices.waste * worth,
          .detour_waste = prices.detour_waste * worth,
          .bit_price = prices.bit * worth};
}

}  // namespace

float lambda_for(double quality) {
  std::size_t upper = 1;
  while (tuning::dial[upper].quality < quality) ++upper;
  const tuning::DialPoint& low = tuning::dial[upper - 1];
  const tuning::DialPoint& high = tuning::dial[upper];
  const double part = (quality - low.quality) / (high.quality - low.quality);
  const double lambda = low.lambda * std::pow(high.lambda / low.lambda, part);
  // Rounded, so that the last bit of the maths library's answer cannot change the output.
  return static_cast<float>(std::round(lambda * 256) / 256);
}

double quality_for(double lambda) {
  lambda = std::clamp(lambda, tuning::dial.back().lambda, tuning::dial.front().lambda);
  std::size_t upper = 1;
  while (tuning::dial[upper].lambda > lambda) ++upper;
  const tuning::DialPoint& low = tuning::dial[upper - 1];
  const tuning::DialPoint& high = tuning::dial[upper];
  const double part = std::log(lambda / low.lambda) / std::log(high.lambda / low.lambda);
  return low.quality + part * (high.quality - low.quality);
}

void check_options(const EncodeOptions& options) {
  if (options.lossy) allowed::lossy.check("lossy", *options.lossy);
  if (options.quality) allowed::quality.check("quality", *options.quality);
  allowed::effort.check("effort", options.effort);
  allowed::colors.check("colors", options.colors);
  if (options.plays && *options.plays != play_forever)
    allowed::plays.check("plays", *options.plays);
  if (options.threads < 0) throw Error(ErrorCode::bad_option, "threads must not be negative");
  if (options.palette.size() > gif::max_colors) {
    throw Error(ErrorCode::bad_option, "the palette has more than 256 colours");
  }
  gif::check_metadata(options.metadata);
}

Settings::Settings(const EncodeOptions& options)
    : max_colors(options.colors),
      interlace(options.interlace),
      deferred_clear(options.deferred_clear) {
  check_options(options);
  if (options.lossy) bound = squared_bound(*options.lossy);
  const auto squared = static_cast<float>(bound.value_or(0));
  tuning::ByContent<MaskingCurve> curves{tuning::exact_masking, tuning::exact_masking};
  // A bound of 0 leaves the parser no freedom, and the exact one is better at that.
  if (bound > 0 && options.quality == 1) {
    mode = Mode::bounded;
    lambda = tuning::bounded_lambda_per_bound * squared;
  } else if (bound != 0 && options.quality) {
    mode = Mode::priced;
    lambda = lambda_for(*options.quality);
    closeness = way_to_top(*options.quality, tuning::close_look_from);
    curves = tuning::quality_masking;
    for (MaskingCurve* const curve : {&curves.busy, &curves.plain})
      curve->floor = std::max(curve->floor, closeness * tuning::top_masking_floor);
    space = ToneSpace::perceptual(closeness);
    still_lambda_factor += tuning::still_extra_lambda * (1 - closeness);
    palette_limit = way_to_top(*options.quality, tuning::palette_limited_from);
  } else if (bound > 0) {
    mode = Mode::priced;
    bound_sets_size = true;
    lambda = tuning::looks_lambda_per_bound * squared + tuning::least_looks_lambda;
    curves = {tuning::bound_masking, tuning::bound_masking};
  }
  masking = {Masking(curves.busy), Masking(curves.plain)};
  // A sparse palette would leave the parser no choice of colours within the bound.
  const float most_per_bound =
      mode == Mode::bounded ? tuning::bounded_palette_lambda : tuning::looks_palette_lambda;
  palette_lambda = bound > 0 ? std::min(lambda, most_per_bound * squared) : lambda;
  by_looks = !bound || mode == Mode::priced;
  if (!by_looks) space = ToneSpace::rgb();
  dither = options.dither.value_or(by_looks ? Dither::diffusion : Dither::none);
  if (bound == 0) dither = Dither::none;
  may_drop_colors = mode == Mode::priced || bound >= tuning::loose_bound;

  ColorSet fixed;
  for (const Color color : options.palette) fixed.insert(to_pixel(color));
  fixed_palette = fixed.colors();

  const auto effort_at = [](std::size_t level) {
    return &tuning::efforts[std::min(level, tuning::efforts.size()) - 1];
  };
  effort = effort_at(options.effort + (mode == Mode::bounded ? tuning::bounded_extra_effort : 0));
  still_search = &effort_at(options.effort + tuning::still_extra_search)->search;
  const unsigned top_refits =
      options.quality >= tuning::palette_limited_from && options.effort >= EncodeOptions().effort
          ? 1
          : 0;
  refits = mode == Mode::priced && !bound ? std::max(effort->refits, top_refits) : 0;
  // Far below the error of a pixel whose transparency is wrong.
  constexpr float most_skipped = 1e4F;
  early_skip = mode == Mode::priced && !bound
                   ? static_cast<int>(std::min(effort->early_skip * lambda, most_skipped))
                   : 0;
}

lzw::ParseSettings Settings::parse(Pass pass, float lambda_factor) const {
  tuning::Search search = pass == Pass::still ? *still_search : effort->search;
  const bool lazy =
      pass == Pass::still || pass == Pass::drawn || (pass == Pass::video && effort->always_lazy);
  if (!lazy) search.lazy_depth = 0;
  const bool by_length = mode == Mode::bounded || pass == Pass::shortest;
  const float worth = by_length ? tuning::length_worth * static_cast<float>(bound.value_or(0))
                                : lambda * lambda_factor;
  lzw::ParseSettings settings = parse_settings(by_length         ? tuning::length_prices
                                               : bound_sets_size ? tuning::looks_prices
                                                                 : tuning::quality_prices,
                                               worth, search);
  if (dither == Dither::diffusion && pass != Pass::shortest)
    settings.diffusion = diffusion(1 + palette_limit * tuning::top_extra_diffusion, interlace);
  return settings;
}

}  // namespace gifsnug::encoding

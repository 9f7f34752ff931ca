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

const tuning::Effort& effort_at(std::size_t level) {
  return tuning::efforts[std::min(level, tuning::efforts.size()) - 1];
}

enum class Mode {
  exact,     ///< Quantise if need be, then code exactly.
  dial,      ///< The least error and size together, at the quality's lambda. A bound still holds.
  bound,     ///< A bound alone: looks get what a few per cent more bytes buy.
  smallest,  ///< The fewest phrases that keep the bound.
};

Mode mode_of(std::optional<int> bound, std::optional<double> quality) {
  // A bound of 0 leaves the parser no freedom, and the exact one is better at that.
  if (bound == 0 || (!bound && !quality)) return Mode::exact;
  if (!quality) return Mode::bound;
  return bound && quality == 1 ? Mode::smallest : Mode::dial;
}

/// How error is traded for size and time: what the settings of several stages follow from.
struct Tradeoff {
  explicit Tradeoff(const EncodeOptions& options)
      : bound(options.lossy ? std::optional(squared_bound(*options.lossy)) : std::nullopt),
        mode(mode_of(bound, options.quality)),
        effort(effort_at(options.effort +
                         (mode == Mode::smallest ? tuning::smallest_extra_effort : 0))) {
    if (mode == Mode::smallest) lambda = tuning::smallest_lambda_per_bound * squared();
    if (mode == Mode::bound)
      lambda = tuning::looks_lambda_per_bound * squared() + tuning::least_looks_lambda;
    if (mode != Mode::dial) return;
    const double quality = options.quality.value();
    lambda = lambda_for(quality);
    closeness = way_to_top(quality, tuning::close_look_from);
    palette_limit = way_to_top(quality, tuning::palette_limited_from);
  }

  [[nodiscard]] float squared() const { return static_cast<float>(bound.value_or(0)); }
  /// Whether the parser weighs errors against bytes.
  [[nodiscard]] bool is_priced() const { return mode == Mode::dial || mode == Mode::bound; }
  /// Otherwise the bound alone counts, in RGB.
  [[nodiscard]] bool goes_by_looks() const { return !bound || is_priced(); }
  [[nodiscard]] ToneSpace space() const {
    return goes_by_looks() ? ToneSpace::perceptual(closeness) : ToneSpace::rgb();
  }

  /// As a squared distance.
  std::optional<int> bound;
  Mode mode;
  const tuning::Effort& effort;
  /// The weighted squared error, in tones, that a priced parse accepts on one pixel to have a
  /// phrase cover it. In the other modes it only weighs palettes against their size.
  float lambda = tuning::exact_lambda;
  /// Each rises from 0 to 1 at the top of the dial: how closely people look, and how much of the
  /// error is the palette's.
  float closeness = 0;
  float palette_limit = 0;
};

ForecastSettings forecast_settings(const Tradeoff& trade) {
  const MaskingCurve even =
      trade.mode == Mode::bound ? tuning::bound_masking : tuning::exact_masking;
  ByContent<MaskingCurve> curves{even, even};
  if (trade.mode == Mode::dial) {
    curves = tuning::quality_masking;
    for (MaskingCurve* const curve : {&curves.busy, &curves.plain})
      curve->floor = std::max(curve->floor, trade.closeness * tuning::top_masking_floor);
  }
  return {.masking = trade.goes_by_looks() ? std::optional(curves) : std::nullopt,
          .frames_followed = trade.effort.frames_followed,
          .noise = tuning::noise_per_lambda * trade.lambda + tuning::camera_noise,
          .evens_out_noise = trade.is_priced()};
}

PlanSettings plan_settings(const Tradeoff& trade, const EncodeOptions& options) {
  const int limit = trade.bound.value_or(trade.mode == Mode::exact ? 0 : max_squared_distance);
  const bool is_dial_alone = trade.mode == Mode::dial && !trade.bound;
  std::optional<int> tolerated;
  if (trade.mode == Mode::smallest) tolerated = limit;
  if (trade.is_priced())
    tolerated = std::min(static_cast<int>(trade.lambda * tuning::tolerated_per_lambda), limit);
  // Far below the error of a pixel whose transparency is wrong.
  constexpr float most_skipped = 1e4F;
  const float early_skip = is_dial_alone ? trade.effort.early_skip * trade.lambda : 0;
  return {.max_colors = static_cast<std::size_t>(options.colors),
          .colors_are_free = options.palette.empty(),
          .keeps_routes = options.palette.empty() && !is_dial_alone,
          .mended_error = limit,
          .tolerated_error = tolerated,
          .early_skip = static_cast<int>(std::min(early_skip, most_skipped)),
          // In the smallest file under a bound, ghosts and tracks are not worth a byte.
          .tidies = trade.is_priced()};
}

PaletteSettings palette_settings(const Tradeoff& trade, const EncodeOptions& options) {
  ColorSet fixed;
  for (const Color color : options.palette) fixed.insert(to_pixel(color));
  // A sparse palette would leave the parser no choice of colours within the bound.
  const float most_per_bound =
      trade.mode == Mode::smallest ? tuning::smallest_palette_lambda : tuning::looks_palette_lambda;
  const float lambda =
      trade.bound > 0 ? std::min(trade.lambda, most_per_bound * trade.squared()) : trade.lambda;
  const bool exact = trade.mode == Mode::exact;
  // A lossy frame is one of many, and its palette is seldom as good as it could be anyway: the
  // parser decides which pixels get painted.
  const PaletteEffort& whole = trade.effort.palette;
  const PaletteEffort reduced{whole.samples / 3, whole.bins / 2, whole.refinements};
  return {.max_colors = static_cast<std::size_t>(options.colors),
          .fixed_colors = fixed.colors(),
          .may_drop_colors = trade.is_priced() || trade.bound >= tuning::loose_bound,
          .cover = trade.bound,
          .space = trade.space(),
          .spreads = trade.goes_by_looks(),
          .color_price = (exact ? tuning::exact_color_price : tuning::color_price) * lambda,
          .nat_price = exact ? 0 : tuning::nat_price * lambda,
          .place_price = tuning::place_price * trade.lambda,
          .still_effort = whole,
          .animation_effort = exact ? whole : reduced};
}

LossySettings lossy_settings(const Tradeoff& trade, const EncodeOptions& options, Dither dither) {
  const tuning::Effort& effort = trade.effort;
  lzw::Search greedy = effort.search;
  greedy.lazy_depth = 0;
  const lzw::ParseSettings shortest{tuning::length_worth * trade.squared(), tuning::length_prices,
                                    greedy};
  lzw::ParseSettings trial = trade.is_priced()
                                 ? lzw::ParseSettings{trade.lambda, tuning::quality_prices, greedy}
                                 : shortest;
  if (trade.mode == Mode::bound) trial.prices.half_worth_length = tuning::looks_half_worth_length;
  if (dither == Dither::diffusion)
    trial.diffusion =
        diffusion(1 + trade.palette_limit * tuning::top_extra_diffusion, options.interlace);
  const auto with = [&](const lzw::Search& search) {
    return lzw::ParseSettings{trial.pixel_worth, trial.prices, search, trial.diffusion};
  };
  const bool refits_at_top =
      options.quality >= tuning::palette_limited_from && options.effort >= EncodeOptions().effort;
  return {.bound = trade.bound,
          .small_error = trade.lambda,
          .closeness = trade.closeness,
          // Where the palette is the limit, a pixel can only get better by changing.
          .steadiness = 1 - trade.palette_limit,
          .still = with(effort_at(options.effort + tuning::still_extra_search).search),
          .drawn = with(effort.search),
          .video = with(effort.always_lazy ? effort.search : greedy),
          .trial = trial,
          .still_factor =
              trade.mode == Mode::dial ? 1 + tuning::still_extra_lambda * (1 - trade.closeness) : 1,
          .shortest = trade.mode == Mode::bound ? std::optional(shortest) : std::nullopt,
          .refits = trade.bound ? 0 : std::max(effort.refits, refits_at_top ? 1U : 0U),
          .clear_passes = effort.clear_passes};
}

CodingSettings coding_settings(const Tradeoff& trade, const EncodeOptions& options) {
  const Dither usual = trade.goes_by_looks() ? Dither::diffusion : Dither::none;
  const Dither dither = trade.bound == 0 ? Dither::none : options.dither.value_or(usual);
  return {.interlace = options.interlace,
          .deferred_clear = options.deferred_clear,
          .space = trade.space(),
          .dither = dither,
          .exact_effort = trade.effort.exact,
          .lossy = trade.mode == Mode::exact
                       ? std::nullopt
                       : std::optional(lossy_settings(trade, options, dither))};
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

StageSettings stage_settings(const EncodeOptions& options) {
  check_options(options);
  const Tradeoff tradeoff(options);
  return {forecast_settings(tradeoff), plan_settings(tradeoff, options),
          palette_settings(tradeoff, options), coding_settings(tradeoff, options)};
}

}  // namespace gifsnug::encoding

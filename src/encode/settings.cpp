#include "encode/settings.hpp"

#include <array>
#include <cmath>
#include <gifsnug/measure.hpp>
#include <limits>
#include <string>

#include "base/tune.hpp"
#include "color/color_set.hpp"
#include "gif/format.hpp"
#include "gif/writer.hpp"
#include "measure/error_sum.hpp"

namespace gifsnug::encoding {
namespace {

void require_range(const char* name, double value, int low, int high) {
  if (value >= low && value <= high) return;
  throw Error(ErrorCode::bad_option, std::string(name) + " must be from " + std::to_string(low) +
                                         " to " + std::to_string(high));
}

void check(const EncodeOptions& options) {
  require_range("lossy", options.lossy.value_or(0), 0, static_cast<int>(max_distance));
  require_range("quality", options.quality.value_or(1), 1, 100);
  require_range("effort", options.effort, 1, 9);
  require_range("colors", options.colors, 2, gif::max_colors);
  require_range("plays", options.plays.value_or(0), 0, gif::max_plays);
  if (options.threads < 0) throw Error(ErrorCode::bad_option, "threads must not be negative");
  if (options.palette.size() > gif::max_colors) {
    throw Error(ErrorCode::bad_option, "the palette has more than 256 colours");
  }
  gif::check_metadata(options.metadata);
}

struct Effort {
  PaletteEffort palette;
  lzw::ExactEffort exact;
  unsigned beam_width;
  unsigned look_ahead;
  unsigned alternatives;
  unsigned look_ahead_width;
  unsigned refits;
};

// clang-format off
constexpr std::array<Effort, 9> efforts{{
    // samples   bins  rounds   clears trials  beam ahead lengths beam refits
    {{  30'000,  4'000,  2},    {  0,   0},     4,   0,    1,      0,   0},
    {{  60'000,  8'000,  3},    {  0,   0},     8,   0,    1,      0,   0},
    {{ 100'000, 12'000,  4},    {  0,   0},    12,   0,    1,      0,   0},
    {{ 150'000, 16'000,  6},    {  2,   0},    16,   0,    1,      0,   1},
    {{ 150'000, 16'000,  8},    {  4,   0},    16,   1,    3,      8,   1},
    {{ 400'000, 32'000, 12},    { 16,   2},    24,   1,    4,     16,   2},
    {{ 800'000, 32'000, 16},    { 48,   8},    32,   2,    4,     24,   2},
    {{2'000'000, 64'000, 24},   {128,  32},    48,   3,    5,     32,   3},
    {{4'000'000, 64'000, 32},   {384, 128},    64,   4,    6,     48,   4},
}};
// clang-format on

float rate_for(double quality) {
  const double rate = TUNE(r100, 16) * std::exp2((100 - quality) / 99 * TUNE(octaves, 7));
  // Rounded, so that the last bit of the maths library's answer cannot change the output.
  return static_cast<float>(std::round(rate * 256) / 256);
}

lzw::Diffusion diffusion(bool interlace) {
  const Tone strength{TUNE(sy, .45), TUNE(sx, .55), TUNE(sb, .62), 0};
  const float right = TUNE(kr, .28);
  std::array<std::array<float, 5>, 2> below{
      {{TUNE(k10, .04), TUNE(k11, .28), TUNE(k12, .22), TUNE(k13, .14), TUNE(k14, .02)},
       {TUNE(k20, .01), TUNE(k21, .02), TUNE(k22, .02), TUNE(k21, .02), TUNE(k20, .01)}}};
  float sum = right;
  for (auto& row : below)
    for (float v : row) sum += v;
  lzw::Diffusion shares{strength * right / sum};
  if (interlace) return shares;  // The next row in the file is not the next in the picture.
  for (std::size_t row = 0; row < below.size(); ++row) {
    for (std::size_t k = 0; k < below[row].size(); ++k)
      shares.below[row][k] = strength * below[row][k] / sum;
  }
  return shares;
}

lzw::ParseSettings quality_parse(Effort effort, float rate) {
  const float margin = TUNE(margin, 2.5) * rate + TUNE(margin0, 0);
  const float spread = TUNE(spread, 5.5) * rate + TUNE(spread0, 0);
  const float half = TUNE(half, 24);
  return {.pixel_worth = rate * (half + 4) / half,
          .half_worth_length = half,
          .beam = {effort.beam_width, margin, spread},
          .look_ahead = effort.look_ahead,
          .alternatives = effort.alternatives,
          .doubt = TUNE(doubt, 1.7) * rate,
          .look_ahead_beam = {effort.look_ahead_width, margin, spread},
          .waste = TUNE(waste, 1.8) * rate,
          .bit_price = TUNE(bitprice, .6) * rate};
}

/// Here each pixel is worth 1, and errors only break ties.
lzw::ParseSettings longest_parse(Effort effort) {
  constexpr float any = 1e9F;
  return {.pixel_worth = 1,
          .half_worth_length = any,
          .beam = {effort.beam_width, any, any},
          .look_ahead = effort.look_ahead,
          .alternatives = effort.alternatives,
          .doubt = TUNE(bdoubt, 2.5),
          .look_ahead_beam = {effort.look_ahead_width, any, any},
          .waste = TUNE(bwaste, 0.5),
          .bit_price = 1};
}

}  // namespace

Settings::Settings(const EncodeOptions& options) {
  check(options);
  if (options.lossy) limit = squared_limit(*options.lossy);
  mode = options.quality ? Mode::quality : options.lossy ? Mode::bounded : Mode::exact;
  // A bound of 0 leaves the parser no freedom, and the exact one is better at that.
  if (limit == 0) mode = Mode::exact;
  const bool bound_alone = limit == 0 || mode == Mode::bounded;
  space = bound_alone ? &ToneSpace::rgb() : &ToneSpace::perceptual();
  dither = limit == 0 ? Dither::none
                      : options.dither.value_or(bound_alone ? Dither::none : Dither::diffusion);
  rate = mode == Mode::quality ? rate_for(*options.quality) : TUNE(exactrate, 8);
  if (mode == Mode::bounded) rate = TUNE(brate, 4) * static_cast<float>(*limit);

  max_colors = options.colors;
  ColorSet fixed;
  for (const Color color : options.palette) fixed.insert(to_pixel(color));
  fixed_palette = fixed.colors();
  interlace = options.interlace;
  deferred_clear = options.deferred_clear;

  Effort effort = efforts[options.effort - 1];
  if (TUNE(beam, -1) >= 0) effort.beam_width = TUNE(beam, -1);
  if (TUNE(ahead, -1) >= 0) effort.look_ahead = TUNE(ahead, -1);
  if (TUNE(alts, -1) >= 0) effort.alternatives = TUNE(alts, -1);
  if (TUNE(abeam, -1) >= 0) effort.look_ahead_width = TUNE(abeam, -1);
  if (TUNE(refits, -1) >= 0) effort.refits = TUNE(refits, -1);
  if (TUNE(kmeans, -1) >= 0) effort.palette.refinements = TUNE(kmeans, -1);
  if (TUNE(clears, -1) >= 0) effort.exact.clear_search = TUNE(clears, -1);
  if (TUNE(trials, -1) >= 0) effort.exact.flexible_trials = TUNE(trials, -1);
  if (effort.look_ahead == 0) effort.alternatives = 1;
  palette_effort = effort.palette;
  exact_effort = effort.exact;
  mixes_transparency = options.effort >= 3;
  tries_early_clears = TUNE(early, 0) != 0;
  parse = mode == Mode::quality ? quality_parse(effort, rate) : longest_parse(effort);
  if (dither == Dither::diffusion && mode != Mode::exact) parse.diffusion = diffusion(interlace);
  refits = mode == Mode::quality && !limit ? effort.refits : 0;
  refit_parse = parse;
  refit_parse.look_ahead = 0;
  refit_parse.alternatives = 1;
  refit_parse.beam.width = effort.beam_width / 2;
}

}  // namespace gifsnug::encoding

// The numbers behind the quality dial and the effort levels. Those that concern looks were fitted
// on photographs, screenshots and clips, for size at equal butteraugli, SSIMULACRA 2 and PSNR
// together; none is sharp. tools/bench/curves shows what a change does.
#pragma once

#include <array>

#include "encode/frame/coding_settings.hpp"
#include "encode/lookahead/masking.hpp"
#include "encode/palette/palette_settings.hpp"

namespace gifsnug::encoding::tuning {

/// Lambda at some qualities. In between it is geometric, so that each step of the dial
/// changes the size by about the same factor. The ends stretch out to cover special needs.
struct DialPoint {
  double quality;
  double lambda;
};
inline constexpr std::array<DialPoint, 7> dial{
    {{1, 8000}, {8, 1600}, {15, 720}, {30, 300}, {70, 62}, {90, 22}, {100, 5}}};

/// Much of what a frame shows counts several times, for staying. So a still needs this much more
/// lambda for the dial to give it the same look.
inline constexpr float still_extra_lambda = 1;

/// Past steps of about one level, the weight falls nearly as fast as they grow. Text and lines hide
/// less, since the calm around them shows every speck.
inline constexpr ByContent<MaskingCurve> quality_masking{{1.9F, 1, 0.47, 0.07F, 3},
                                                         {1.9F, 1, 0.35, 0.05F, 6}};
/// Near the top of the dial, people look closely: texture is then trusted less to hide errors,
/// and the channels count more evenly.
inline constexpr double close_look_from = 80;
inline constexpr float top_masking_floor = 0.6F;
/// From here on, the palette's steps are most of the error. It is refitted, and dithered more.
inline constexpr double palette_limited_from = 90;
inline constexpr float top_extra_diffusion = 0.15F;
/// Without the dial, masking only steers the palette, where it should do little.
inline constexpr MaskingCurve exact_masking{1.9F, 1, 0.46, 0.5F, 5};
/// Under a bound alone, texture is left to the bound: nearly all the bytes are there, so smooth
/// areas can be mended for few.
inline constexpr MaskingCurve bound_masking{3.8F, 3.3, 1.5, 0, 5};

/// Low enough that a photograph gets a full palette, and that a frame gets a local one readily.
inline constexpr float exact_lambda = 8;
/// For the smallest file under a bound: the bound itself, in tones.
inline constexpr float smallest_lambda_per_bound = tones_per_level * tones_per_level;
/// For a bound alone, as a multiple of its square and a least amount. The file then comes out a few
/// per cent above the smallest.
inline constexpr float looks_lambda_per_bound = 1.6F;
inline constexpr float least_looks_lambda = 105;
/// The most that the palette's lambda is in those two cases, over the squared bound.
inline constexpr float smallest_palette_lambda = 4;
inline constexpr float looks_palette_lambda = 1;
/// Whoever asks for the smallest file will wait for it.
inline constexpr int smallest_extra_effort = 2;
/// A still is one frame, and can afford the search of this much more effort.
inline constexpr int still_extra_search = 2;
/// Under a tighter bound, designing a smaller palette takes time and never finds one that helps.
inline constexpr int loose_bound = 32 * 32;

/// In multiples of the palette's lambda: one more colour, and a nat of entropy at one edge.
inline constexpr double color_price = 100;
inline constexpr double nat_price = 0.22;
/// Exact coding dithers, and so has a use for nearly every colour.
inline constexpr double exact_color_price = 70;
/// The three bytes of a place in a local palette, in multiples of lambda.
inline constexpr double place_price = 30;

/// The squared RGB noise that a pixel sits out: what the parser would let pass, and a camera's.
inline constexpr float noise_per_lambda = 0.6F;
inline constexpr float camera_noise = 30;
/// For PlanSettings: a little more than the parser would accept on each pixel of a smooth area.
inline constexpr float tolerated_per_lambda = 1.6F / (tones_per_level * tones_per_level);

/// The part of a pixel's error that is passed on: brightness, red-green, blue-yellow. More would
/// turn the parser's own errors into noise that costs bytes.
inline constexpr Tone diffusion_strength{0.53F, 0.5F, 0.42F, 0};
/// These add up to 1. Less goes right than with Floyd and Steinberg, which keeps phrases from
/// drawing streaks.
inline constexpr float diffusion_right = 0.305F;
inline constexpr std::array<float, 5> diffusion_below{0.035F, 0.195F, 0.28F, 0.155F, 0.03F};

/// Nearly even worth gives even errors, and a picture is judged by its worst places.
inline constexpr lzw::Prices quality_prices{300, 2.4F, 4.8F, 1.4F, 0.36F, 1.3F, 3.4F, 0.7F};
/// Under a bound alone, the long phrases of smooth areas are where looks are cheap.
inline constexpr float looks_half_worth_length = 20;
/// Here only length counts, and errors break ties: a pixel is worth this many squared bounds.
inline constexpr float length_worth = 1024;
inline constexpr lzw::Prices length_prices{1e9F, 1000, 2000, 2.5F, 0.5F, 0.5F, 1.3F, 1};

struct Effort {
  PaletteEffort palette;
  /// Lossless frames count as plain: there, clears and phrases are all that can be gained.
  ByContent<lzw::ExactEffort> exact;
  lzw::Search search;
  /// How many later frames a pixel is followed through.
  unsigned frames_followed;
  /// PlanSettings::early_skip over lambda.
  float early_skip;
  /// Otherwise video is not matched lazily. It takes half as long again, for 2% of the bytes.
  bool always_lazy;
  unsigned refits;
  /// For lzw::ClearEffort. Plain pictures are quick to parse, and gain several per cent from
  /// well-placed clears, where a photograph gains a tenth of that.
  ByContent<unsigned> clear_passes;
};

// clang-format off
inline constexpr std::array<Effort, 9> efforts{{
    // palette                exact                         search      time: followed, skip; lazy, refits, clears
    {{   30'000,  8'000,  2}, {{  0,  0, 0}, {  0,  0, 0}}, { 4,  8, 0, 1,  0}, 2, 1,    false, 0, {0,  0}},
    {{   60'000,  8'000,  3}, {{  0,  0, 0}, {  0,  0, 0}}, { 5, 12, 0, 1,  0}, 4, 0.6F, false, 0, {0,  0}},
    {{  100'000, 12'000,  4}, {{  0,  0, 0}, {  2,  0, 1}}, { 6, 16, 0, 1,  0}, 8, 0.3F, false, 0, {0,  0}},
    {{  150'000, 16'000,  6}, {{  0,  0, 0}, {  4,  1, 1}}, { 8, 24, 0, 1,  0}, 8, 0,    false, 0, {0,  0}},
    {{  150'000, 16'000,  8}, {{  0,  0, 0}, {  8,  2, 1}}, {10, 32, 1, 2,  6}, 8, 0,    false, 0, {0,  4}},
    {{  400'000, 32'000, 12}, {{ 16,  2, 2}, { 24,  8, 2}}, {16, 48, 1, 3, 12}, 8, 0,    true,  1, {0,  8}},
    {{  800'000, 32'000, 16}, {{ 48,  8, 2}, { 64, 16, 2}}, {24, 72, 2, 3, 12}, 8, 0,    true,  2, {0, 16}},
    {{2'000'000, 64'000, 24}, {{ 96, 32, 2}, {128, 48, 2}}, {24, 72, 2, 4, 16}, 8, 0,    true,  2, {4, 32}},
    {{4'000'000, 64'000, 32}, {{192, 64, 2}, {224, 96, 2}}, {32, 96, 2, 4, 20}, 8, 0,    true,  3, {8, 64}},
}};
// clang-format on

}  // namespace gifsnug::encoding::tuning

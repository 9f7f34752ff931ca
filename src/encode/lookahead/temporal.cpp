// Plain loops, which the compiler vectorises for each instruction set. None of them sums across
// lanes, so every set gives the same results.
#include "encode/lookahead/temporal.hpp"

#include <algorithm>

// Highway compiles what follows once for each instruction set, by including this file again.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "encode/lookahead/temporal.cpp"
#include <hwy/foreach_target.h>
// Must come after foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gifsnug::encoding::HWY_NAMESPACE {

/// Changes are judged over both rows and three columns.
constexpr float window_pixels = 6;
/// Noise cancels over five columns, and a fade or a moving edge does not. This makes a change that
/// all those pixels share count 18 times as much as the same in one of them.
constexpr float shift_weight = 0.2F;
/// A frame's whole share in the mean. Nine of them times a level still fit in 16 bits, so red and
/// blue are summed in one word.
constexpr float whole_share = 28;
constexpr Pixel red_and_blue = 0x00FF00FF;

/// How much two pairs of rows differ, column by column, with TemporalRows::margin at each end.
struct Differences {
  int* squares;
  /// Signed, in brightness().
  int* shifts;
};

HWY_INLINE void measure_columns(RowPair from, RowPair to, std::size_t width,
                                int* HWY_RESTRICT squares, int* HWY_RESTRICT shifts) {
  for (std::size_t x = 0; x < width; ++x) {
    squares[x] =
        squared_mismatch(from.upper[x], to.upper[x]) + squared_mismatch(from.lower[x], to.lower[x]);
    shifts[x] = brightness(from.upper[x]) + brightness(from.lower[x]) - brightness(to.upper[x]) -
                brightness(to.lower[x]);
  }
  for (int* const values : {squares, shifts}) {
    std::fill_n(values - TemporalRows::margin, TemporalRows::margin, values[0]);
    std::fill_n(values + width, TemporalRows::margin, values[width - 1]);
  }
}

HWY_INLINE float change_at(Differences differences, std::size_t x) {
  const int* const squares = differences.squares + x;
  const int* const shifts = differences.shifts + x;
  const auto shift =
      static_cast<float>(shifts[-2] + shifts[-1] + shifts[0] + shifts[1] + shifts[2]);
  return static_cast<float>(squares[-1] + squares[0] + squares[1]) + shift_weight * shift * shift;
}

/// That what one frame shows will do for the other.
HWY_INLINE float chance(float change, float sensitivity) {
  const float scaled = change * sensitivity;
  return 1 / (1 + scaled * scaled);
}

/// For a value that is not negative. A library call would keep the loops from being vectorised.
HWY_INLINE int nearest_whole(float value) { return (static_cast<int>(2 * value) + 1) >> 1; }

HWY_INLINE void count_frame(Differences differences, float sensitivity, std::size_t width,
                            float* HWY_RESTRICT survival, float* HWY_RESTRICT resting,
                            float* HWY_RESTRICT resting_frames, Pixel* HWY_RESTRICT shares,
                            Pixel* HWY_RESTRICT totals) {
  for (std::size_t x = 0; x < width; ++x) {
    const float change = change_at(differences, x);
    const float now = chance(change, sensitivity);
    survival[x] = now < survival[x] ? now : survival[x];
    shares[x] = nearest_whole(survival[x] * whole_share);
    totals[x] += shares[x];
    const float was_resting = resting[x];
    resting[x] = change == 0 ? was_resting : 0;
    resting_frames[x] += resting[x];
  }
}

HWY_INLINE void add_row(const Pixel* row, const Pixel* shares, std::size_t width,
                        Pixel* HWY_RESTRICT sums) {
  for (std::size_t x = 0; x < width; ++x) sums[x] += (row[x] & red_and_blue) * shares[x];
  for (std::size_t x = 0; x < width; ++x) sums[width + x] += green(row[x]) * shares[x];
}

HWY_INLINE void write_means(const Pixel* now, const Pixel* sums, const Pixel* totals,
                            std::size_t width, Pixel* HWY_RESTRICT out) {
  for (std::size_t x = 0; x < width; ++x) {
    const float scale = 1 / static_cast<float>(static_cast<int>(totals[x]));
    const auto mean = [&](Pixel sum) {
      return nearest_whole(static_cast<float>(static_cast<int>(sum)) * scale);
    };
    out[x] = opaque_pixel(mean(sums[x] & 0xFFFF), mean(sums[width + x]), mean(sums[x] >> 16)) &
             -(now[x] >> 31);
  }
}

void follow_rows_kernel(RowPair before, RowPair now, std::span<const RowPair> later,
                        float tolerance, TemporalRows& rows) {
  const std::size_t width = rows.stillness.size();
  const float sensitivity = 1 / (window_pixels * tolerance);
  int* const squares = rows.differences.data() + TemporalRows::margin;
  const Differences differences{squares, squares + width + 2 * TemporalRows::margin};
  measure_columns(before, now, width, differences.squares, differences.shifts);
  float* HWY_RESTRICT const stillness = rows.stillness.data();
  for (std::size_t x = 0; x < width; ++x)
    stillness[x] = chance(change_at(differences, x), sensitivity);

  float* const survival = rows.chances.data();
  Pixel* const shares = rows.sums.data();
  Pixel* const totals = shares + width;
  Pixel* const upper = totals + width;
  Pixel* const lower = upper + 2 * width;
  std::fill_n(survival, 2 * width, 1.F);
  std::fill_n(rows.resting_frames.data(), width, 0.F);
  std::fill_n(shares, 2 * width, static_cast<Pixel>(whole_share));
  std::fill_n(upper, 4 * width, 0);
  // Of no columns, if no means are wanted.
  const std::size_t averaged = rows.upper_means.size();
  add_row(now.upper, shares, averaged, upper);
  add_row(now.lower, shares, averaged, lower);
  for (const RowPair other : later) {
    measure_columns(now, other, width, differences.squares, differences.shifts);
    count_frame(differences, sensitivity, width, survival, survival + width,
                rows.resting_frames.data(), shares, totals);
    add_row(other.upper, shares, averaged, upper);
    add_row(other.lower, shares, averaged, lower);
  }
  write_means(now.upper, upper, totals, averaged, rows.upper_means.data());
  write_means(now.lower, lower, totals, averaged, rows.lower_means.data());
  float* const frames = rows.later_frames.data();
  for (std::size_t x = 0; x < width; ++x)
    frames[x] = static_cast<float>(static_cast<int>(totals[x])) / whole_share - 1;
}

}  // namespace gifsnug::encoding::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifsnug::encoding {

HWY_EXPORT(follow_rows_kernel);

TemporalRows::TemporalRows(std::size_t width, bool with_means)
    : stillness(width),
      later_frames(width),
      resting_frames(width),
      upper_means(with_means ? width : 0),
      lower_means(with_means ? width : 0),
      differences(2 * (width + 2 * margin)),
      chances(2 * width),
      sums(6 * width) {}

void follow_rows(RowPair before, RowPair now, std::span<const RowPair> later, float tolerance,
                 TemporalRows& rows) {
  HWY_DYNAMIC_DISPATCH(follow_rows_kernel)(before, now, later, tolerance, rows);
}

}  // namespace gifsnug::encoding
#endif
